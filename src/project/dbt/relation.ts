import type { Dialect } from '../../sql/dialect.js';
import type { TableName } from '../../sql/tree.js';
import { Callable, callable } from '../jinja/callable.js';
import type { Run } from '../jinja/run.js';
import { str } from '../jinja/text.js';
import { Dict, Instance, isTruthy } from '../jinja/values.js';
import type { Arguments, Value } from '../jinja/values.js';
import { KEYWORDS } from '../templates/sql-tokens.js';
import type { Location, Table } from './model.js';

/** What stands for the target's schema and database where no profile in the repository names them. */
export const UNKNOWN_SCHEMA = 'target_schema';
export const UNKNOWN_DATABASE = 'target_database';

export function quoted(name: string, { syntax }: Dialect): string {
  const quote = syntax.doubleQuotes === 'string' ? '`' : '"';
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

/** SQL for a name whose parts are folded already. */
export function spelled(name: TableName, dialect: Dialect): string {
  const isPlain = (part: string): boolean =>
    /^[a-z_]\w*$/i.test(part) && dialect.foldTable(part) === part && !KEYWORDS.has(part.toLowerCase());
  return name.map((part) => (isPlain(part) ? part : quoted(part, dialect))).join('.');
}

export interface Relations {
  readonly dialect: Dialect;
  /** The table of the project that lies there, or else one that nothing describes. */
  tableAt(location: Location): Table;
}

/** What `ref()`, `source()` and `this` give. */
export class Relation extends Instance {
  readonly type = 'Relation';
  override readonly mapping = true;

  constructor(
    readonly table: Table,
    private readonly relations: Relations,
    /** The one part that it prints, after an `include()` that leaves out the identifier or all but that. */
    private readonly only?: 'identifier' | 'schema',
  ) {
    super();
  }

  override text(): string {
    const { handle } = this.table;
    return spelled(
      this.only === 'identifier' ? handle.slice(-1) : this.only ? handle.slice(0, -1) : handle,
      this.relations.dialect,
    );
  }

  override identity(): string {
    return this.table.id.join('.');
  }

  override item(key: Value, run: Run): Value | undefined {
    return typeof key === 'string' ? this.attribute(key, run) : undefined;
  }

  override attribute(name: string, run: Run): Value | undefined {
    const { database = UNKNOWN_DATABASE, schema = UNKNOWN_SCHEMA, identifier, materialized } = this.table;
    const type = materialized === 'ephemeral' ? 'cte' : materialized === 'view' ? 'view' : 'table';
    switch (name) {
      case 'database':
      case 'project':
        return database;
      case 'schema':
      case 'dataset':
        return schema;
      case 'identifier':
      case 'name':
      case 'table':
        return identifier;
      case 'type':
        return type;
      case 'is_table':
      case 'is_view':
      case 'is_cte':
      case 'is_materialized_view':
        return name === `is_${type}`;
      case 'path':
        return Dict.of({ database, schema, identifier });
      case 'metadata':
        return Dict.of({ type: 'Relation' });
      case 'get':
        return callable('key default', (_, key = null, fallback = null) => this.item(key, run) ?? fallback);
      case 'render':
        return new Callable(() => this.text());
      case 'quote':
        return new Callable(() => this);
      case 'include':
        return callable('database schema identifier', (_, _database, withSchema = true, withName = true) => {
          const only = !isTruthy(withName, run) ? 'schema' : isTruthy(withSchema, run) ? undefined : 'identifier';
          return new Relation(this.table, this.relations, only);
        });
      case 'without_identifier':
        return new Callable(() => new Relation(this.table, this.relations, 'schema'));
      case 'replace_path':
        return new Callable(({ named }) => this.moved(new Dict(named), run));
      case 'incorporate':
        return new Callable(({ named }) => this.moved(named.get('path'), run));
      case 'information_schema':
        return callable('view_name', (_, view) => `information_schema${view == null ? '' : `.${str(view, run)}`}`);
      case 'create':
        return new Callable((args) => createRelation(args, this.relations, run));
      default:
        return undefined;
    }
  }

  /** Its database alone does not make it another table: projects switch that by environment. */
  private moved(path: Value | undefined, run: Run): Relation {
    if (!(path instanceof Dict) || (path.get('schema') == null && path.get('identifier') == null)) return this;
    const part = (key: keyof Location): string | undefined => {
      const value = path.get(key);
      return value == null ? this.table[key] : str(value, run);
    };
    const location = { database: part('database'), schema: part('schema'), identifier: part('identifier') ?? '' };
    return new Relation(this.relations.tableAt(location), this.relations);
  }
}

/** From the arguments `database`, `schema` and `identifier`. */
export function createRelation({ positional, named }: Arguments, relations: Relations, run: Run): Relation {
  const [database, schema, identifier] = ['database', 'schema', 'identifier'].map((key, at) => {
    const value = named.get(key) ?? positional[at];
    return value == null ? undefined : str(value, run) || undefined;
  });
  return new Relation(
    relations.tableAt({ database, schema, identifier: identifier ?? '' }),
    relations,
    identifier ? undefined : 'schema',
  );
}
