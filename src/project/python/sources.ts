import { groupBy } from '../../graph/collections.js';
import { lineFinder } from '../../sql/lines.js';
import { foldersAbove, isSqlFile, joinPath, nameOf } from '../files/paths.js';
import { Modules } from './modules.js';
import { pythonOf } from './notebook.js';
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

/** The files that scripts import and read. One that has not been loaded yet is noted as wanted. */
export class Sources {
  readonly modules: Modules;
  readonly wanted = new Set<string>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly programs = new Map<string, Source>();
  private readonly sqlFiles: ReadonlyMap<string, readonly string[]>;

  constructor(paths: readonly string[], modules = new Modules(paths)) {
    this.modules = modules;
    this.sqlFiles = groupBy(paths.filter(isSqlFile), nameOf);
  }

  /** A path with no text could not be read, and is not asked for again. */
  add(paths: Iterable<string>, texts: ReadonlyMap<string, string>): void {
    for (const path of paths) this.texts.set(path, texts.get(path));
  }

  program(path: string): Source | undefined {
    const content = this.text(path);
    if (content !== undefined && !this.programs.has(path)) this.programs.set(path, parseSource(path, content));
    return this.programs.get(path);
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

  private text(path: string): string | undefined {
    if (!this.texts.has(path)) this.wanted.add(path);
    return this.texts.get(path);
  }
}
