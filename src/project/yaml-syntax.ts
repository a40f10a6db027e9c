import { Composer, Lexer, Parser } from 'yaml';
import type { CST, LineCounter } from 'yaml';
import { LIMITS } from './limits.js';

const TOO_LONG = `It has more than ${LIMITS.yamlTokens / 1e6} million tokens; split it`;
const SEVERAL_DOCUMENTS = 'It holds several YAML documents; keep one';
export const TOO_DEEP = `It is nested more than ${LIMITS.yamlDepth} levels deep`;

export class Refusal extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** The node at the root of the one document. It throws a `Refusal` at the first fault. */
export function contentsOf(text: string, lineCounter: LineCounter): unknown {
  // The library's own check for repeated keys is quadratic.
  const composer = new Composer({ uniqueKeys: false, logLevel: 'error' });
  let first: Refusal | undefined;
  // It would go on after a fault, and keep an error with its stack for each of a million more.
  const onError = (source: FaultSource, _: string, message: string, mild?: boolean): void => {
    if (!mild) throw (first ??= new Refusal(message, startOf(source)));
  };
  Object.assign(composer, { onError });
  const [document, another] = composer.compose(tokensOf(text, lineCounter), true, text.length);
  const [error] = document?.errors ?? [];
  if (error) throw new Refusal(error.message, error.pos[0]);
  if (another) throw new Refusal(SEVERAL_DOCUMENTS, another.range[0]);
  return document?.contents;
}

/** Parses step by step, so as to stop at a limit before the memory is spent. */
function* tokensOf(text: string, lineCounter: LineCounter): Generator<CST.Token> {
  if (text.length > LIMITS.yamlTokens / 2) {
    const lexemes = new Lexer().lex(text);
    for (let count = 0; !lexemes.next().done; count++) if (count > LIMITS.yamlTokens) throw new Refusal(TOO_LONG, 0);
  }
  const parser = new Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      if (token.type === 'error') throw new Refusal(token.message, token.offset);
      yield token;
    }
    // The stack also holds the document and a scalar.
    if (parser.stack.length > LIMITS.yamlDepth + 2) throw new Refusal(TOO_DEEP, parser.offset);
  }
  yield* parser.end();
}

type FaultSource = number | [number, number] | { offset: number };

function startOf(source: FaultSource): number {
  return typeof source === 'number' ? source : Array.isArray(source) ? source[0] : source.offset;
}
