import { literal, operation, selectFrom, STAR } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { canonical, flatten, type Token } from '../tokens/token.js';
import type { Expression, SelectItem, Source } from '../tree.js';
import { readExpression } from './expression.js';
import { readSelectItems } from './items.js';
import { parseExpression } from './skeleton.js';
import { readSortKey } from './window.js';

const SECTIONS = [
  'partition|order by',
  'measures|define|subset',
  'one|all row|rows per match',
  'after match',
  'pattern (',
];

/** Pattern variables all stand for the one source, so `a.price` is `price`. */
function withoutVariables(tokens: readonly Token[], variables: ReadonlySet<string>): Token[] {
  const isVariable = (index: number): boolean =>
    variables.has(tokens[index]?.text.toLowerCase() ?? '') && tokens[index + 1]?.key === '.';
  return tokens.flatMap((each, index) => {
    const isMode = (each.key === 'final' || each.key === 'running') && tokens[index + 2]?.key === '(';
    if (isMode || isVariable(index) || isVariable(index - 1)) return [];
    return each.kind === 'group' ? { ...each, items: withoutVariables(each.items, variables) } : each;
  });
}

/** `MATCH_RECOGNIZE` as a query: its keys and measures, over the rows that its order and definitions decide. */
export function readMatchRecognize(outer: Cursor): (source: Source) => Source {
  outer.at++;
  const cursor = outer.group();
  const sections = new Map<string, readonly Token[]>();
  while (!cursor.done) {
    const from = cursor.at;
    if (!cursor.takeAny(SECTIONS)) cursor.fail();
    const body = cursor.until((ahead) => SECTIONS.some((pattern) => ahead.sees(pattern))).tokens;
    const key = cursor.tokens[from]?.key ?? '';
    sections.set(key, key === 'pattern' ? cursor.since(from + 1) : body);
  }
  const patterns = [...(sections.get('pattern') ?? []), ...(sections.get('subset') ?? [])];
  const variables = new Set(flatten(patterns).map(({ text }) => text.toLowerCase()));
  const section = (key: string): Cursor => cursor.over(withoutVariables(sections.get(key) ?? [], variables));
  const keys = section('partition').list(readExpression);
  const deciding: Expression[] = [
    ...keys,
    ...section('order').list((key) => parseExpression(readSortKey(key).piece, key)),
    ...section('define').list((definition) =>
      definition.take('<name> as') ? readExpression(definition) : definition.fail(),
    ),
    literal(canonical([...patterns, ...(sections.get('after') ?? [])])),
  ];
  const passed: SelectItem[] = (sections.has('all') ? [STAR] : keys).map((value) => ({ value }));
  const items = [...passed, ...readSelectItems(section('measures'))];
  const where = { value: operation('match_recognize', deciding) };
  return (source) => ({ kind: 'derived', query: selectFrom(source, undefined, { items, where }) });
}
