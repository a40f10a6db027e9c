import { isDeepStrictEqual } from 'node:util';
import { ensure } from '../../graph/collections.js';
import type { FrontendSettings } from '../frontend.js';
import { type ImportedNames, importedNames } from './modules.js';
import { type Definition, outline } from './outline.js';
import { mayAccessData } from './precheck.js';
import type { Source } from './sources.js';
import type { Followed } from './units.js';

/** What is told of a module by its text alone, each part when it is first needed. */
class Glance {
  readonly accessesData: boolean;
  private imported?: ImportedNames;
  private defined?: readonly Definition[];

  constructor(private readonly text: string) {
    this.accessesData = mayAccessData(text);
  }

  get imports(): ImportedNames {
    return (this.imported ??= importedNames(this.text));
  }

  get definitions(): readonly Definition[] {
    return (this.defined ??= outline(this.text));
  }
}

/** The work on Python that one tree can leave to another. */
export class PythonMemory {
  /** By path, and then by content. */
  readonly parses = new Map<string, Map<string, Source>>();
  private readonly glances = new Map<string, Map<string, Glance>>();
  private readonly runs: { readonly settings: unknown; readonly scripts: Map<string, Followed> }[] = [];

  glance(path: string, text: string): Glance {
    return ensure(
      ensure(this.glances, path, () => new Map<string, Glance>()),
      text,
      () => new Glance(text),
    );
  }

  /** The scripts that have been followed under these settings. */
  followed({ dialect, variables, masks }: FrontendSettings): Map<string, Followed> {
    const settings = { dialect: dialect.name, variables, masks };
    const known = this.runs.find((run) => isDeepStrictEqual(run.settings, settings));
    if (known) return known.scripts;
    const scripts = new Map<string, Followed>();
    this.runs.push({ settings, scripts });
    return scripts;
  }
}
