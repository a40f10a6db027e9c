import { positional } from '../jinja/callable.js';
import { TemplateError } from '../jinja/error.js';
import { explore, render } from '../jinja/render.js';
import type { Run } from '../jinja/run.js';
import { str } from '../jinja/text.js';
import { call } from '../jinja/access.js';
import type { DbtPythonModel } from '../python/dbt-model.js';
import { withNames } from '../templates/placeholders.js';
import type { Build } from './build.js';
import { configOf, folderLayers, HOOK_KEYS, hooksIn, hookText, mergeSettings, settingsOf } from './config.js';
import { Context } from './context.js';
import { flagOf, listOf, mappingOf, textOf } from './data.js';
import type { Mapping } from './data.js';
import { nodeValue } from './graph-value.js';
import { uniqueId, versionedName } from './model.js';
import type { Code, Location, Node, Reference } from './model.js';
import { UNKNOWN_DATABASE, UNKNOWN_SCHEMA } from './relation.js';

/** An enabled node, with the settings that one root project gives it. */
export interface Configured {
  readonly node: Node;
  readonly settings: Mapping;
  readonly location: Location;
  readonly references: readonly Reference[];
  /** Those that YAML gives it. */
  readonly hooks: readonly Code[];
  /** Its own `config()` gives it hooks or a header. */
  readonly hasOwnHooks: boolean;
  /** In no rendering does it leave a table behind. */
  readonly transient: boolean;
}

const RENDERED_KEYS = [
  'enabled',
  'materialized',
  'schema',
  'target_schema',
  'database',
  'target_database',
  'alias',
  'store_failures',
];

/** A failure is not reported here: rendering the node for its SQL meets it again. */
function tolerating<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TemplateError || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Does what `dbt parse` does for a node. It counts as enabled if it is for any target or environment. */
export function configure(node: Node, build: Build): Configured | undefined {
  const { root } = build;
  const own = [...folderLayers(node.package, node.kind, node.fqn), ...node.entries.map(configOf)];
  // The root project overrules even the `config()` of a package's model.
  const overruling = node.package === root ? [] : folderLayers(root, node.kind, node.fqn);
  const [under, over] = [mergeSettings(own.map(settingsOf)), mergeSettings(overruling.map(settingsOf))];
  const python = build.pythonModel(node);

  const { outcomes, incomplete } = explore((assumed) => {
    const context = new Context(build, { package: node.package, node, settings: under });
    const run = context.start(node.code.file, assumed);
    if (node.language === 'sql') tolerating(() => render(build.workspace.templateOf(node.code), run));
    const inline = mergeSettings([python?.config ?? {}, ...context.configured.map(({ settings }) => settings)]);
    const merged = mergeSettings([under, inline, over]);
    const rendered = RENDERED_KEYS.filter((key) => typeof merged[key] === 'string').map((key) => [
      key,
      tolerating(() => withNames(context.renderText(String(merged[key]), run), run).trim()),
    ]);
    const settings: Mapping = { ...merged, ...Object.fromEntries(rendered) };
    return { run, outcome: { settings, inline, references: context.references.map(({ reference }) => reference) } };
  });
  const enabled = outcomes.filter(({ settings }) => incomplete || flagOf(settings.enabled) !== false);
  const settings = enabled[0]?.settings;
  if (!settings) return undefined;
  const pythonHooks = HOOK_KEYS.flatMap((key) => listOf(python?.config[key])).map((hook) => ({
    ...node.code,
    text: hookText(hook),
  }));
  return {
    node,
    settings,
    location: locate(node, settings, build),
    references: [...enabled.flatMap(({ references }) => references), ...(python ? pythonReferences(python) : [])],
    hooks: [...[...own, ...overruling].flatMap((layer) => hooksIn(layer, HOOK_KEYS)), ...pythonHooks],
    hasOwnHooks: !python && enabled.some(({ inline }) => HOOK_KEYS.some((key) => key in inline)),
    transient: !incomplete && enabled.every((outcome) => isTransient(node, outcome.settings)),
  };
}

function pythonReferences({ refs, sources }: DbtPythonModel): Reference[] {
  return [
    ...refs.map(({ args, version }) => refOf(args, version)),
    ...sources.map(([source, name]): Reference => ({ kind: 'source', source, name })),
  ];
}

export const refOf = (args: readonly string[], version?: string): Reference => ({
  kind: 'ref',
  name: args.at(-1) ?? '',
  package: args.at(-2),
  version,
});

function isTransient({ kind }: Node, settings: Mapping): boolean {
  if (kind === 'test')
    return !flagOf(settings.store_failures) && !['table', 'view'].includes(textOf(settings.store_failures_as) ?? '');
  return kind === 'analysis' || (kind === 'model' && settings.materialized === 'ephemeral');
}

/** Its name in the warehouse, by the project's `generate_schema_name` and its like. */
function locate(node: Node, settings: Mapping, build: Build): Location {
  const context = new Context(build, { package: node.package, node, settings });
  const run = context.start(node.code.file);
  // No name depends on columns, and they are most of a node.
  const value = nodeValue({ ...node, columns: [] }, settings);
  const generated = (part: string): string | undefined => {
    const custom = textOf(settings[part]);
    const make = (): string =>
      str(call(context.global(`generate_${part}_name`, run) ?? null, positional(custom ?? null, value), run), run);
    return known(textOf(settings[`target_${part}`]) ?? tolerating(make) ?? custom, run);
  };
  const built = mappingOf(build.artifacts.nodes.get(uniqueId(node)));
  // With no profile, the prefix of a custom schema is unknown: the schema goes by its own name.
  const schema = generated('schema')?.replace(`${UNKNOWN_SCHEMA}_`, '');
  return {
    database: generated('database') ?? textOf(built.database),
    schema: schema ?? textOf(built.schema),
    identifier: generated('alias') ?? versionedName(node),
  };
}

function known(name: string | undefined, run: Run): string | undefined {
  const text = withNames(name ?? '', run).trim();
  return text === '' || text === UNKNOWN_SCHEMA || text === UNKNOWN_DATABASE ? undefined : text;
}

/** Renders the Jinja in a value of a YAML file, in every way that it may go. What cannot be rendered stays as it is. */
export function renderSetting(text: string, owner: Node['package'], build: Build): string[] {
  if (!/\{[{%#]/.test(text)) return [text];
  const { outcomes } = explore((assumed) => {
    const context = new Context(build, { package: owner });
    const run = context.start(owner.project.file, assumed);
    return { run, outcome: tolerating(() => withNames(context.renderText(text, run), run)) ?? text };
  });
  return [...outcomes];
}

/** The `ref()` or `source()` in an expression, as an exposure lists them. */
export function referencesIn(expression: string, owner: Node['package'], build: Build): Reference[] {
  const context = new Context(build, { package: owner });
  tolerating(() =>
    context.renderText(
      expression.includes('{{') ? expression : `{{ ${expression} }}`,
      context.start(owner.project.file),
    ),
  );
  return context.references.map(({ reference }) => reference);
}
