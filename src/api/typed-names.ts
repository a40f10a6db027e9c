import { append, unique } from '../graph/collections.js';
import { endings } from '../graph/plan/spellings.js';
import { REST } from '../lineage/model.js';
import { nearest } from '../project/nearest.js';

/** Shorter names are all near one another. */
const SHORTEST_SLIP = 4;

interface Named {
  readonly id: string;
  readonly aliases?: readonly string[];
}

/** A name as it is compared: in any letter case, with or without quotes. */
export function folded(typed: string): string {
  return typed.toLowerCase().replace(/["`[\]]/g, '');
}

/** Finds tables by what a person may call them: by id, by an alias, or by an ending of either. */
export class TableNames<Table extends Named> {
  private spellings?: readonly Map<string, Table[]>[];

  constructor(private readonly byId: ReadonlyMap<string, Table>) {}

  /** Those with the closest spelling. */
  called(typed: string): readonly Table[] {
    const exact = this.byId.get(typed);
    if (exact) return [exact];
    return unique((this.spellings ??= this.index()).map((index) => index.get(folded(typed))).find(Boolean) ?? []);
  }

  private index(): Map<string, Table[]>[] {
    const shorter = (name: string): string[] => endings(name.split('.')).map((ending) => ending.join('.'));
    const kinds: ((table: Table) => readonly string[])[] = [
      ({ id }) => [id],
      ({ aliases = [] }) => aliases,
      ({ id }) => shorter(id),
      ({ aliases = [] }) => aliases.flatMap(shorter),
    ];
    return kinds.map((spellingsOf) => {
      const index = new Map<string, Table[]>();
      for (const table of this.byId.values()) {
        for (const spelling of spellingsOf(table)) append(index, folded(spelling), table);
      }
      return index;
    });
  }
}

/** Any name may hide behind a table's `*`, unless it looks like a slip for one of the table's known columns. */
export function isSlip(name: string, columns: readonly { readonly name: string }[]): boolean {
  const known = columns.map((column) => column.name).filter((own) => own !== REST);
  return name.length >= SHORTEST_SLIP && nearest(name, known).length > 0;
}
