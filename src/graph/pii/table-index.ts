import { append, unique } from '../collections.js';
import type { Graph, GraphTable } from '../model.js';
import { endings } from '../plan/spellings.js';
import { allNames, spellingsOf } from './patterns.js';

/** Finds lasting tables by any spelling, in any letter case. */
export class TableIndex {
  private readonly bySpelling = new Map<string, GraphTable[]>();
  private readonly byEnding = new Map<string, GraphTable[]>();

  constructor(tables: Iterable<GraphTable>, defaultSchema?: Graph['defaultSchema']) {
    for (const table of tables) {
      if (table.role === 'temporary') continue;
      for (const spelling of spellingsOf(allNames(table), defaultSchema)) append(this.bySpelling, spelling, table);
      if (table.role !== 'outside') for (const ending of endingsOf(table.name)) append(this.byEnding, ending, table);
    }
  }

  exact(name: string): readonly GraphTable[] {
    return this.bySpelling.get(name.toLowerCase()) ?? [];
  }

  /** The tables whose name ends in this one, or that it ends in: `users` and `public.users`. */
  alike(name: string): GraphTable[] {
    const shorter = endingsOf(name).flatMap((ending) =>
      this.exact(ending).filter((table) => table.role !== 'outside' && table.name.toLowerCase() === ending),
    );
    return unique([...(this.byEnding.get(name.toLowerCase()) ?? []), ...shorter]);
  }
}

function endingsOf(name: string): string[] {
  return endings(name.toLowerCase().split('.')).map((parts) => parts.join('.'));
}
