import { stringify } from 'yaml';
import type { DocumentColumn, DocumentTable, LineageDocument } from '../graph/document-model.js';
import { groupBy, unique } from '../graph/collections.js';
import { visibleLines } from '../report/safe-text.js';
import { type Dataset, datasetsOf, isBuilt } from './catalog.js';

type Section = 'sources' | 'models' | 'seeds' | 'snapshots';

/** dbt runs the Jinja in these files, some of it twice, so its openers are broken rather than quoted. */
function inert(text: string): string {
  return visibleLines(text)
    .join('\n')
    .replace(/\{(?=[{%#])/g, '{ ');
}

function described(subject: DocumentTable | DocumentColumn): object {
  const { description, owner, tags, custom } = subject;
  const facts = { ...custom, owner, pii: ('pii' in subject && subject.pii) || undefined };
  const meta = Object.entries(facts).flatMap(([key, value]) => (value === undefined ? [] : [[inert(key), value]]));
  const config = { ...(meta.length > 0 && { meta: Object.fromEntries(meta) }), ...(tags.length > 0 && { tags }) };
  return { description, ...(Object.keys(config).length > 0 && { config }) };
}

function entry(name: string, { table, fields }: Dataset, more: object = {}): object {
  const columns = fields
    .filter(({ column }) => !column.unnamed)
    .map(({ column }) => ({ name: column.name, data_type: column.type, ...described(column) }));
  return { name, ...more, ...described(table), ...(columns.length > 0 && { columns }) };
}

function sectionOf(dataset: Dataset): Section {
  const { dbtNode, defined, file = '' } = dataset.table;
  if (dbtNode && file.endsWith('.csv')) return 'seeds';
  if (dbtNode && defined) return /(^|\/)snapshots\//.test(file) ? 'snapshots' : 'models';
  return isBuilt(dataset) ? 'models' : 'sources';
}

/** Each gets the first of its names that no other wants, made of what dbt allows in a name. */
function named<Item>(items: readonly Item[], namesOf: (item: Item) => readonly [string, string]): Map<Item, string> {
  const word = (text: string): string => text.replace(/[^\p{L}\p{N}_-]+/gu, '_') || '_';
  const wanted = groupBy(items, (item) => word(namesOf(item)[0]).toLowerCase());
  const taken = new Set<string>();
  return new Map(
    items.map((item) => {
      const [short, long] = namesOf(item);
      const stem = word(wanted.get(word(short).toLowerCase())?.length === 1 ? short : long);
      let name = stem;
      for (let suffix = 2; taken.has(name.toLowerCase()); suffix++) name = `${stem}_${suffix}`;
      taken.add(name.toLowerCase());
      return [item, name];
    }),
  );
}

const lastPart = (id: string): string => id.slice(id.lastIndexOf('.') + 1);
const qualifier = (id: string): string => id.slice(0, Math.max(id.lastIndexOf('.'), 0));

function sources(datasets: readonly Dataset[], defaultSchema = 'default'): object[] {
  const bySchema = groupBy(datasets, ({ table }) => qualifier(table.id) || defaultSchema);
  return [...named([...bySchema.keys()], (schema) => [lastPart(schema), schema])].map(([schema, name]) => ({
    name,
    database: qualifier(schema) || undefined,
    schema: name === lastPart(schema) ? undefined : lastPart(schema),
    tables: [...named(bySchema.get(schema) ?? [], ({ table }) => [lastPart(table.id), table.id])].map(
      ([dataset, name]) => {
        const identifier = lastPart(dataset.table.id);
        return entry(name, dataset, name === identifier ? {} : { identifier });
      },
    ),
  }));
}

/** A dbt `schema.yml`: tables that a query builds are models, and the others are sources. */
export function dbtSchema(document: LineageDocument): string {
  const datasets = datasetsOf(document).filter(({ table }) => table.role !== 'outside');
  const read = datasets.filter((dataset) => sectionOf(dataset) === 'sources');
  const nodes = datasets.filter((dataset) => sectionOf(dataset) !== 'sources');
  const names = named(nodes, ({ table }) => [lastPart(table.id), table.id]);
  const sections = unique(nodes.map(sectionOf)).map((section) => [
    section,
    [...names].flatMap(([dataset, name]) => (sectionOf(dataset) === section ? entry(name, dataset) : [])),
  ]);
  const schema = {
    version: 2,
    ...(read.length > 0 && { sources: sources(read, document.defaultSchema) }),
    ...Object.fromEntries(sections),
  };
  // dbt reads YAML 1.1, in which `no` and `1:30` need quotes.
  return stringify(schema, (_, value: unknown) => (typeof value === 'string' ? inert(value) : value), {
    version: '1.1',
    aliasDuplicateObjects: false,
    lineWidth: 0,
  });
}
