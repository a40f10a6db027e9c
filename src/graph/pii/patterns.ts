import { unique } from '../collections.js';
import type { GraphColumn, GraphTable } from '../model.js';

export function isWildcard(pattern: string): boolean {
  return pattern.includes('*');
}

/** Patterns over whole column ids, in any letter case. `*` crosses dots. */
export class ColumnPatterns {
  private readonly literals = new Map<string, string>();
  private readonly wildcards: { readonly pattern: string; readonly pieces: readonly string[] }[] = [];

  /** `namesOf` gives the names of a table that count. */
  constructor(
    patterns: Iterable<string>,
    private readonly defaultSchema?: string,
    private readonly namesOf = allNames,
  ) {
    for (const pattern of patterns) {
      const text = pattern.toLowerCase();
      if (isWildcard(pattern)) this.wildcards.push({ pattern, pieces: text.split('*') });
      else this.literals.set(text, pattern);
    }
  }

  /** A pattern that matches the column under any spelling of its table. */
  find(column: GraphColumn): string | undefined {
    return this.findAll(column)[0];
  }

  findAll({ table, name }: GraphColumn): string[] {
    if (this.literals.size + this.wildcards.length === 0) return [];
    const ids = spellingsOf(this.namesOf(table), this.defaultSchema).map(
      (spelling) => `${spelling}.${name.toLowerCase()}`,
    );
    return [
      ...ids.flatMap((id) => this.literals.get(id) ?? []),
      ...this.wildcards.filter(({ pieces }) => ids.some((id) => fits(id, pieces))).map(({ pattern }) => pattern),
    ];
  }
}

export function allNames(table: GraphTable): string[] {
  return [table.name, ...table.aliases];
}

/** The names in lower case, with and without the default schema. */
export function spellingsOf(written: readonly string[], defaultSchema: string | undefined): string[] {
  const prefix = defaultSchema && `${defaultSchema.toLowerCase()}.`;
  const names = written.map((name) => name.toLowerCase());
  if (!prefix) return names;
  const other = (name: string): string[] => {
    if (name.startsWith(prefix)) return [name.slice(prefix.length)];
    return name.includes('.') ? [] : [prefix + name];
  };
  return unique([...names, ...names.flatMap(other)]);
}

/** Takes the first place for each piece, so that no pattern can make it backtrack. */
function fits(text: string, pieces: readonly string[]): boolean {
  const first = pieces[0] ?? '';
  const last = pieces.at(-1) ?? '';
  if (!text.startsWith(first) || !text.endsWith(last)) return false;
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return at <= text.length - last.length;
}
