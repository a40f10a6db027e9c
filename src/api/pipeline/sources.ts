import fs from 'node:fs';
import { groupBy } from '../../graph/collections.js';
import type { Unit } from '../../graph/unit.js';
import { locateProject } from '../../host/disk-project.js';
import { diskTree } from '../../host/disk-tree.js';
import { parseChoice, parseDialect } from '../../project/config/choices.js';
import { findConfig } from '../../project/config/find.js';
import { type Config, DEFAULT_CONFIG } from '../../project/config/model.js';
import type { FileTree } from '../../project/file-tree.js';
import { decodeText } from '../../project/files/decode.js';
import { nameOf } from '../../project/files/paths.js';
import { TextFiles } from '../../project/files/text-files.js';
import { loadProject, type Project } from '../../project/load.js';
import { isTemplated } from '../../project/templates/is-templated.js';
import { UsageError } from '../../project/usage-error.js';
import { mergeVariables } from '../../project/variables.js';
import { detectDialect } from '../../sql/detect.js';
import { DIALECTS } from '../../sql/dialects/index.js';
import type { PipelineOptions, ProjectOptions, SqlFilesOptions } from './options.js';

export interface Source {
  readonly config: Config;
  readonly project: Pick<Project, 'units' | 'dialect' | 'issues' | 'catalog'>;
}

export interface NamedSql {
  readonly id: string;
  readonly sql: string;
  /** A bare `SELECT` in it builds no table. */
  readonly anonymous?: boolean;
}

const QUERY_ID = /^\s*--[ \t]*query_id[ \t]*:[ \t]*(\S+)/i;

/** Scripts that a program holds. Their ids are only names: unlike paths, they make nothing a migration or a test. */
export async function scriptSource(scripts: readonly NamedSql[], options: PipelineOptions): Promise<Source> {
  checkScripts(scripts);
  const config = overlay(DEFAULT_CONFIG, options);
  const texts = scripts.map(({ sql }) => tidy(sql));
  const dialect = DIALECTS[config.dialect ?? detectDialect(texts)];
  const templates = texts.some(isTemplated) ? await import('../../project/templates/render.js') : undefined;
  const units = scripts.map(({ id: file, anonymous }, index): Unit => {
    const text = texts[index] ?? '';
    const result = anonymous ? undefined : file.split('.').map((part) => dialect.foldTable(part));
    const produce: Unit['produce'] = () =>
      templates && isTemplated(text)
        ? templates.renderSqlTemplate(text, { file, variables: config.variables, dialect, result })
        : { scripts: [{ text, result }] };
    return { file, dialect, produce };
  });
  return { config, project: { units, dialect, issues: [], catalog: [] } };
}

export async function filesSource(folder: string, options: SqlFilesOptions): Promise<Source> {
  const { pattern = '*.sql' } = options;
  const idsFrom = parseChoice('queryIdFrom', options.queryIdFrom ?? 'filename', ['filename', 'comment']);
  const tree = diskTree(folder);
  const { config, project } = await treeSource(tree, { ...options, paths: [pattern] });
  if (project.units.length === 0) {
    throw new UsageError(`No SQL file in ${folder} matches "${pattern}". "**/*.sql" also looks in the folders below.`);
  }
  const files = project.units.map((unit) => unit.file);
  const texts = idsFrom === 'comment' ? await (await TextFiles.of(tree)).read(files) : undefined;
  const namesakes = groupBy(files, nameOf);
  const idOf = (file: string): string =>
    QUERY_ID.exec(texts?.get(file) ?? '')?.[1] ??
    (namesakes.get(nameOf(file))?.length === 1 ? nameOf(file) : file).replace(/\.\w+$/, '');
  return { config, project: { ...project, units: project.units.map((unit) => ({ ...unit, id: idOf(unit.file) })) } };
}

export async function projectSource(folder: string, options: ProjectOptions): Promise<Source> {
  const { tree, paths, configFile } = locateProject(options.paths ?? [], {
    cwd: existing(folder),
    configFile: options.configFile,
  });
  return treeSource(tree, { ...options, paths, configFile });
}

function existing(folder: string): string {
  if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
  throw new UsageError(`There is no folder "${folder}". Check its path.`);
}

async function treeSource(tree: FileTree, options: ProjectOptions): Promise<Source> {
  const config = overlay((await findConfig(tree, { file: options.configFile })).config, options);
  return { config, project: await loadProject(tree, { config, paths: options.paths }) };
}

function overlay(config: Config, options: PipelineOptions): Config {
  const { dialect, defaultSchema = config.defaultSchema, variables, templateContext, pii } = options;
  return {
    ...config,
    dialect: dialect === undefined ? config.dialect : parseDialect(dialect),
    defaultSchema,
    variables: mergeVariables(config.variables, { ...templateContext, ...variables }),
    pii: {
      ...config.pii,
      columns: [...config.pii.columns, ...(pii?.columns ?? [])],
      masks: [...config.pii.masks, ...(pii?.masks ?? [])],
    },
  };
}

function checkScripts(scripts: readonly NamedSql[]): void {
  const ids = new Set<string>();
  for (const { id, sql } of scripts) {
    if (typeof id !== 'string' || id === '') throw new UsageError('Each query needs an id that is a non-empty string.');
    if (typeof sql !== 'string') throw new UsageError(`The SQL of "${id}" must be a string.`);
    if (ids.has(id)) throw new UsageError(`Two queries have the id "${id}". Give each its own.`);
    ids.add(id);
  }
}

/** Line ends and spaces as a file's would be. */
function tidy(sql: string): string {
  const decoded = decodeText(new TextEncoder().encode(sql));
  return 'text' in decoded ? decoded.text : sql;
}
