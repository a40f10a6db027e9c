import type { Cursor } from '../tokens/cursor.js';
import { flatten, type Token } from '../tokens/token.js';

/** The tokens that give the text of SQL built at run time, if this statement runs any. */
export function dynamicText(cursor: Cursor, inRoutine: boolean): readonly Token[] | undefined {
  const from = cursor.at;
  const text = (): readonly Token[] => {
    const { tokens } = cursor.until('into|using|,|bulk|at');
    cursor.at = from;
    return tokens.length === 1 && tokens[0]?.key === '(' ? cursor.over(tokens[0].items).until(',').tokens : tokens;
  };
  cursor.take('return query');
  if (cursor.sees('execute immediate from')) return cursor.tokens.slice(from);
  if (
    !cursor.sees('prepare <name> from select|with|insert|unload|create|update|delete|merge') &&
    cursor.takeAny(['execute|exec immediate', 'prepare <name> from'])
  )
    return text();
  if (
    cursor.takeAny([
      'exec|execute? sp_executesql',
      'exec|execute <name> .|.. <name>? .? sp_executesql',
      'exec|execute <name> . sp_executesql',
    ])
  ) {
    cursor.take('<variable> =');
    return text();
  }
  const { optionalSemicolons, client } = cursor.syntax;
  const isPlPgSql =
    inRoutine &&
    !optionalSemicolons &&
    client !== 'mysql' &&
    cursor.sees('execute') &&
    !cursor.sees('task|function|procedure', 1);
  if ((isPlPgSql || cursor.sees('exec|execute (|<string>')) && cursor.next()) return text();
  cursor.at = from;
  return undefined;
}

/** Remembers the strings that go into a script's variables, since one may be run as SQL. */
export class BuiltStrings {
  private readonly byVariable = new Map<string, Token[]>();

  note(variables: readonly string[], statement: readonly Token[]): void {
    const strings = this.within(statement);
    for (const name of variables)
      this.byVariable.set(name, [...new Set([...(this.byVariable.get(name) ?? []), ...strings])].slice(-200));
  }

  /** The strings among the tokens, and those of the variables that they name. */
  within(tokens: readonly Token[]): Token[] {
    const strings = flatten(tokens).flatMap((each) =>
      each.kind === 'string' ? each : (this.byVariable.get(each.text.toLowerCase()) ?? []),
    );
    return [...new Set(strings)];
  }
}
