import type { ProjectFiles } from '../frontend.js';
import { folderOf, joinPath, nameOf } from '../files/paths.js';
import { readYaml } from '../yaml.js';
import type { Yaml } from '../yaml.js';
import { blocksIn } from './blocks.js';
import type { Block } from './blocks.js';
import { mappingOf, mappingsOf, textOf } from './data.js';
import type { Mapping } from './data.js';
import { ignoredBy, installFolders, placeFiles, resolveIn } from './layout.js';
import type { PlacedFile } from './layout.js';
import { MacroLibrary } from './macros.js';

export interface YamlFile {
  readonly file: string;
  readonly yaml: Yaml;
  readonly content: Mapping;
}

export interface SourceFile extends PlacedFile {
  readonly text: string;
}

/** A dbt project or an installed package, as its files have it. Nothing is rendered yet. */
export interface Package {
  readonly name: string;
  readonly folder: string;
  readonly project: YamlFile;
  readonly vars: Mapping;
  readonly macros: MacroLibrary;
  readonly docs: ReadonlyMap<string, string>;
  readonly properties: readonly (YamlFile & Pick<PlacedFile, 'folders'>)[];
  /** Models, snapshots, seeds, analyses and singular tests. */
  readonly sources: readonly SourceFile[];
  /** Folders where its packages are installed, and those of the packages that it takes from the repository. */
  readonly installFolders: readonly string[];
  readonly localPackages: readonly string[];
  /** Files that no other frontend should read. */
  readonly claimed: readonly string[];
  /** YAML that could not be read. */
  readonly faulty: readonly YamlFile[];
  /** Some template may call `modules.re`. */
  readonly usesRegex: boolean;
}

const isYaml = ({ file }: PlacedFile): boolean => /\.ya?ml$/i.test(file);
const isSql = ({ file }: PlacedFile): boolean => /\.sql(\.(j2|jinja2?))?$/i.test(file);

function isSource(placed: PlacedFile): boolean {
  const { kind, file, folders } = placed;
  if (kind === 'seed') return /\.csv$/i.test(file);
  if (kind === 'test' && (folders[0] === 'generic' || folders[0] === 'fixtures')) return false;
  return kind !== 'macro' && kind !== 'docs' && (isSql(placed) || (kind === 'model' && /\.py$/i.test(file)));
}

export function yamlFile(file: string, text: string): YamlFile {
  const yaml = readYaml(text);
  return { file, yaml, content: mappingOf(yaml.value) };
}

export async function readPackage(
  project: YamlFile,
  files: ProjectFiles,
  projectFolders: ReadonlySet<string>,
): Promise<Package> {
  const folder = folderOf(project.file);
  const beside = await files.read(
    ['.dbtignore', 'packages.yml', 'dependencies.yml', 'vars.yml'].map((name) => joinPath(folder, name)),
  );
  const settings = [...beside].filter(([file]) => file.endsWith('.yml')).map(([file, text]) => yamlFile(file, text));
  const ignored = ignoredBy(beside.get(joinPath(folder, '.dbtignore')) ?? '', folder);
  const all = placeFiles(folder, project.content, files.paths, projectFolders);
  const placed = all.filter(({ file }) => !ignored(file));
  const read = async (wanted: (file: PlacedFile) => boolean): Promise<SourceFile[]> => {
    const entries = [
      ...new Map(placed.filter(wanted).map((entry) => [`${isSql(entry) && entry.kind} ${entry.file}`, entry])).values(),
    ];
    const texts = await files.read(entries.map(({ file }) => file));
    return entries.flatMap((entry) => {
      const text = texts.get(entry.file);
      return text === undefined ? [] : { ...entry, text };
    });
  };

  const macroFiles = await read((entry) => entry.kind === 'macro' && isSql(entry));
  const macroBlocks = macroFiles.flatMap(({ text, file }) => blocksIn(text, file));
  const sources = await read(isSource);
  const yamlFiles = await read((entry) => isYaml(entry) && entry.kind !== 'docs' && entry.folders[0] !== 'fixtures');
  const properties = yamlFiles.map(({ file, text, folders }) => ({ ...yamlFile(file, text), folders }));
  const pages = yamlFiles.some(({ text }) => /\bdoc\s*\(/.test(text))
    ? await read(({ file }) => /\.md$/i.test(file))
    : [];
  const texts = [...macroFiles, ...sources.filter(isSql), ...yamlFiles].map(({ text }) => text);
  return {
    name: textOf(project.content.name) ?? (nameOf(folder) || 'project'),
    folder,
    project,
    vars: {
      ...mappingOf(project.content.vars),
      ...mappingOf(settings.find(({ file }) => nameOf(file) === 'vars.yml')?.content.vars),
    },
    macros: new MacroLibrary(macroBlocks),
    docs: docsOf(pages.flatMap(({ text, file }) => blocksIn(text, file))),
    properties,
    sources,
    installFolders: installFolders(folder, project.content),
    localPackages: settings
      .flatMap(({ content }) => mappingsOf(content.packages))
      .flatMap(({ local }) => (typeof local === 'string' ? resolveIn(folder, local) : [])),
    claimed: [
      ...all.filter((entry) => isSource(entry) || (entry.kind === 'test' && isSql(entry))).map(({ file }) => file),
      // SQL with no Jinja in a folder of macros is nothing to dbt, and may be run by something else.
      ...macroFiles.filter(({ text }) => /\{[%#]/.test(text)).map(({ file }) => file),
      ...all.filter((entry) => entry.kind === 'macro' && ignored(entry.file)).map(({ file }) => file),
    ],
    faulty: [project, ...settings, ...properties].filter(({ yaml }) => yaml.fault),
    usesRegex: texts.some((text) => /\bmodules\b/.test(text) && /\bre\b/.test(text)),
  };
}

function docsOf(blocks: readonly Block[]): Map<string, string> {
  return new Map(blocks.filter(({ kind }) => kind === 'docs').map(({ name, body }) => [name, body.trim()]));
}
