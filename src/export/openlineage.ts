import { createHash } from 'node:crypto';
import type { LineageDocument } from '../graph/document-model.js';
import type { EdgeKind, RowEdgeKind } from '../lineage/model.js';
import { unique } from '../graph/collections.js';
import { type Dataset, datasetsOf, type Field, isBuilt, storageOf } from './catalog.js';

export interface OpenLineageOptions {
  /** Of the datasets, such as `postgres://db.example.com:5432`. Default: the dialect's name. */
  readonly namespace?: string;
  /** When the events happened. Default: now. */
  readonly eventTime?: Date;
}

const PRODUCER = 'pkg:npm/lineage-guard';
const SPEC = 'https://openlineage.io/spec';

const TRANSFORMATIONS: Record<EdgeKind | RowEdgeKind, readonly [type: string, subtype: string]> = {
  copy: ['DIRECT', 'IDENTITY'],
  transform: ['DIRECT', 'TRANSFORMATION'],
  unread: ['DIRECT', 'TRANSFORMATION'],
  aggregate: ['DIRECT', 'AGGREGATION'],
  condition: ['INDIRECT', 'CONDITIONAL'],
  window: ['INDIRECT', 'WINDOW'],
  filter: ['INDIRECT', 'FILTER'],
  set: ['INDIRECT', 'FILTER'],
  join: ['INDIRECT', 'JOIN'],
  grouping: ['INDIRECT', 'GROUP_BY'],
  distinct: ['INDIRECT', 'GROUP_BY'],
  limit: ['INDIRECT', 'SORT'],
};

function facet(name: string, version: string, body: object): object {
  return { _producer: PRODUCER, _schemaURL: `${SPEC}/facets/${version}/${name}.json#/$defs/${name}`, ...body };
}

function identity(dataset: Dataset, namespace: string): { namespace: string; name: string } {
  const storage = storageOf(dataset);
  if (storage) return { namespace: `${storage.scheme}://${storage.bucket}`, name: storage.key || '/' };
  return { namespace, name: dataset.name };
}

function inputField(
  input: { field: Field; kind: EdgeKind | RowEdgeKind; masked?: boolean },
  namespace: string,
): object {
  const [type, subtype] = TRANSFORMATIONS[input.kind];
  const transformations = [{ type, subtype, masking: input.masked ?? false }];
  return { ...identity(input.field.dataset, namespace), field: input.field.column.name, transformations };
}

function columnLineage({ fields, rowInputs }: Dataset, namespace: string): object {
  const entries = fields
    .filter(({ inputs }) => inputs.length > 0)
    .map(({ column, inputs }) => [column.name, { inputFields: inputs.map((input) => inputField(input, namespace)) }]);
  return facet('ColumnLineageDatasetFacet', '1-2-0', {
    fields: Object.fromEntries(entries),
    dataset: rowInputs.map((input) => inputField(input, namespace)),
  });
}

function facetsOf({ table, fields }: Dataset): object {
  const columns = fields.map(({ column }) => column);
  const tag = (key: string, field?: string): object => ({ key, value: 'true', source: 'lineage-guard', field });
  const tags = [
    ...table.tags.map((key) => tag(key)),
    ...columns.flatMap(({ name, pii, tags }) =>
      unique([...(pii ? ['pii'] : []), ...tags]).map((key) => tag(key, name)),
    ),
  ];
  const { description, owner } = table;
  const schema = { fields: columns.map(({ name, type, description }) => ({ name, type, description })) };
  return {
    ...(columns.length > 0 && { schema: facet('SchemaDatasetFacet', '1-2-0', schema) }),
    ...(description && { documentation: facet('DocumentationDatasetFacet', '1-1-0', { description }) }),
    ...(owner && { ownership: facet('OwnershipDatasetFacet', '1-0-1', { owners: [{ name: owner }] }) }),
    ...(tags.length > 0 && { tags: facet('TagsDatasetFacet', '1-0-0', { tags }) }),
  };
}

/** A name-based UUID (version 8), so that sending the same events twice makes no second run. */
function runId(name: string): string {
  const hex = createHash('sha256').update(name).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');
}

/**
 * One `COMPLETE` run event for each table that a query builds. Job events would fit lineage that
 * never ran, but fewer consumers take them.
 */
export function openLineageEvents(document: LineageDocument, options: OpenLineageOptions = {}): object[] {
  const { namespace = document.dialect } = options;
  const eventTime = (options.eventTime ?? new Date()).toISOString();
  return datasetsOf(document)
    .filter(isBuilt)
    .map((dataset) => {
      const query = dataset.statements.map(({ sql }) => sql).join('\n;\n');
      const jobType = { processingType: 'BATCH', integration: 'LINEAGE_GUARD', jobType: 'QUERY' };
      const facets = { ...facetsOf(dataset), columnLineage: columnLineage(dataset, namespace) };
      return {
        eventType: 'COMPLETE',
        eventTime,
        producer: PRODUCER,
        schemaURL: `${SPEC}/2-0-2/OpenLineage.json#/$defs/RunEvent`,
        run: { runId: runId(JSON.stringify([namespace, dataset.name, eventTime])) },
        job: {
          namespace: 'lineage-guard',
          name: dataset.name,
          facets: {
            jobType: facet('JobTypeJobFacet', '2-0-3', jobType),
            sql: facet('SQLJobFacet', '1-1-0', { query, dialect: document.dialect }),
          },
        },
        // A built table is described by its own event, so a table that many read is not repeated for each.
        inputs: dataset.inputs.map((input) => ({
          ...identity(input, namespace),
          ...(!isBuilt(input) && { facets: facetsOf(input) }),
        })),
        outputs: [{ ...identity(dataset, namespace), facets }],
      };
    });
}
