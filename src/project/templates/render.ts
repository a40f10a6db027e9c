import { ensure } from '../../graph/collections.js';
import type { Issue } from '../../graph/model.js';
import type { CatalogSoFar, Production } from '../../graph/unit.js';
import type { Dialect } from '../../sql/dialect.js';
import { lineFinder } from '../../sql/lines.js';
import type { TableName } from '../../sql/tree.js';
import type { Template } from '../jinja/ast.js';
import { Allowance } from '../jinja/budget.js';
import { Callable, callable, table } from '../jinja/callable.js';
import { DICT_METHODS, LIST_METHODS } from '../jinja/collection-methods.js';
import { TemplateError } from '../jinja/error.js';
import type { MappedText } from '../jinja/output.js';
import { parseTemplate } from '../jinja/parse.js';
import { render, startRun } from '../jinja/render.js';
import type { Host, Run } from '../jinja/run.js';
import { STRING_METHODS } from '../jinja/string-methods.js';
import { str } from '../jinja/text.js';
import { Unknown } from '../jinja/unknown.js';
import type { UnknownOrigin } from '../jinja/unknown.js';
import { fromData } from '../jinja/values.js';
import type { Dict, Value } from '../jinja/values.js';
import { variableAt, withDollarVariables } from './dollar.js';
import type { Includes } from './includes.js';
import { unknownIssue } from './issues.js';
import { fillPlaceholders } from './placeholders.js';
import { allRenderings, markComment } from './renderings.js';
import { sqlTokens } from './sql-tokens.js';
import { unreadScript } from './unrenderable.js';

export interface SqlTemplateOptions {
  readonly file: string;
  readonly variables: Readonly<Record<string, unknown>>;
  readonly dialect: Dialect;
  /** The table that a bare query in it builds. */
  readonly result?: TableName;
  readonly includes?: Includes;
  readonly allowance?: Allowance;
  /** Lets a template that cannot be rendered be traced by its names. Without it, such a file is opaque. */
  readonly catalog?: CatalogSoFar;
}

