import { ensure } from '../../graph/collections.js';
import type { CatalogSoFar } from '../../graph/unit.js';
import { bind, Callable, callable, CallableMembers, Members } from '../jinja/callable.js';
import type { Given } from '../jinja/callable.js';
import type { Assumptions } from '../jinja/choices.js';
import { updated } from '../jinja/collection-methods.js';
import { fail } from '../jinja/error.js';
import { render, startRun } from '../jinja/render.js';
import type { Host, Run } from '../jinja/run.js';
import { str } from '../jinja/text.js';
import { Unknown } from '../jinja/unknown.js';
import { Dict, fromData } from '../jinja/values.js';
import type { Arguments, Value } from '../jinja/values.js';
import { markComment } from '../templates/renderings.js';
import { adapterOf, apiOf } from './adapter.js';
import type { Build } from './build.js';
import { ColumnLookups } from './columns.js';
import type { Presumed } from './columns.js';
import { mergeSettings } from './config.js';
import { mappingOf, memberOf, textOf } from './data.js';
import type { Mapping } from './data.js';
import { atRunTime, FUNCTIONS, ITERTOOLS, toData } from './functions.js';
import { graphValue, nodeValue } from './graph-value.js';
import type { Location, Node, Reference, Table } from './model.js';
import { unknownMacro } from './namespaces.js';
import type { Package } from './package.js';
import { Relation, UNKNOWN_DATABASE, UNKNOWN_SCHEMA } from './relation.js';
import type { Relations } from './relation.js';

/** The tables of a project, once every node's settings are known. */
export interface Tables {
  find(reference: Reference, from: Package): Table | undefined;
  at(location: Location): Table | undefined;
  all(): readonly Table[];
}

export interface Subject {
  readonly package: Package;
  readonly node?: Node;
  /** The node's own table. */
  readonly table?: Table;
  readonly settings?: Mapping;
  /** Absent while settings are still being collected. */
  readonly tables?: Tables;
  /** As in dbt, a template is rendered once to learn its settings and references, and again to `execute`. */
  readonly catalog?: CatalogSoFar;
  readonly presumed?: Presumed;
}

/** Only these of a profile's settings reach templates, so that no password is ever printed. */
const TARGET_SYNONYMS = new Map(
  Object.entries({
    schema: ['schema', 'dataset'],
    dataset: ['dataset', 'schema'],
    database: ['database', 'dbname', 'project', 'catalog'],
    dbname: ['dbname', 'database'],
    project: ['project', 'database'],
    catalog: ['catalog', 'database'],
  }),
);

/** What dbt puts in the reach of one rendering, and what that rendering did. */
export class Context implements Host {
  readonly comment = markComment;
  readonly package: Package;
  readonly table?: Table;
  private executing: boolean;
  readonly lookups: ColumnLookups;
  readonly relations: Relations;
  readonly configured: { readonly settings: Mapping; readonly line: number }[] = [];
  readonly references: { readonly reference: Reference; readonly table?: Table; readonly line: number }[] = [];
  /** SQL that it asked to have run while it was being rendered. */
  readonly queries: { readonly text: string; readonly line: number }[] = [];
  private readonly made = new Map<string, Value | undefined>();
  private readonly results = new Map<string, Value>();

  constructor(
    readonly build: Build,
    private readonly subject: Subject,
  ) {
    const { dialect } = build.target;
    ({ package: this.package, table: this.table } = subject);
    this.executing = subject.catalog !== undefined;
    this.lookups = new ColumnLookups(subject.catalog, dialect, subject.presumed ?? new Map());
    this.relations = { dialect, tableAt: (location) => subject.tables?.at(location) ?? build.foreignTable(location) };
  }

  get execute(): boolean {
    return this.executing;
  }

  set execute(value: boolean) {
    this.executing = value;
    this.made.clear();
  }

  start(file: string, assumed?: Assumptions): Run {
    return startRun(file, this, this.build.workspace.allowance, assumed);
  }

  global(name: string, run: Run): Value | undefined {
    const { namespaces } = this.build;
    if (this.made.has(name)) return this.made.get(name);
    const own = namespaces.own(name, this.package.name) ?? this.builtin(name, run);
    const value = own === undefined ? namespaces.other(name) : own;
    this.made.set(name, value);
    return value;
  }

