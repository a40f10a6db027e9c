import type { Issue } from '../graph/model.js';
import type { Unit } from '../graph/unit.js';
import type { Dialect } from '../sql/dialect.js';
import type { ProjectMemory } from './memory.js';

export interface ProjectFiles {
  /** Every file in the tree, selected or not. */
  readonly paths: readonly string[];
  /** Whether `include`, `exclude` and the paths given select it for analysis. */
  selected(path: string): boolean;
  /** Decoded, with `\n` line ends. A file that cannot be read is left out, and reported by the loader. */
  read(paths: readonly string[]): Promise<ReadonlyMap<string, string>>;
}

export interface FrontendSettings {
  readonly dialect: Dialect;
  /** False when the dialect was only detected, so that better evidence (a dbt profile, a Spark session) may win. */
  readonly dialectChosen: boolean;
  readonly variables: Readonly<Record<string, unknown>>;
  /** Set when another tree is loaded too, with which work can be shared. */
  readonly memory?: ProjectMemory;
  /** Functions that stop PII. */
  readonly masks?: readonly string[];
  /** The YAML tags and `meta` keys that mark a column as PII. */
  readonly piiKeys: { readonly tags: readonly string[]; readonly meta: readonly string[] };
}

export interface FrontendResult {
  readonly units: readonly Unit[];
  /** Files that it has dealt with, which no later frontend should read as its own. */
  readonly claimed: ReadonlySet<string>;
  readonly issues: readonly Issue[];
  /** The dialect that it found better evidence for. It is the project's if there is no plain SQL. */
  readonly dialect?: Dialect;
}

/** Turns one kind of project into units. They run in order: dbt, Python, plain SQL. */
export type Frontend = (files: ProjectFiles, settings: FrontendSettings) => Promise<FrontendResult>;
