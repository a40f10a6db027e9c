import { posix } from 'node:path';
import { groupBy } from '../../graph/collections.js';
import { foldersAbove, nameOf } from '../files/paths.js';
import type { ProjectFiles } from '../frontend.js';

const INCLUDE = /\{%[-+]?\s*(?:include|import|from|extends)\s([^%]{1,500})/g;
const QUOTED = /'([^']+)'|"([^"]+)"/g;

/** The files that templates include, import or extend, read ahead since rendering cannot wait. */
export class Includes {
  readonly texts = new Map<string, string>();
  private readonly paths: ReadonlySet<string>;
  private readonly byName: ReadonlyMap<string, string[]>;

  private constructor(files: ProjectFiles) {
    this.paths = new Set(files.paths);
    this.byName = groupBy(files.paths, nameOf);
  }

  static async of(files: ProjectFiles, templates: ReadonlyMap<string, string>): Promise<Includes> {
    const includes = new Includes(files);
    for (let fresh = templates; fresh.size > 0;) {
      const named = [...fresh].flatMap(([file, text]) =>
        pathsIn(text).flatMap((path) => includes.find(path, file) ?? []),
      );
      fresh = await files.read(named.filter((path) => !includes.texts.has(path)));
      for (const [file, text] of fresh) includes.texts.set(file, text);
    }
    return includes;
  }

  /** The search path is a setting of the tool that renders: try each folder above, then any one file that ends so. */
  find(path: string, from: string): string | undefined {
    const near = foldersAbove(from).map((folder) => posix.join(folder, path));
    const elsewhere = (this.byName.get(nameOf(path)) ?? []).filter((file) => file.endsWith(`/${path}`));
    return near.find((file) => this.paths.has(file)) ?? (elsewhere.length === 1 ? elsewhere[0] : undefined);
  }
}

function pathsIn(text: string): string[] {
  return Array.from(text.matchAll(INCLUDE)).flatMap(([, tag = '']) =>
    Array.from(tag.matchAll(QUOTED), ([, single, double]) => single ?? double ?? ''),
  );
}
