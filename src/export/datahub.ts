import type { LineageDocument } from '../graph/document-model.js';
import { UsageError } from '../project/usage-error.js';
import { unique } from '../graph/collections.js';
import { visible } from '../report/safe-text.js';
import type { DialectName } from '../sql/dialect.js';
import { type Dataset, datasetsOf, type Field, storageOf } from './catalog.js';

export interface DataHubOptions {
  /** DataHub's name for the warehouse. Default: the one that goes with the dialect. */
  readonly platform?: string;
  /** Default: `PROD`. */
  readonly environment?: string;
}

const PLATFORMS: Partial<Record<DialectName, string>> = { generic: 'external', tsql: 'mssql' };
const STORES = new Map([
  ['gs', 'gcs'],
  ['s3a', 's3'],
  ['abfss', 'abs'],
]);
const ENVIRONMENTS = 'PROD DEV TEST QA UAT EI PRE STG NON_PROD CORP RVW PRD TST SIT SBX SANDBOX CERT'.split(' ');
const PII_TAG = 'PII';
const STAMP = { time: 0, actor: 'urn:li:corpuser:lineage-guard' };

/** The first that fits names a declared type's class. */
const TYPES: readonly (readonly [RegExp, string])[] = [
  [/^array|\]$/i, 'Array'],
  [/^map/i, 'Map'],
  [/^(struct|row|record|json|variant|object|super)/i, 'Record'],
  [/^bool/i, 'Boolean'],
  [/^(time|datetime|smalldatetime|interval)/i, 'Time'],
  [/^date/i, 'Date'],
  [/^(u?(tiny|small|medium|big|huge)?(int|serial)|(big)?(num|dec)|float|double|real|money)/i, 'Number'],
  [/binary|blob|^byte/i, 'Bytes'],
  [/char|text|string|clob|uuid/i, 'String'],
];

/** Brackets, commas and the unit separator's symbol are a URN's own syntax. */
function urnPart(text: string): string {
  const encoded = (mark: string): string => Buffer.from(mark).toString('hex').toUpperCase().replace(/../g, '%$&');
  return visible(text).replace(/[(),␟]|^ | $/g, encoded);
}

const tagUrn = (tag: string): string => `urn:li:tag:${urnPart(tag)}`;

function tagsOf(tags: readonly string[], pii: boolean): string[] {
  return unique([...(pii ? [PII_TAG] : []), ...tags.map((tag) => (tag.toUpperCase() === PII_TAG ? PII_TAG : tag))]);
}

function globalTags(tags: readonly string[]): object | undefined {
  return tags.length > 0 ? { tags: tags.map((tag) => ({ tag: tagUrn(tag) })) } : undefined;
}

function schemaField({ column }: Field): object {
  const kind = TYPES.find(([pattern]) => pattern.test(column.type ?? ''))?.[1] ?? 'Null';
  const properties = { ...column.custom, ...(column.owner && { owner: column.owner }) };
  return {
    fieldPath: column.name,
    nativeDataType: column.type ?? 'unknown',
    type: { type: { [`com.linkedin.schema.${kind}Type`]: {} } },
    nullable: true,
    description: column.description,
    globalTags: globalTags(tagsOf(column.tags, column.pii)),
    jsonProps: Object.keys(properties).length > 0 ? JSON.stringify(properties) : undefined,
  };
}

function ownership(owner: string): object {
  const urn = /^[^@\s]+@\S+$/.test(owner) ? 'corpuser' : 'corpGroup';
  return { owners: [{ owner: `urn:li:${urn}:${urnPart(owner)}`, type: 'TECHNICAL_OWNER' }], lastModified: STAMP };
}

function proposals(entityType: string, entityUrn: string, aspects: Record<string, object | undefined>): object[] {
  return Object.entries(aspects).flatMap(([aspectName, json]) =>
    json ? { entityType, entityUrn, changeType: 'UPSERT', aspectName, aspect: { json } } : [],
  );
}

class Warehouse {
  constructor(
    private readonly platform: string,
    private readonly environment: string,
  ) {}

  proposals(dataset: Dataset): object[] {
    const { table, fields, inputs } = dataset;
    return proposals('dataset', this.urn(dataset), {
      datasetProperties: {
        name: table.role === 'outside' ? table.id : table.id.split('.').at(-1),
        qualifiedName: dataset.name,
        description: table.description,
        customProperties: { ...table.custom, ...(table.file && { file: table.file }) },
      },
      subTypes: table.defined ? { typeNames: [table.role === 'view' ? 'View' : 'Table'] } : undefined,
      schemaMetadata: fields.length > 0 ? this.schema(dataset) : undefined,
      upstreamLineage: inputs.length > 0 ? this.lineage(dataset) : undefined,
      ownership: table.owner ? ownership(table.owner) : undefined,
      globalTags: globalTags(tagsOf(table.tags, dataset.pii)),
    });
  }

  private schema(dataset: Dataset): object {
    return {
      schemaName: dataset.name,
      platform: this.platformUrn(dataset),
      version: 0,
      hash: '',
      platformSchema: { 'com.linkedin.schema.OtherSchema': { rawSchema: '' } },
      fields: dataset.fields.map(schemaField),
    };
  }

  private lineage({ table, inputs, fields }: Dataset): object {
    const type = table.role === 'view' ? 'VIEW' : 'TRANSFORMED';
    return {
      upstreams: inputs.map((input) => ({ dataset: this.urn(input), type, auditStamp: STAMP })),
      fineGrainedLineages: fields
        .filter((field) => field.inputs.length > 0)
        .map((field) => ({
          upstreamType: 'FIELD_SET',
          upstreams: field.inputs.map((input) => this.fieldUrn(input.field)),
          downstreamType: 'FIELD',
          downstreams: [this.fieldUrn(field)],
          transformOperation: field.column.expression,
          confidenceScore: field.inputs.some(({ kind }) => kind === 'unread') ? 0.2 : 1,
        })),
    };
  }

  private platformUrn(dataset: Dataset): string {
    const scheme = storageOf(dataset)?.scheme;
    return `urn:li:dataPlatform:${urnPart(scheme ? (STORES.get(scheme) ?? scheme) : this.platform)}`;
  }

  private urn(dataset: Dataset): string {
    const storage = storageOf(dataset);
    const name = storage ? `${storage.bucket}/${storage.key}` : dataset.name;
    return `urn:li:dataset:(${this.platformUrn(dataset)},${urnPart(name)},${this.environment})`;
  }

  private fieldUrn({ dataset, column }: Field): string {
    return `urn:li:schemaField:(${this.urn(dataset)},${urnPart(column.name)})`;
  }
}

/** Metadata change proposals, as DataHub's `file` source reads them. */
export function dataHubProposals(document: LineageDocument, options: DataHubOptions = {}): object[] {
  const environment = options.environment?.toUpperCase() ?? 'PROD';
  if (!ENVIRONMENTS.includes(environment)) {
    throw new UsageError(
      `DataHub has no environment "${options.environment}". Use one of: ${ENVIRONMENTS.join(', ')}.`,
    );
  }
  const warehouse = new Warehouse(options.platform ?? PLATFORMS[document.dialect] ?? document.dialect, environment);
  const datasets = datasetsOf(document);
  const tags = datasets.flatMap(({ table, fields, pii }) =>
    tagsOf([...table.tags, ...fields.flatMap(({ column }) => column.tags)], pii),
  );
  return [
    ...unique(tags).flatMap((name) => proposals('tag', tagUrn(name), { tagKey: { name: urnPart(name) } })),
    ...datasets.flatMap((dataset) => warehouse.proposals(dataset)),
  ];
}
