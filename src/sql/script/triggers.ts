import { readCreateHead } from '../statements/heads.js';
import type { Cursor } from '../tokens/cursor.js';
import { readTableName, seesName } from '../tokens/names.js';
import type { ParsedStatement, TableName } from '../tree.js';

/** Finds the table that each trigger of a script fires on, also where its body is a function of that script. */
export class Triggers {
  /** By where the routine starts. */
  private readonly tables = new Map<number, TableName>();
  private readonly functions = new Map<number, string>();
  private readonly callers = new Map<string, Map<string, TableName>>();

  /** Takes a routine from its first word on. */
  note(routine: Cursor): void {
    const { start } = routine;
    routine.at++;
    const { object } = readCreateHead(routine);
    if (object === 'function' && seesName(routine)) this.functions.set(start, ownName(routine));
    if (object !== 'trigger') return;
    routine.until('on');
    if (!routine.take('on') || !seesName(routine)) return;
    const table = readTableName(routine);
    this.tables.set(start, table);
    routine.until('execute function|procedure');
    if (!routine.take('execute function|procedure') || !seesName(routine)) return;
    const name = ownName(routine);
    this.callers.set(name, (this.callers.get(name) ?? new Map<string, TableName>()).set(table.join('.'), table));
  }

  /** A statement that uses the changed rows stands once for each table that fires it. */
  apply(statements: ParsedStatement[], text: string): ParsedStatement[] {
    if (this.tables.size === 0) return statements;
    return statements.flatMap((statement) => {
      const { within, span, tree } = statement;
      const tables = within && tree.kind !== 'skipped' ? this.firing(within.start) : [];
      const usesRows = tables.length > 0 && /\b(?:new|old|inserted|deleted)\b/i.test(text.slice(span.start, span.end));
      return usesRows ? tables.map((firedBy) => ({ ...statement, firedBy })) : statement;
    });
  }

  private firing(start: number): TableName[] {
    const own = this.tables.get(start);
    return own ? [own] : [...(this.callers.get(this.functions.get(start) ?? '')?.values() ?? [])];
  }
}

function ownName(cursor: Cursor): string {
  return readTableName(cursor).at(-1) ?? '';
}
