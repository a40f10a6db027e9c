import { mentions } from '../../../lineage/mentions.js';
import type { Cte, ParsedStatement, Query, QueryBody, Statement, TableName } from '../../../sql/tree.js';
import { naturalName } from '../../../lineage/output-names.js';
import { type Frame, newFrame, selectFrom, tableSource } from '../frames/frame.js';
import { isLiteral, spell } from '../run/text.js';
import type { Site, Text } from '../run/values.js';
import { type Binder, renderSql } from './render.js';
import { shifted, withCtes, withData } from './trees.js';

export interface Execution {
  readonly bind?: Binder;
  /** The frame that a table's name stands for, besides registered views. */
  readonly frameNamed?: (name: string) => Frame | undefined;
}

const unique = <T>(items: readonly T[]): T[] => [...new Set(items)];

/** Records the statements of some SQL, and gives the result of its last query as a frame. */
export function execute(text: Text, { machine, scope }: Site, { bind, frameNamed }: Execution = {}): Frame | undefined {
  const { ledger } = machine;
  const { read, standsAlone } = ledger.options;
  const files = unique(text.pieces.flatMap((piece) => (isLiteral(piece) ? (piece.file ?? []) : [])));
  const verbatim = bind ? undefined : text.verbatim;
  if (verbatim === undefined && !ledger.isMuted) for (const file of files) ledger.claimed.add(file);
  ledger.places.add(spell(text));
  if (!read) return newFrame(ledger, selectFrom(tableSource([])), { files, needs: [...ledger.views.values()] });

  const { sql, anchors, gaps, unknownTables, data } = renderSql(text, bind, (label) => ledger.placeholderTable(label));
  machine.step(sql.length >> 4);
  const script = shifted(read(sql), ledger.text.addSql(sql, anchors));
  const elsewhere = verbatim !== undefined && standsAlone?.(verbatim);
  if (!elsewhere && !ledger.isMuted) ledger.comments.push(...script.comments);
  let result: Frame | undefined;
  for (const parsed of script.statements) {
    const { tree: filled, needs: bound } = withData(withoutUnknownColumns(parsed.tree), data);
    const names = filled.kind === 'unread' ? filled.tables : mentions(filled, ledger.dialect).reads;
    const views = unique(names.map((name) => name.join('.'))).flatMap((name) => {
      const frame = ledger.views.get(name) ?? frameNamed?.(name);
      return frame ? [{ name, frame }] : [];
    });
    const statement = { ...parsed, gaps: [...(parsed.gaps ?? []), ...gaps] };
    if (filled.kind === 'create') ledger.views.delete(filled.name.join('.'));
    if (filled.kind !== 'skipped')
      for (const label of unknownTables) ledger.noteUnknownSource(label, !machine.speculating);
    if (filled.kind === 'unread') {
      // Names alone cannot see into a CTE, so what such SQL reads and gives must be tables of their own.
      for (const { name, frame } of views) ledger.record(temporaryView([name], frame, parsed), [frame], ledger.file);
      result = filled.target ? undefined : unreadResult(statement, filled, files, machine.ledger);
      if (filled.target && !elsewhere) ledger.record(statement, [], scope.module.path);
      continue;
    }
    const ctes = views.map(({ name, frame }): Cte => ({ name, query: selectFrom(tableSource([frame.name])) }));
    const tree = withCtes(filled, ctes);
    const needs = [...bound, ...views.map(({ frame }) => frame)];
    if (tree.kind === 'query') {
      const murky = needs.some((frame) => frame.murky);
      result = ledger.noteRead(
        newFrame(ledger, tree, { needs, files, murky, gaps: statement.gaps, columns: outputNames(tree) }),
      );
    } else if (!elsewhere) ledger.record({ ...statement, tree }, needs, scope.module.path);
  }
  return result;
}

function temporaryView(name: TableName, frame: Frame, { span }: ParsedStatement): ParsedStatement {
  const query = selectFrom(tableSource([frame.name]));
  return {
    tree: { kind: 'create', name, object: 'view', temporary: true, columns: [], query },
    reader: 'python',
    span,
  };
}

function unreadResult(
  statement: ParsedStatement,
  tree: Statement & { kind: 'unread' },
  files: string[],
  ledger: Frame['ledger'],
): Frame {
  const target = [`unread_query_${ledger.statements.length + 1}`];
  const scratch = { kind: 'create', name: target, object: 'table', temporary: true, columns: [] } as const;
  ledger.record({ tree: scratch, reader: 'python', span: statement.span }, [], ledger.file);
  ledger.record({ ...statement, tree: { ...tree, target } }, [], ledger.file);
  return newFrame(ledger, selectFrom(tableSource(target)), { files });
}

/** `INSERT INTO t ({columns})` is taken as an insert with no list. */
function withoutUnknownColumns(tree: Statement): Statement {
  return tree.kind === 'insert' && tree.columns?.includes('?') ? { ...tree, columns: undefined } : tree;
}

function outputNames(query: Query): string[] | undefined {
  let body: QueryBody | undefined = query;
  while (body?.kind === 'query' || (body?.kind === 'set' && !body.byName))
    body = body.kind === 'query' ? body.body : body.arms[0];
  if (body?.kind !== 'select') return undefined;
  const names = body.items.flatMap(
    ({ aliases, value }): readonly (string | undefined)[] => aliases ?? [naturalName(value)],
  );
  return names.every((name) => name !== undefined) ? names : undefined;
}
