import type { NamedPosition, Usage } from '../project/python/usage-model.js';

export type { NamedPosition };

export interface TableUse {
  readonly table: string;
  readonly columns: readonly string[];
  /** The first line that reads or writes it. */
  readonly line: number;
}

export interface ScriptReport extends Usage {
  readonly file: string;
  readonly reads: readonly TableUse[];
  readonly writes: readonly TableUse[];
}

export interface ScriptOptions {
  /** Files, folders or globs, from the folder. Default: all of it. */
  readonly paths?: readonly string[];
  readonly dialect?: string;
  readonly configFile?: string;
  readonly variables?: Readonly<Record<string, unknown>>;
}

/** Describes each Python script and notebook in a folder that accesses data. */
export async function describeScripts(folder = '.', options: ScriptOptions = {}): Promise<ScriptReport[]> {
  const [{ locateProject }, { describeScriptsIn }] = await Promise.all([
    import('../host/disk-project.js'),
    import('./scripts.js'),
  ]);
  const { paths = [], configFile, dialect, variables } = options;
  const { tree, ...located } = locateProject(paths, { cwd: folder, configFile });
  return describeScriptsIn(tree, { ...located, dialect, variables });
}
