import type {
  DocumentColumn,
  DocumentStatement,
  DocumentTable,
  DocumentWay,
  LineageDocument,
} from '../graph/document-model.js';
import { type EdgeKind, REST, type RowEdgeKind } from '../lineage/model.js';
import { groupBy } from '../graph/collections.js';
import { columnsById, columnsByTable, tableInputs } from './lookup.js';

/** A table as a data catalog wants it: it lasts, and its lineage skips the tables that do not. */
export interface Dataset {
  readonly table: DocumentTable;
  /** Its most qualified spelling, which is the likeliest to match the warehouse's. */
  readonly name: string;
  /** Without `*`, for which catalogs have no word. */
  readonly fields: readonly Field[];
  /** Some column holds PII, be it only an unlisted one. */
  readonly pii: boolean;
  readonly statements: readonly DocumentStatement[];
  readonly inputs: Dataset[];
  readonly rowInputs: { readonly field: Field; readonly kind: RowEdgeKind }[];
}

export interface Field {
  readonly column: DocumentColumn;
  readonly dataset: Dataset;
  readonly inputs: FieldInput[];
}

export interface FieldInput {
  readonly field: Field;
  /** The last step on the way that was no plain copy. */
  readonly kind: EdgeKind;
  /** On the way it was hashed, counted or masked. */
  readonly masked: boolean;
}

const lasts = ({ role, dropped }: DocumentTable): boolean => role !== 'temporary' && role !== 'transient' && !dropped;

const masks = ({ form }: DocumentWay): boolean => form === 'hashed' || form === 'none';

/** Two tables never get one name: a spelling that several would take goes to none. */
function namesOf(tables: readonly DocumentTable[], defaultSchema: string | undefined): Map<DocumentTable, string> {
  const depth = (name: string): number => name.split('.').length;
  const fullest = ({ id, aliases = [], role }: DocumentTable): string => {
    const name = aliases.reduce((best, alias) => (depth(alias) > depth(best) ? alias : best), id);
    return defaultSchema && role !== 'outside' && depth(name) === 1 ? `${defaultSchema}.${name}` : name;
  };
  const ids = new Set(tables.map(({ id }) => id));
  return new Map(
    [...groupBy(tables, fullest)].flatMap(([name, rivals]) =>
      rivals.map((table) => [table, rivals.length > 1 || ids.has(name) ? table.id : name]),
    ),
  );
}

/** Finds the fields behind a column, through any columns that are no fields. */
function originFinder(document: LineageDocument, fields: ReadonlyMap<string, Field>): (id: string) => FieldInput[] {
  const incoming = groupBy(document.edges, ({ to }) => to);
  return (id) => {
    const found = new Map<Field, FieldInput>();
    const queue = [{ id, kind: 'copy' as EdgeKind, masked: false }];
    const seen = new Set<string>();
    for (const step of queue) {
      for (const edge of incoming.get(step.id) ?? []) {
        const way = { kind: step.kind === 'copy' ? edge.kind : step.kind, masked: step.masked || masks(edge) };
        const field = fields.get(edge.from);
        const key = `${way.masked} ${edge.from}`;
        if (seen.has(key)) continue;
        seen.add(key);
        if (!field) queue.push({ id: edge.from, ...way });
        // One readable way outweighs any masked one.
        else if (!found.has(field) || !way.masked) found.set(field, { field, ...way });
      }
    }
    return [...found.values()];
  };
}

function unlinked(document: LineageDocument): Dataset[] {
  const columns = columnsByTable(document);
  const writes = document.statements
    .filter(({ type }) => type !== 'drop')
    .flatMap((statement) => statement.writes.map((id) => ({ id, statement })));
  const writers = groupBy(writes, ({ id }) => id);
  const tables = document.tables.filter(lasts);
  const names = namesOf(tables, document.defaultSchema);
  return tables.map((table) => {
    const own = columns.get(table.id)?.filter(({ dropped }) => !dropped) ?? [];
    const fields: Field[] = [];
    const dataset: Dataset = {
      table,
      name: names.get(table) ?? table.id,
      fields,
      pii: own.some(({ pii }) => pii),
      statements: writers.get(table.id)?.map(({ statement }) => statement) ?? [],
      inputs: [],
      rowInputs: [],
    };
    for (const column of own) if (column.name !== REST) fields.push({ column, dataset, inputs: [] });
    return dataset;
  });
}

export function datasetsOf(document: LineageDocument): Dataset[] {
  const datasets = new Map(unlinked(document).map((dataset) => [dataset.table.id, dataset]));
  const fields = new Map([...datasets.values()].flatMap((one) => one.fields.map((field) => [field.column.id, field])));
  const columns = columnsById(document);
  const passes = (id: string): boolean => !datasets.has(columns.get(id)?.table ?? '');
  // An unlisted column of a lasting table is where a trace ends, not something to look through.
  const edges = document.edges.filter(({ from }) => fields.has(from) || passes(from));
  const originsOf = originFinder({ ...document, edges }, fields);
  const inputs = tableInputs(document);
  const rowEdges = groupBy(document.rowEdges, ({ to }) => to);

  for (const [id, field] of fields) for (const input of originsOf(id)) field.inputs.push(input);
  for (const [id, dataset] of datasets) {
    const reached = new Set([id]);
    const deciders = new Set<string>();
    for (const table of reached) {
      const input = table === id ? undefined : datasets.get(table);
      if (input) {
        dataset.inputs.push(input);
        continue;
      }
      for (const from of inputs.get(table)?.keys() ?? []) reached.add(from);
      for (const { from, kind } of rowEdges.get(table) ?? []) {
        for (const field of passes(from) ? originsOf(from).map((origin) => origin.field) : [fields.get(from)]) {
          if (!field || deciders.has(`${kind} ${field.column.id}`)) continue;
          deciders.add(`${kind} ${field.column.id}`);
          dataset.rowInputs.push({ field, kind });
        }
      }
    }
  }
  return [...datasets.values()];
}

/** A query makes it, as against a table that is only declared, loaded or read. */
export function isBuilt({ table, statements }: Dataset): boolean {
  return statements.some(
    ({ type, reads }) => type === 'select' || type === 'create-view' || reads.some((id) => id !== table.id),
  );
}

/** The parts of `s3://bucket/key`, for a table that is such a URL. */
export function storageOf({ table }: Dataset): { scheme: string; bucket: string; key: string } | undefined {
  const [, scheme, bucket = '', key = ''] = /^([a-z][a-z\d]*):\/\/([^/]*)\/?(.*)$/is.exec(table.id) ?? [];
  return table.role === 'outside' && scheme ? { scheme: scheme.toLowerCase(), bucket, key } : undefined;
}
