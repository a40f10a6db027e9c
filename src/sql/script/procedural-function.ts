import { asQuery, operation, subquery } from '../nodes.js';
import { readFunction } from '../statements/functions.js';
import type { CreateHead } from '../statements/heads.js';
import type { Cursor } from '../tokens/cursor.js';
import type { Token } from '../tokens/token.js';
import type { CreateFunction, Query, SetVariables, Statement } from '../tree.js';

type Body = CreateFunction['body'];

/** A function whose body is statements. Its result may be that of any `RETURN`, after the assignments before it. */
export class ProceduralFunction {
  private readonly steps: SetVariables[] = [];
  private readonly results: Body[] = [];

  constructor(
    private readonly head: CreateHead,
    private readonly header: readonly Token[],
  ) {}

  note(tree: Statement): void {
    if (tree.kind === 'set-variables') this.steps.push(tree);
    if (tree.kind === 'function') this.results.push(tree.body);
  }

  /** The function as one `RETURN` alone would define it. */
  read(whole: Cursor, returned: readonly Token[]): CreateFunction {
    return readFunction(this.head, whole.over(this.header), returned);
  }

  /** The function with all that has been noted. */
  complete(last: CreateFunction): CreateFunction {
    const steps = this.steps.length > 0 ? this.steps : undefined;
    return { ...last, steps, body: this.results.length > 1 ? anyOf(this.results) : last.body };
  }
}

function anyOf(results: readonly Body[]): Body {
  if (results.every((result): result is Query => result.kind === 'query'))
    return asQuery({ kind: 'set', operator: 'union', all: true, arms: results });
  return operation(
    'any of',
    results.map((result) => (result.kind === 'query' ? subquery(result) : result)),
  );
}