  callMissing(name: string, args: Arguments, run: Run): Value {
    return (this.build.namespaces.anywhere(name) ?? unknownMacro(name)).call(args, run);
  }

  compared(left: string, right: string): void {
    this.lookups.compared(left, right);
  }

  allTables(): readonly Table[] {
    return this.subject.tables?.all() ?? [];
  }

  isIncremental(run: Run): boolean {
    return this.execute && run.choices.either('is_incremental()');
  }

  runQuery(sql: Given, run: Run): Value {
    const text = str(sql ?? '', run);
    run.budget.allocate(text.length);
    if (this.execute) this.queries.push({ text, line: run.line });
    return atRunTime('query_result', run).combine('', [text.replace(/\s+/g, ' ').trim()], run);
  }

  /** Renders a text that is a template itself, such as a var or a hook. */
  renderText(text: string, run: Run): string {
    return /\{[{%#]/.test(text)
      ? render(this.build.workspace.templateOf({ text, file: 'a setting', line: 1 }, run), run).text
      : text;
  }

  private builtin(name: string, run: Run): Value | undefined {
    const { build, subject } = this;
    switch (name) {
      case 'ref':
        return new CallableMembers(
          'function',
          { config: atRunTime('config', run) },
          new Callable((args) => this.ref(args, run)),
        );
      case 'source':
        return callable('source_name table_name', (_, source = '', table = '') =>
          this.relation({ kind: 'source', source: str(source, run), name: str(table, run) }, run),
        );
      case 'this':
        return new Relation(
          this.table ?? build.foreignTable({ identifier: subject.node?.name ?? 'this' }),
          this.relations,
        );
      case 'config':
        return this.config();
      case 'var':
        return new CallableMembers(
          'function',
          { has_var: callable('name', (_, key = '') => build.variable(str(key, run), this.package) !== undefined) },
          callable('var_name default', (_, key = '', fallback) => this.variable(str(key, run), fallback, run)),
        );
      case 'env_var':
        return callable('var default', (_, key = '', fallback) =>
          this.environmentVariable(str(key, run), fallback, run),
        );
      case 'target':
        return Object.assign(new Members('dict', {}, (key) => this.targetSetting(key, run)), { mapping: true });
      case 'execute':
        return this.execute;
      case 'is_incremental':
        return new Callable(() => this.isIncremental(run));
      case 'flags':
        return new Members(
          'flags',
          { FULL_REFRESH: () => this.execute && !this.isIncremental(run), WHICH: 'build' },
          () => null,
        );
      case 'adapter':
        return adapterOf(this);
      case 'api':
        return apiOf(this);
      case 'run_query':
        return callable('sql', (_, sql) => this.runQuery(sql, run));
      case 'store_result':
        return callable(
          'name response agate_table',
          (_, key = '', _response, table = null) => this.results.set(str(key, run), table) && '',
        );
      case 'load_result':
        return callable('name', (_, key = '') => this.results.get(str(key, run)) ?? atRunTime('query_result', run));
      case 'render':
        return callable('string', (_, text = '') => this.renderText(str(text, run), run));
      case 'doc':
        return new Callable(({ positional }) => build.doc(str(positional.at(-1) ?? '', run), this.package));
      case 'model':
        return subject.node ? nodeValue(subject.node, subject.settings ?? {}, this.table) : new Dict();
      case 'graph':
        return graphValue(this.execute ? build : undefined, subject.tables);
      case 'modules':
        return new Members(
          'modules',
          { itertools: ITERTOOLS, re: () => build.workspace.regex ?? fail('modules.re is not at hand') },
          (module) => atRunTime(module, run),
        );
      case 'builtins':
        return new Members('builtins', {}, (member) => this.builtin(member, run));
      case 'context': {
        const get = callable(
          'key default',
          (_, key = '', fallback = null) => this.global(str(key, run), run) ?? fallback,
        );
        return new Members('context', { get }, (member) => this.global(member, run));
      }
      case 'project_name':
        return build.root.name;
      case 'schema':
        return this.table?.schema ?? this.targetSetting('schema', run);
      case 'database':
        return this.table?.database ?? this.targetSetting('database', run);
      case 'results':
      case 'selected_resources':
      case 'schemas':
      case 'database_schemas':
      case 'invocation_args_dict':
      case 'invocation_id':
      case 'run_started_at':
      case 'thread_id':
        return atRunTime(name, run);
      default:
        return FUNCTIONS.get(name);
    }
  }

  private ref({ positional, named }: Arguments, run: Run): Value {
    const [name, owner] = positional.map((value) => str(value, run)).reverse();
    const version = named.get('version') ?? named.get('v');
    if (name === undefined) fail('ref() needs a name');
    return this.relation(
      { kind: 'ref', name, package: owner, version: version == null ? undefined : str(version, run) },
      run,
    );
  }

  private relation(reference: Reference, run: Run): Relation {
    run.budget.allocateItems(8);
    const table = this.subject.tables?.find(reference, this.package);
    this.references.push({ reference, table, line: run.line });
    return new Relation(table ?? this.build.missingTable(reference), this.relations);
  }

  private config(): Value {
    const current = (key: string): unknown =>
      memberOf(mergeSettings([this.subject.settings ?? {}, ...this.configured.map(({ settings }) => settings)]), key);
    const reader = (read: (key: string) => unknown): Callable =>
      callable('name default validator', (run, key = '', fallback = null) => {
        run.budget.step(this.configured.length * 16);
        return fromData(read(str(key, run))) ?? fallback;
      });
    const meta = reader((key) => memberOf(current('meta'), key));
    const configure = (settings: Dict, run: Run): string => {
      this.configured.push({ settings: mappingOf(toData(settings, run)), line: run.line });
      return '';
    };
    const members = {
      get: reader(current),
      require: reader(current),
      meta_get: meta,
      meta_require: meta,
      set: new Callable((args, run) => {
        const [key = '', value = null] = bind(args, 'name value');
        return configure(new Dict([[key, value]]), run);
      }),
      persist_relation_docs: new Callable(() => false),
      persist_column_docs: new Callable(() => false),
    };
    return new CallableMembers(
      'config',
      members,
      new Callable((args, run) => configure(updated(new Dict(), args, run), run)),
    );
  }

  /** dbt renders a var that is text each time that it is read. One that is a list or mapping is shared, and may be changed. */
  private variable(name: string, fallback: Given, run: Run): Value {
    const data = this.build.variable(name, this.package);
    if (data === undefined)
      return fallback === undefined ? new Unknown({ kind: 'undefined', name, line: run.line }) : fallback;
    return typeof data === 'string'
      ? this.renderText(data, run)
      : (ensure(this.made, `var ${name}`, () => fromData(data)) ?? null);
  }

  /** The real environment is out of reach. `variables` stands in for it. */
  private environmentVariable(name: string, fallback: Given, run: Run): Value {
    const given = memberOf(this.build.workspace.settings.variables, name);
    if (given !== undefined) return typeof given === 'boolean' ? String(given) : str(fromData(given), run);
    if (fallback === undefined) return new Unknown({ kind: 'undefined', name, line: run.line });
    return typeof fallback === 'string' ? run.choices.setting(`env_var ${name}`, fallback) : fallback;
  }

  private targetSetting(key: string, run: Run): Value {
    const { name, pinned, adapter, settings } = this.build.target;
    if (key === 'name' || key === 'target_name') return pinned ? name : run.choices.setting('target.name', name);
    if (key === 'type') return adapter;
    if (key === 'get') return callable('key default', (_, wanted = '') => this.targetSetting(str(wanted, run), run));
    const synonyms = TARGET_SYNONYMS.get(key);
    if (!synonyms) return atRunTime(`target.${key}`, run);
    const stated = synonyms.map((synonym) => textOf(settings[synonym])).find(Boolean);
    const unknown = synonyms.includes('schema') ? UNKNOWN_SCHEMA : UNKNOWN_DATABASE;
    return run.choices.setting(
      `target.${key}`,
      stated === undefined ? unknown : run.budget.nested(() => this.renderText(stated, run)),
    );
  }
}
