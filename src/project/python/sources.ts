import { ensure, groupBy } from '../../graph/collections.js';
import { lineFinder } from '../../sql/lines.js';
import type { Span } from '../../sql/tree.js';
import { foldersAbove, isSqlFile, joinPath, nameOf } from '../files/paths.js';
import { Modules } from './modules.js';
import { isNotebook, pythonOf } from './notebook.js';
import { describe, holdsSql } from './outline.js';
import type { Questions } from './questions.js';
import type { Program } from './syntax/ast.js';
import { parsePython } from './syntax/parse.js';

export interface Source {
  /** Python, also for a notebook. */
  readonly text: string;
  readonly program: Program;
  /** The line in the file itself. */
  readonly lineAt: (offset: number) => number;
}

export function normalisePath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return (path.startsWith('/') ? '/' : '') + parts.join('/') || '.';
}

export function parseSource(path: string, content: string): Source {
  const { text, lines } = pythonOf(path, content);
  const lineOf = lineFinder(text);
  return { text, program: parsePython(text), lineAt: (offset) => lines?.[lineOf(offset) - 1] ?? lineOf(offset) };
}

/** For each module that has to do with data, the names in it that may lead there. */
export type DataNames = ReadonlyMap<string, ReadonlySet<string>>;

/** `does`: it makes a data call or holds SQL. `leads`: it uses the name of something that may make one. */
export type Bearing = 'does' | 'leads' | 'none';

/** All that a script can learn of the tree. */
export interface SourceView {
  program(path: string): Source | undefined;
  module(importer: string, dotted: string): ReturnType<Modules['find']>;
  sqlFile(written: string, folders: readonly string[]): { file: string; text: string } | undefined;
  /** What a function or class of a module has to do with data. */
  bearing(path: string, definition: Span): Bearing;
}

/** A view that notes what it is asked. */
export function watched(sources: Sources, questions: Questions<Sources>): SourceView {
  const ask = questions.of(sources);
  return {
    program(path) {
      ask(`text ${path}`, (world) => [world.text(path), world.dataNames.get(path)]);
      return sources.program(path);
    },
    module: (importer, dotted) => ask(`module ${importer}\0${dotted}`, (world) => world.module(importer, dotted)),
    sqlFile: (written, folders) =>
      ask(`sql ${[written, ...folders].join('\0')}`, (world) => world.sqlFile(written, folders)),
    // It follows from the answer about the module's text.
    bearing: (path, definition) => sources.bearing(path, definition),
  };
}

/** The files that scripts import and read. One that has not been loaded yet is noted as wanted. */
export class Sources implements SourceView {
  readonly wanted = new Set<string>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly bearings = new Map<Span, Bearing>();
  private readonly sqlFiles: ReadonlyMap<string, readonly string[]>;

  constructor(
    paths: readonly string[],
    private readonly modules = new Modules(paths),
    readonly dataNames: DataNames = new Map(),
    private readonly parses = new Map<string, Map<string, Source>>(),
  ) {
    this.sqlFiles = groupBy(paths.filter(isSqlFile), nameOf);
  }

  /** A path with no text could not be read, and is not asked for again. */
  add(paths: Iterable<string>, texts: ReadonlyMap<string, string>): void {
    for (const path of paths) this.texts.set(path, texts.get(path));
  }

  program(path: string): Source | undefined {
    const content = this.text(path);
    if (content === undefined) return undefined;
    const versions = ensure(this.parses, path, () => new Map<string, Source>());
    return ensure(versions, content, () => parseSource(path, content));
  }

  module(importer: string, dotted: string): ReturnType<Modules['find']> {
    return this.modules.find(importer, dotted);
  }

  bearing(path: string, definition: Span): Bearing {
    return ensure(this.bearings, definition, () => {
      const text = this.program(path)?.text.slice(definition.start, definition.end) ?? '';
      const { direct, words } = describe(text);
      if (direct || holdsSql(text)) return 'does';
      const names = this.dataNames.get(path);
      const leads = names ? [...words].some((word) => names.has(word)) : isNotebook(path, this.text(path) ?? '');
      return leads ? 'leads' : 'none';
    });
  }

  /** The working folder is not known, so the path is tried from each folder above the script, and then by its ending. */
  sqlFile(written: string, folders: readonly string[]): { file: string; text: string } | undefined {
    const namesakes = this.sqlFiles.get(nameOf(written)) ?? [];
    const tries = ['', ...folders.flatMap((folder) => [folder, ...foldersAbove(folder)])].map((folder) =>
      normalisePath(joinPath(folder, written)),
    );
    let file = [...tries.slice(1), ...tries.slice(0, 1)].find((path) => namesakes.includes(path));
    const parts = normalisePath(written).split('/');
    for (let start = 0; file === undefined && start < parts.length; start++) {
      const fits = namesakes.filter((path) => `/${path}`.endsWith(`/${parts.slice(start).join('/')}`));
      if (fits.length === 1) [file] = fits;
    }
    const text = file === undefined ? undefined : this.text(file);
    return file === undefined || text === undefined ? undefined : { file, text };
  }

  text(path: string): string | undefined {
    if (!this.texts.has(path)) this.wanted.add(path);
    return this.texts.get(path);
  }
}
