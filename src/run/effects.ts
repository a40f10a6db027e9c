import { append, groupBy, reachable, unique } from '../graph/collections.js';
import type { DocumentTable, LineageDocument } from '../graph/document-model.js';
import { endings } from '../graph/plan/spellings.js';
import type { Command } from './commands.js';
import { ROUTINES } from './shape.js';

/** What a command touches when it runs. Tables are ids; objects are schemas, types, routines and the like. */
export interface Effects {
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  /** Tables that it relies on and lineage does not show: those in a routine's body, and the parents of foreign keys. */
  readonly mentions: readonly string[];
  /** Tables that it indexes, constrains, grants or the like. */
  readonly tends: readonly string[];
  /** Keys of the objects that it names, and of the one that it makes, alters or drops. */
  readonly uses: readonly string[];
  readonly defines?: string;
  /** The routines that it runs, also through one another. */
  readonly runs: readonly Command[];
  /** Nothing shows what it does, so it keeps its place in its file. */
  readonly opaque: boolean;
}

const isRelation = (kind: string): boolean => kind === 'table' || kind.endsWith('view');
export const drops = ({ shape }: Command): boolean => shape.verb.startsWith('drop');
export const creates = ({ shape }: Command): boolean => shape.verb.startsWith('create');

/** Its statements run when it is called, and not where it stands. */
export const isRoutine = ({ shape }: Command): boolean => ROUTINES.has(shape.object?.kind ?? '');

function objectOf({ shape: { object } }: Command): string | undefined {
  return object && !isRelation(object.kind) ? object.key : undefined;
}

export function effectsOf(commands: readonly Command[], document: LineageDocument): Map<Command, Effects> {
  const finder = new EffectFinder(commands, document.tables);
  return new Map(commands.map((command) => [command, finder.effects(command)]));
}

class EffectFinder {
  private readonly tables = new Map<string, string[]>();
  private readonly definers: ReadonlyMap<string | undefined, readonly Command[]>;
  /** For each table: the triggers that a write to it fires, and the tables that its foreign keys read. */
  private readonly triggers = new Map<string, Command[]>();
  private readonly parents = new Map<string, string[]>();
  /** What each view reads whenever it is read. */
  private readonly sources = new Map<string, string[]>();

  constructor(commands: readonly Command[], tables: readonly DocumentTable[]) {
    for (const { id } of tables.filter(({ role }) => role !== 'outside')) {
      const name = id.toLowerCase().replace(/@.*/s, '').split('.');
      for (const key of unique([name, ...endings(name)].map((parts) => parts.join('.')))) append(this.tables, key, id);
    }
    this.definers = groupBy(commands, objectOf);
    for (const command of commands.filter(creates)) {
      const { object, subjects, parents } = command.shape;
      const [{ reads, writes }] = command.parts;
      if (object?.kind === 'view')
        for (const id of writes) for (const source of reads) append(this.sources, id, source);
      if (object?.kind === 'trigger') for (const id of this.named(subjects)) append(this.triggers, id, command);
      if (object?.kind === 'table') for (const id of writes) this.parents.set(id, this.named(parents));
    }
  }

  effects(command: Command): Effects {
    const { shape, parts } = command;
    const uses = [...shape.words].filter((word) => this.definers.has(word));
    const defines = objectOf(command);
    const idle = parts[0].status === 'skipped' && !shape.role;
    const runs = isRoutine(command) ? [] : this.routinesRunBy(command);
    const running = isRoutine(command) ? [] : [command, ...runs].flatMap((each) => each.parts);
    const writes = unique(running.flatMap((part) => part.writes));
    const fills = drops(command) ? [] : writes;
    const reads = unique(running.flatMap((part) => part.reads));
    const tends = idle ? this.tendedBy(command) : [];
    const mentions = this.named(isRoutine(command) ? shape.words : shape.parents);
    const known = writes.length + tends.length > 0 || defines !== undefined || shape.role !== undefined;
    return {
      reads: shape.object?.kind === 'view' ? reads : [...reachable(reads, (id) => this.sources.get(id) ?? [])],
      writes,
      mentions: unique([...mentions, ...writes.flatMap((id) => this.parents.get(id) ?? [])]),
      tends,
      uses: unique([...uses, ...fills.flatMap((id) => id.toLowerCase().split('.').slice(0, -1))]),
      defines,
      runs,
      opaque: !known || shape.verb === 'do' || running.some(({ status }) => status === 'unread'),
    };
  }

  /** `DROP INDEX` does not name its table, but the index's `CREATE` does. */
  private tendedBy(command: Command): string[] {
    const kind = command.shape.object?.kind ?? 'table';
    if (kind === 'index') {
      const sameIndex = this.definers.get(objectOf(command)) ?? [];
      return this.named(sameIndex.flatMap(({ shape }) => shape.subjects));
    }
    return isRelation(kind) || kind === 'trigger' || kind === 'policy' ? this.named(command.shape.subjects) : [];
  }

  private routinesRunBy(command: Command): Command[] {
    const next = (caller: Command): Command[] => {
      const changes = caller.parts.filter(({ type }) => ['insert', 'update', 'delete', 'merge'].includes(type));
      const declares = caller === command && /^(?:grant|revoke|comment|alter|drop)\b/.test(caller.shape.verb);
      const called = declares ? [] : [...caller.shape.words].flatMap((word) => this.definers.get(word) ?? []);
      const fired = changes.flatMap(({ writes }) => writes.flatMap((id) => this.triggers.get(id) ?? []));
      return [...called.filter(isRoutine), ...fired].filter(creates);
    };
    return [...reachable([command], next)].slice(1);
  }

  /** A name may be longer or shorter than the id. Where several tables fit, all are meant. */
  private named(names: Iterable<string>): string[] {
    const fits = (name: string): readonly string[] =>
      this.tables.get(name) ??
      endings(name.split('.'))
        .map((ending) => ending.join('.'))
        .flatMap((key) => this.tables.get(key)?.filter((id) => id.toLowerCase() === key) ?? []);
    return unique([...names].flatMap(fits));
  }
}
