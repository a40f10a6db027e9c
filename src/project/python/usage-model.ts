/** A name and where it stands. Lines and columns count from 1. */
export interface NamedPosition {
  readonly name: string;
  readonly line: number;
  readonly column: number;
}

export interface Usage {
  /** Calls into modules that are not the project's own, by their full names. */
  readonly externalCalls: readonly NamedPosition[];
  readonly unusedImports: readonly NamedPosition[];
  /** Variables of a function that are assigned and never read. */
  readonly unusedVariables: readonly NamedPosition[];
}
