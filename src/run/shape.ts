import type { Dialect } from '../sql/dialect.js';
import { matchPattern } from '../sql/tokens/pattern.js';
import { scan } from '../sql/tokens/scanner.js';
import { isName, type Token } from '../sql/tokens/token.js';
import { words } from '../sql/words.js';

/** What a statement's words say of how it must be run. Lineage keeps none of this, since it moves no data. */
export interface Shape {
  /**
   * A `setting` can be sent again on another connection; a `variable` cannot. Any statement may rely
   * on the `environment`, such as an extension, without naming it.
   */
  readonly role?: 'setting' | 'variable' | 'begin' | 'end' | 'environment';
  /** Its first words in lower case: `insert`, `create index`. */
  readonly verb: string;
  /** What it creates, alters or drops. */
  readonly object?: ObjectName;
  /** It does no harm where its object exists: `OR REPLACE`, `IF NOT EXISTS`. */
  readonly repeatable: boolean;
  readonly temporary: boolean;
  /** Its dotted names in lower case, outside brackets or after `REFERENCES` and the like. */
  readonly subjects: readonly string[];
  /** Those that follow `REFERENCES`, `LIKE`, `INHERITS` or `PARTITION OF`. */
  readonly parents: readonly string[];
  /** Every name and part of a name, and each string that may be one, as in `nextval('ids')`. */
  readonly words: ReadonlySet<string>;
}

export interface ObjectName {
  /** `table`, `materialized view`, `schema`… */
  readonly kind: string;
  /** Its last part in lower case. */
  readonly key: string;
  /** As written, and where. */
  readonly text: string;
  readonly start: number;
}

export const ROUTINES = words('function procedure proc macro trigger rule aggregate');
const ENVIRONMENT = words('extension database role user secret server language');
const KINDS = new Set([...ROUTINES, ...ENVIRONMENT, ...words('table view index schema type domain sequence policy')]);
const MOST_MODIFIERS = 6;

/** The first that fits counts. */
const ROLES: readonly (readonly [Shape['role'], string])[] = [
  [undefined, 'set local|transaction|constraints'],
  [undefined, 'rollback work|transaction? to'],
  ['begin', 'begin|start <end>|transaction|tran|work|isolation|read|deferred|immediate|exclusive'],
  ['end', 'commit|rollback|abort|end'],
  ['variable', 'set variable|var|<variable>'],
  ['variable', 'declare|prepare|deallocate|let'],
  ['setting', 'set|use|reset|unset'],
  ['setting', 'alter session'],
  ['setting', 'select pg_catalog? .? set_config'],
  ['environment', 'force? install|attach|detach|pragma'],
  ['environment', 'load <name>|<string> <end>'],
  ['environment', 'alter default privileges'],
];

export function shapeOf(sql: string, { syntax }: Dialect): Shape {
  const { tokens } = scan(sql, syntax);
  const first = tokens.find(({ kind }) => kind === 'word')?.key ?? '';
  const kindAt = ['create', 'alter', 'drop'].includes(first)
    ? tokens.slice(0, MOST_MODIFIERS).findIndex(({ key }) => KINDS.has(key))
    : -1;
  const modifiers = new Set(tokens.slice(0, kindAt + 1).map(({ key }) => key));
  const object = kindAt < 0 ? undefined : objectAt(sql, tokens, kindAt);
  const kind = tokens[kindAt]?.key ?? '';
  return {
    role: ENVIRONMENT.has(kind) ? 'environment' : ROLES.find(([, start]) => matchPattern(tokens, 0, start) >= 0)?.[0],
    verb: kind ? `${first} ${modifiers.has('unique') ? 'unique ' : ''}${object?.kind ?? kind}` : first,
    object,
    repeatable: modifiers.has('replace') || matchPattern(tokens, kindAt + 1, 'concurrently? if not exists') >= 0,
    temporary: modifiers.has('temp') || modifiers.has('temporary'),
    ...namesIn(tokens, ROUTINES.has(kind) || first === 'do'),
  };
}

function objectAt(sql: string, tokens: readonly Token[], kindAt: number): ObjectName | undefined {
  const from = matchPattern(tokens, kindAt + 1, 'concurrently? if? not? exists? only?');
  const parts = dottedAt(tokens, from);
  const [first, last] = [parts[0], parts.at(-1)];
  if (!first || !last || first.key === 'on') return undefined;
  const kind = `${tokens[kindAt - 1]?.key === 'materialized' ? 'materialized ' : ''}${tokens[kindAt]?.key}`;
  return { kind, key: last.text.toLowerCase(), text: sql.slice(first.start, last.end), start: first.start };
}

function dottedAt(tokens: readonly Token[], from: number): Token[] {
  const parts: Token[] = [];
  for (let at = from; isName(tokens[at]); at += 2) {
    parts.push(tokens[at] as Token);
    if (tokens[at + 1]?.key !== '.') break;
  }
  return parts;
}

function namesIn(tokens: readonly Token[], stringsAreCode: boolean): Pick<Shape, 'subjects' | 'parents' | 'words'> {
  const [subjects, parents, found] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    if (token.key === '(' || token.key === ')') depth += token.key === '(' ? 1 : -1;
    if (token.kind === 'string' && (stringsAreCode || /^[\w$."]{1,200}$/.test(token.text))) {
      for (const word of token.text.toLowerCase().match(/[\p{L}\d_$]+/gu) ?? []) found.add(word);
    }
    if (!isName(token)) continue;
    found.add(token.text.toLowerCase());
    const before = tokens[at - 1]?.key ?? '';
    const isParent = ['references', 'like', 'of'].includes(before) || tokens[at - 2]?.key === 'inherits';
    if (before === '.' || (depth > 0 && !isParent)) continue;
    const name = dottedAt(tokens, at).map(({ text }) => text.toLowerCase());
    subjects.add(name.join('.'));
    if (isParent) parents.add(name.join('.'));
  }
  return { subjects: [...subjects], parents: [...parents], words: found };
}
