import { detectDialect } from '../../sql/detect.js';
import type { Dialect } from '../../sql/dialect.js';
import { DIALECTS, findDialect } from '../../sql/dialects/index.js';
import { foldersAbove, joinPath } from '../files/paths.js';
import type { FrontendSettings, ProjectFiles } from '../frontend.js';
import { mappingOf, memberOf, textOf } from './data.js';
import type { Mapping } from './data.js';
import { yamlFile } from './package.js';
import type { Package } from './package.js';

/** The warehouse that a project is built for. */
export interface Target {
  readonly dialect: Dialect;
  /** dbt's name for it, as in `target.type`. */
  readonly adapter: string;
  /** Nothing names the adapter, so it was guessed from the SQL. */
  readonly guessed: boolean;
  readonly name: string;
  /** `target.name` was set under `variables`, so no other name is tried. */
  readonly pinned: boolean;
  /** The profile's settings for it. Their values may be templates. */
  readonly settings: Mapping;
}

/** Adapters whose name is not that of their dialect. */
const SPEAKS = new Map(
  Object.entries({
    fabric: 'tsql',
    synapse: 'tsql',
    glue: 'spark',
    fabricspark: 'spark',
    impala: 'hive',
    starrocks: 'mysql',
    doris: 'mysql',
    singlestore: 'mysql',
    tidb: 'mysql',
    materialize: 'postgres',
    risingwave: 'postgres',
    greenplum: 'postgres',
    timescaledb: 'postgres',
    alloydb: 'postgres',
  }),
);
const PROFILE_FOLDERS = ['', '.dbt', 'profiles', 'profile', 'config', 'ci'];
const REQUIREMENTS = ['requirements.txt', 'requirements.in', 'pyproject.toml', 'Pipfile'];

const dialectOf = (adapter: string): Dialect | undefined => findDialect(SPEAKS.get(adapter) ?? adapter);

export async function findTarget(
  root: Package,
  manifestAdapter: string | undefined,
  files: ProjectFiles,
  settings: FrontendSettings,
): Promise<Target> {
  const folders = foldersAbove(root.project.file);
  const given = mappingOf(settings.variables.target);
  const profile = await profileOutput(root, folders, textOf(given.name), files);
  const merged = { ...profile?.output, ...given };
  const stated = [textOf(merged.type), manifestAdapter].find((name) => name !== undefined && /^\w+$/.test(name));
  const named = stated ?? (await requiredAdapter(folders, files));
  const spoken = named === undefined ? undefined : dialectOf(named);
  const dialect = settings.dialectChosen ? settings.dialect : (spoken ?? guessDialect(root, settings.dialect));
  const adapter =
    stated ?? (spoken === dialect ? named : undefined) ?? (dialect.name === 'tsql' ? 'sqlserver' : dialect.name);
  const name = textOf(given.name) ?? profile?.name ?? 'prod';
  return {
    dialect,
    adapter,
    guessed: !named && !settings.dialectChosen,
    name,
    pinned: 'name' in given,
    settings: merged,
  };
}

function guessDialect(root: Package, ofTree: Dialect): Dialect {
  return ofTree.name === 'generic'
    ? DIALECTS[detectDialect(root.sources.filter(({ kind }) => kind === 'model').map(({ text }) => text))]
    : ofTree;
}

/** Production is what a review is about, so its target comes before the default one. */
async function profileOutput(
  root: Package,
  folders: readonly string[],
  wanted: string | undefined,
  files: ProjectFiles,
): Promise<{ name: string; output: Mapping } | undefined> {
  const places = folders.flatMap((folder) =>
    PROFILE_FOLDERS.map((inner) => joinPath(folder, joinPath(inner, 'profiles.yml'))),
  );
  for (const [file, text] of await files.read(places)) {
    const profile = mappingOf(
      memberOf(yamlFile(file, text).content, textOf(root.project.content.profile) ?? 'default'),
    );
    const names = Object.keys(mappingOf(profile.outputs));
    const name = [wanted, 'prod', 'production', 'prd', textOf(profile.target), names[0]].find(
      (one) => one && names.includes(one),
    );
    if (name) return { name, output: mappingOf(memberOf(profile.outputs, name)) };
  }
  return undefined;
}

/** The one adapter that the nearest list of Python requirements installs. */
async function requiredAdapter(folders: readonly string[], files: ProjectFiles): Promise<string | undefined> {
  for (const text of (
    await files.read(folders.flatMap((folder) => REQUIREMENTS.map((name) => joinPath(folder, name))))
  ).values()) {
    const names = Array.from(text.replace(/#.*/g, '').matchAll(/\bdbt[-_]([a-z]+)/g), ([, name = '']) => name);
    const [only, second] = new Set(names.filter(dialectOf));
    if (only && !second) return only;
  }
  return undefined;
}
