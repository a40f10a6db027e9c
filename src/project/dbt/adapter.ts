import { matcher } from '../../lineage/patterns.js';
import { Callable, callable, CallableMembers, Members } from '../jinja/callable.js';
import type { Given } from '../jinja/callable.js';
import type { Run } from '../jinja/run.js';
import { str } from '../jinja/text.js';
import { Dict, fromData } from '../jinja/values.js';
import type { Value } from '../jinja/values.js';
import { columnValue } from './columns.js';
import type { Context } from './context.js';
import { listOf, mappingOf, mappingsOf } from './data.js';
import { atRunTime } from './functions.js';
import type { Table } from './model.js';
import { nameOfEntry } from './nodes.js';
import { createRelation, quoted, Relation, UNKNOWN_SCHEMA } from './relation.js';

const TYPE_NAMES = new Map(Object.entries({ string: 'TEXT', integer: 'INT' }));
const BIGQUERY_TYPE_NAMES = new Map(
  Object.entries({ text: 'STRING', string: 'STRING', integer: 'INT64', float: 'FLOAT64' }),
);
const SPARK_TYPE_NAMES = new Map(Object.entries({ text: 'STRING', string: 'STRING', integer: 'INT' }));

/** dbt's `adapter`, which answers from the repository where the real one asks the warehouse. */
export function adapterOf(context: Context): Value {
  const { build, lookups, relations } = context;
  const { dialect, adapter } = build.target;
  const tableOf = (relation: Given, run: Run): Table => {
    if (relation instanceof Relation) return relation.table;
    const parts = str(relation ?? '', run)
      .replace(/["`]/g, '')
      .split('.');
    return relations.tableAt({ database: parts.at(-3), schema: parts.at(-2), identifier: parts.at(-1) ?? '' });
  };
  const like = (pattern: Given, run: Run): ((name: string) => boolean) =>
    matcher({ syntax: 'like', text: str(pattern ?? '', run).slice(0, 200) }) ?? (() => true);

  return new Members(
    'adapter',
    {
      type: new Callable(() => adapter),
      quote: callable('identifier', (run, name = '') => quoted(str(name, run), dialect)),
      quote_as_configured: callable('identifier quote_key', (run, name = '') => str(name, run)),
      config: Dict.of({ quoting: Dict.of({ database: false, schema: false, identifier: false }) }),
      dispatch: callable('macro_name macro_namespace packages', (run, name = '', namespace) =>
        build.namespaces.dispatch(
          str(name, run),
          typeof namespace === 'string' ? namespace : undefined,
          context.package.name,
        ),
      ),
      get_columns_in_relation: callable('relation', (run, relation) =>
        context.execute ? lookups.of(tableOf(relation, run), run) : [],
      ),
      // Whether the model's own table exists is the question that `is_incremental()` asks.
      get_relation: new Callable((args, run) => {
        const relation = createRelation(args, relations, run);
        const { id } = relation.table;
        if (id === context.table?.id) return context.isIncremental(run) ? relation : null;
        return context.execute ? relation : null;
      }),
      check_schema_exists: new Callable(() => true),
      execute: new Callable((args, run) => context.runQuery(args.positional[0] ?? args.named.get('sql'), run)),
      // These two are not dbt's. The built-in macros ask them in place of the warehouse.
      known_values: callable('relation column', (run, relation, column = '') => {
        const [table, name] = [tableOf(relation, run), str(column, run)];
        const held = table.valuesOf?.(name, run) ?? [];
        return held.length > 0 ? held : acceptedValues(table, name);
      }),
      relations_like: callable('schema table exclude', (run, schema, name, exclude) => {
        const [inSchema, isNamed, isExcluded] = [like(schema, run), like(name, run), like(exclude, run)];
        const tables = context.allTables();
        run.budget.step(tables.length * 4);
        const found = tables.filter(
          (table) =>
            table.id !== context.table?.id &&
            inSchema(table.schema ?? UNKNOWN_SCHEMA) &&
            isNamed(table.identifier) &&
            !isExcluded(table.identifier),
        );
        const unknown = (): Table =>
          relations.tableAt({
            schema: str(schema ?? '', run).replaceAll('%', '*'),
            identifier: str(name ?? '', run).replaceAll('%', '*'),
          });
        return (found.length > 0 ? found : [unknown()]).map((table) => new Relation(table, relations));
      }),
    },
    (name, run) => atRunTime(`adapter.${name}`, run),
  );
}

/** The values that an `accepted_values` test allows a column. */
function acceptedValues(table: Table, column: string): Value {
  const tests = table.columns
    .filter((entry) => nameOfEntry(entry).toLowerCase() === column.toLowerCase())
    .flatMap(({ content }) => mappingsOf(content.data_tests ?? content.tests))
    .map((test) => mappingOf(test.accepted_values));
  return fromData(tests.flatMap((test) => listOf(test.values ?? mappingOf(test.arguments).values)));
}

/** dbt's `api`. */
export function apiOf({ build, relations }: Context): Value {
  const { dialect } = build.target;
  const names =
    dialect.name === 'bigquery'
      ? BIGQUERY_TYPE_NAMES
      : /spark|databricks|hive/.test(dialect.name)
        ? SPARK_TYPE_NAMES
        : TYPE_NAMES;
  const column = callable('column dtype char_size numeric_precision numeric_scale', (run, name = '', type = 'text') =>
    columnValue(str(name, run), str(type, run), dialect),
  );
  const statics = {
    create: column,
    from_description: column,
    translate_type: callable('dtype', (run, type = '') => names.get(str(type, run).toLowerCase()) ?? type),
    string_type: callable('size', (run, size = 256n) => `varchar(${str(size, run)})`),
    numeric_type: callable('dtype precision scale', (run, ...parts) => {
      const [type, ...size] = parts.flatMap((part) => (part == null ? [] : str(part, run)));
      return size.length === 2 ? `${type}(${size.join(',')})` : (type ?? '');
    }),
  };
  return new Members('api', {
    Relation: new Members('type', { create: new Callable((args, run) => createRelation(args, relations, run)) }),
    Column: new CallableMembers('type', statics, column),
  });
}
