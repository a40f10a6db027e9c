import type { Span } from '../../../sql/tree.js';
import { Allowance } from '../../jinja/budget.js';
import type { Column } from '../frames/column.js';
import type { Frame } from '../frames/frame.js';
import type { SourceView } from '../sources.js';
import type { Ledger } from '../sql/ledger.js';
import { OverBudget } from '../syntax/ast.js';
import { distinct, oneOf } from './choices.js';
import { GivenUp, type Histories } from './economy.js';
import { Cell } from './journal.js';
import { Scope } from './scope.js';
import { runBlock } from './statements.js';
import { textOf } from './text.js';
import type { Closure, Dict, List, Unknown, Value } from './values.js';

const MOST_STEPS = 1_000_000;
/** The steps that calls may take without coming to any data, before only those that may are followed. */
const FUEL = 5000;
/** With no frame yet, other calls can only build names and lists, which takes few. */
const FUEL_BEFORE_DATA = 600;
const MOST_ITEMS = 20_000;

export interface Environment {
  readonly sources: SourceView;
  readonly variables: Readonly<Record<string, unknown>>;
  /** Functions that stop PII. Calls to them keep their name, so they are not looked into. */
  readonly masks: ReadonlySet<string>;
}

/** The state of one script's interpretation. Nothing is executed: values are only described. */
export class Machine {
  /** The script's own functions, in the order of their definitions. */
  readonly defined = new Map<string, Closure>();
  /** The functions that have been followed, in any module. */
  readonly reached = new Set<string>();
  /** The functions that nothing calls and that came to no data. */
  readonly barren = new Set<string>();
  readonly calling: Closure[] = [];
  /** Tests on data that decided branches, which the result of a function over a column depends on. */
  readonly tests: Column[] = [];
  /** Each cursor's last result, and that of any. */
  readonly results = new WeakMap<Unknown, Frame>();
  lastResult?: Frame;
  /** What Airflow tasks hand to one another, and the defaults of command-line options. */
  readonly handedOn = new Map<string, Value>();
  /** It follows a function that nothing calls, with unknown arguments. */
  speculating = false;
  steps = 0;
  /** Calls are no longer followed after this step. */
  fuelUntil = Infinity;
  /** The step at which a call that has nothing to do with data is given up. */
  deadline = Infinity;
  readonly histories: Histories = new Map();
  /** For all of the script's templates together. */
  readonly allowance = new Allowance();
  private framesSeen = 0;
  private readonly modules = new Map<string, Scope>();

  constructor(
    readonly ledger: Ledger,
    readonly environment: Environment,
  ) {}

  step(count = 1): void {
    this.steps += count;
    if (this.framesSeen !== this.ledger.frames) {
      this.refuel();
      this.deadline = Infinity;
    }
    this.framesSeen = this.ledger.frames;
    if (this.steps > this.deadline) throw new GivenUp();
    if (this.steps > MOST_STEPS) throw new OverBudget(`it takes more than ${MOST_STEPS} steps to follow`);
  }

  refuel(): void {
    this.fuelUntil = this.steps + (this.ledger.frames > 0 ? FUEL : FUEL_BEFORE_DATA);
  }

  list(items: readonly Value[], inexact?: boolean): List {
    if (items.length > MOST_ITEMS) throw new OverBudget('it builds too long a list');
    this.step(items.length >> 4);
    const merge = (a: readonly Value[], b: readonly Value[]): Value[] => {
      list.inexact = true;
      return distinct([...a, ...b]);
    };
    const list: List = { kind: 'list', items: new Cell(this.ledger.journal, items, merge), inexact };
    return list;
  }

  dict(entries: Iterable<readonly [string, Value]>, inexact?: boolean): Dict {
    const merge = (a: ReadonlyMap<string, Value>, b: ReadonlyMap<string, Value>): Map<string, Value> => {
      dict.inexact ||= a.size !== b.size;
      const both = new Map(a);
      for (const [key, value] of b) both.set(key, oneOf([a.get(key) ?? value, value]));
      return both;
    };
    const dict: Dict = {
      kind: 'dict',
      entries: new Cell<ReadonlyMap<string, Value>>(this.ledger.journal, new Map(entries), merge),
      inexact,
    };
    return dict;
  }

  /** A module's names. What an imported one does by itself is its own script's lineage, and is not recorded here. */
  load(path: string): Scope | undefined {
    const loaded = this.modules.get(path);
    if (loaded) return loaded;
    const source = this.environment.sources.program(path);
    if (!source) return undefined;
    const { ledger } = this;
    const base = ledger.text.addModule(source, ledger.site.start);
    const scope = new Scope(ledger.journal, { path, program: source.program, base, stars: [] });
    this.modules.set(path, scope);
    scope.set('__name__', textOf(path === ledger.file ? '__main__' : path, base));
    scope.set('__file__', textOf(path, base));
    const run = (): unknown => runBlock(source.program.body, { machine: this, scope, returns: [] });
    // A module is loaded only once, so it must not be left half done.
    const { deadline, steps } = this;
    this.deadline = Infinity;
    if (path === ledger.file) run();
    else ledger.muted(run);
    this.deadline = deadline + this.steps - steps;
    return scope;
  }
}

/** A node's place in the script's text. */
export function spanIn({ module: { base } }: Scope, { start, end }: Span): Span {
  return { start: base + start, end: base + end };
}

/** Identifies a function across scripts. */
export const functionId = ({ scope, node }: Closure): string => `${scope.module.path}:${node.start}`;
