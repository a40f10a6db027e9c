const MIB = 1024 * 1024;

/** Past one of these a file is refused and counts as opaque. They are stated in docs/security.md. */
export const LIMITS = {
  /** SQL, YAML, Python and templates. */
  sourceBytes: 8 * MIB,
  /** Seeds, catalogs, manifests and notebooks, which are mostly data. */
  dataBytes: 128 * MIB,
  /** Links that are followed on the way to one file. */
  symlinkHops: 16,
  /** A file that links to folders give more names than this is analysed, whatever they are. */
  namesThroughLinks: 64,
  /** Values that the aliases of one YAML file may stand for, in all. Long text counts as one for each 100 characters. */
  yamlAliasedValues: 1_000_000,
  yamlDepth: 100,
  /** Keys, values, signs and spaces. The parser holds some hundred bytes for each. */
  yamlTokens: 2_000_000,
} as const;

export function sizeLimitOf(path: string): number {
  return /\.(csv|tsv|json|ipynb)$/i.test(path) ? LIMITS.dataBytes : LIMITS.sourceBytes;
}

export function describeSize(bytes: number): string {
  return `${Math.ceil((bytes / MIB) * 10) / 10} MiB`;
}