/** Renders SQL that holds Jinja or `${name}` and belongs to no dbt project. */
export function renderSqlTemplate(source: string, options: SqlTemplateOptions): Production {
  const { file, dialect, result, catalog, allowance = new Allowance() } = options;
  const templates = new Map<string, Template>();
  const conditions: Issue[] = [];
  const variablesOf = (): Dict => fromData(options.variables) as Dict;
  const start: Parameters<typeof allRenderings>[0] = (assumed) =>
    startRun(file, new PlainHost(variablesOf(), templates, options.includes), allowance, assumed);

  const { scripts, issues, failed, pastLimit } = allRenderings(start, (run) => {
    const host = run.host as PlainHost;
    const rendered = renderJinja(source, templates, dialect, run);
    const filled = fillPlaceholders(withDollarVariables(rendered, host.variables, dialect, run), run, { dialect });
    conditions.push(...host.decisive(run, filled.used).flatMap((origin) => unknownIssue(origin, file, true)));
    // Tags that stand only in strings and comments may be no tags at all, and so must not hide the SQL between them.
    const mayBePlain = /\{[%#]/.test(source) && !bracesAreCode(source, dialect);
    return mayBePlain ? [filled, fillPlaceholders(asWritten(source), run, { dialect })] : [filled];
  });
  const production = { scripts: scripts.map((script) => ({ ...script, result })), issues: [...issues, ...conditions] };
  if (!failed) return production;
  if (!catalog) return { ...production, opaque: true };
  const variables = variablesOf();
  const print = (expression: string): string | undefined => {
    const value = variableAt(expression, variables);
    return typeof value === 'string' || typeof value === 'bigint' ? String(value) : undefined;
  };
  const substituted = source.replace(/\$\{([\w.]{1,200})\}/g, (_, name: string) => `{{ ${name} }}`);
  const unread = unreadScript({ source: substituted, dialect, result, print, read: catalog.read, pastLimit });
  return { ...production, scripts: [...production.scripts, { ...unread, alternative: scripts.length > 0 }] };
}

const asWritten = (text: string): MappedText => ({ text, lineAt: lineFinder(text) });

function renderJinja(source: string, templates: Map<string, Template>, dialect: Dialect, run: Run): MappedText {
  let template: Template;
  try {
    template = ensure(templates, run.file, () => parseTemplate(source, run.file));
  } catch (error) {
    if (!(error instanceof TemplateError) || error.kind === 'budget' || bracesAreCode(source, dialect)) throw error;
    return asWritten(source);
  }
  if (hasOnlyArrayLiterals(source)) return asWritten(source);
  const first = render(template, run);
  if (!/\bendraw\b/.test(source) || !bracesAreCode(first.text, dialect)) return first;
  // A generator of templates keeps tags in `raw` for a later rendering.
  run.budget.step(first.text.length / 4);
  const second = render(parseTemplate(first.text, run.file), run);
  const starts = [0, ...Array.from(first.text.matchAll(/\n/g), ({ index }) => index + 1)];
  return { text: second.text, lineAt: (offset) => first.lineAt(starts[second.lineAt(offset) - 1] ?? 0) };
}

/** Braces that Jinja refuses and that stand only in strings and comments are plain SQL: `'{{1,2},{3,4}}'`. */
function bracesAreCode(source: string, dialect: Dialect): boolean {
  return sqlTokens(source, dialect).some(
    ({ text, start }) => text === '{' && /^\{(?:\{\s*[-a-z_(]|%|#)/i.test(source.slice(start, start + 80)),
  );
}

/** `'{{1,2}}'` is valid Jinja too, but nobody means it so. */
function hasOnlyArrayLiterals(source: string): boolean {
  return !/\{[%#]|\{\{(?!["\d][^{}]{0,2000}\}\}')/.test(source);
}

/** A dbt model that is read without its project still names its tables. */
const DBT_STAND_INS = table<Value>({
  config: new Callable(() => ''),
  ref: new Callable(({ positional }, run) => str(positional.at(-1) ?? '', run)),
  source: callable('source_name table_name', (run, source = '', name = '') => `${str(source, run)}.${str(name, run)}`),
});

export class PlainHost implements Host {
  private readonly undefinedNames = new Map<string, UnknownOrigin>();
  readonly comment = markComment;

  constructor(
    readonly variables: Dict,
    private readonly templates: Map<string, Template>,
    private readonly includes?: Pick<Includes, 'find' | 'texts'>,
  ) {}

  global(name: string): Value | undefined {
    const value = this.variables.get(name);
    return value === undefined ? DBT_STAND_INS.get(name) : value;
  }

  missing(name: string, run: Run): Unknown {
    return new Unknown(
      ensure(this.undefinedNames, `${name} ${run.line}`, () => ({ kind: 'undefined', name, line: run.line })),
    );
  }

  callMissing: Host['callMissing'] = (name, args, run) => {
    const [key, fallback] = args.positional;
    if ((name === 'var' || name === 'env_var') && typeof key === 'string')
      return this.variables.get(key) ?? (fallback === undefined ? this.missing(key, run) : fallback);
    const [owner = name, member = ''] = name.split('.');
    const isMethod = [DICT_METHODS, LIST_METHODS, STRING_METHODS].some((methods) => methods.has(member));
    const callee = isMethod
      ? this.missing(owner, run).derive(`.${member}`)
      : new Unknown({ kind: 'macro', name, line: run.line });
    return callee.call(args, run);
  };

  template(path: string, from: string): Template | undefined {
    const file = this.includes?.find(path, from);
    const text = file === undefined ? undefined : this.includes?.texts.get(file);
    if (file === undefined || text === undefined) return undefined;
    // Jinja drops a file's last line end.
    return ensure(this.templates, file, () => parseTemplate(text.replace(/\n$/, ''), file));
  }

  /** The undefined names that were never printed, yet decided a condition. */
  decisive(run: Run, printed: readonly { readonly unknown: Unknown }[]): UnknownOrigin[] {
    const asked = new Set([...run.choices.alternatives.keys()].flatMap((question) => question.match(/\w+/g) ?? []));
    const shown = new Set(printed.map(({ unknown }) => unknown.origin.name));
    return [...this.undefinedNames.values()].filter(({ name }) => asked.has(name) && !shown.has(name));
  }
}
