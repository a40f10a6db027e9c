import type {
  Clause,
  Cte,
  Expression,
  Query,
  Select,
  Source,
  Span,
  TableName,
  TableSource,
} from '../../../sql/tree.js';
import { Cell } from '../run/journal.js';
import type { Flavour, FrameValue } from '../run/values.js';
import type { Ledger } from '../sql/ledger.js';
import type { Column } from './column.js';
import { mergeFrames } from './combine.js';

/** A data frame as it stands after one step: a query over the frames before it, each of which is a CTE. */
export interface Frame {
  readonly ledger: Ledger;
  readonly name: string;
  readonly query: Query;
  readonly needs: readonly Frame[];
  /** All of them, where the script itself tells. */
  readonly columns?: readonly string[];
  /** The columns that pandas holds in its index. */
  readonly index?: readonly string[];
  readonly order?: readonly Column[];
  readonly gaps?: readonly string[];
  /** The SQL files that its query was read from. */
  readonly files?: readonly string[];
  /** A step that we do not know may have added columns. */
  readonly murky?: boolean;
  readonly chunked?: boolean;
  /** It comes from no table or file that we can name. */
  readonly unsourced?: boolean;
  /** It has no rows and no columns yet. */
  readonly empty?: boolean;
  /** The frame whose columns it passes on, but for `changes`. */
  readonly parent?: Frame;
  readonly changes?: readonly string[];
  /** Set where it passes on no columns but these. */
  readonly keeps?: readonly string[];
  /** What Spark's `alias` has called it, or a frame before it. Its own name comes first. */
  readonly aliases?: readonly string[];
  /** In Spark, the step after a join can still tell the sides apart. */
  readonly join?: { readonly source: Source; readonly sides: readonly Side[]; readonly where?: Clause };
}

export interface Side {
  readonly frame: Frame;
  readonly qualifier: string;
  /** Its keys that the join has merged into the other side's. */
  readonly merged?: readonly string[];
}

export type Traits = Partial<Omit<Frame, 'ledger' | 'name' | 'query'>>;

export const STAR: Expression = { kind: 'star', qualifier: [] };

export const tableSource = (name: TableName, outside?: boolean): TableSource => ({
  kind: 'table',
  name,
  ...(outside && { outside }),
});

export const selectFrom = (source: Source, parts: Partial<Select> = {}): Query => ({
  kind: 'query',
  body: { kind: 'select', items: [{ value: STAR }], from: [source], ...parts },
});

export function newFrame(ledger: Ledger, query: Query, traits: Traits = {}): Frame {
  return { needs: [], ...traits, ledger, name: ledger.nextFrameName(), query };
}

/** A whole table, or with `outside` a file. */
export function sourceFrame(ledger: Ledger, name: TableName, span: Span, outside?: boolean): Frame {
  const view = outside ? undefined : ledger.views.get(name.join('.'));
  return (
    view ??
    newFrame(
      ledger,
      selectFrom({ ...tableSource(name, outside), start: span.start }, { items: [{ value: STAR, span }] }),
    )
  );
}

export function emptyFrame(ledger: Ledger): Frame {
  return newFrame(
    ledger,
    { kind: 'query', body: { kind: 'select', items: [], from: [] } },
    { columns: [], empty: true },
  );
}

export function frameValue(frame: Frame, flavour: Flavour): FrameValue {
  return { kind: 'frame', flavour, state: new Cell(frame.ledger.journal, frame, mergeFrames) };
}

/** The frames that these are built from, and themselves, each after those that it needs. */
export function framesBehind(roots: readonly Frame[]): Frame[] {
  const found = new Map(roots.map((frame) => [frame.name, frame]));
  for (const frame of found.values())
    for (const need of frame.needs) if (!found.has(need.name)) found.set(need.name, need);
  return [...found.values()].sort(byAge);
}

export const byAge = (a: Frame, b: Frame): number => a.name.length - b.name.length || (a.name < b.name ? -1 : 1);

export const asCte = ({ name, query }: Frame): Cte => ({ name, query });

/** The frame whose step last gave the column its value. With no name, the last to change any column. */
export function originOf(frame: Frame, name?: string): string {
  let origin = frame;
  const passes = ({ changes = [], keeps }: Frame): boolean =>
    name === undefined ? changes.length === 0 && !keeps : !changes.includes(name) && (keeps?.includes(name) ?? true);
  while (origin.parent && passes(origin)) origin = origin.parent;
  return origin.name;
}

/** A column's name as the tree spells it. A database may have given it in another case. */
export function columnName(frame: Frame, written: string): string {
  if (frame.columns?.includes(written)) return written;
  return frame.ledger.dialect.foldColumn(written);
}
