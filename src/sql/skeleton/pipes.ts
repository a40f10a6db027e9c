import { PastLimit, SQL_LIMITS } from '../limits.js';
import type { Cursor } from '../tokens/cursor.js';
import { madeUp, parenthesised, split, type Token } from '../tokens/token.js';
import { joinLength } from './from.js';

/** A query so far. While it only joins and filters, its tables keep their aliases. */
interface Stage {
  readonly from: readonly Token[];
  readonly where: readonly Token[];
  /** An order counts only once a limit follows it. */
  readonly order: readonly Token[];
}

/** Rewrites pipe syntax (`FROM t |> WHERE … |> SELECT …`) as nested queries, from the same tokens. */
export function withoutPipes(cursor: Cursor): Cursor {
  if (!cursor.tokens.some(({ key }) => key === '|>')) return cursor;
  const [first = [], ...steps] = split(cursor.tokens, '|>');
  if (steps.length > SQL_LIMITS.pipeSteps) throw PastLimit.tooMany(SQL_LIMITS.pipeSteps, 'pipe steps', cursor.start);
  const bare = first[0]?.key === 'from' && !first.some(({ key }) => key === 'select' || key === 'where');
  let stage = bare ? { from: first.slice(1), where: [], order: [] } : closed(first);
  for (const step of steps) stage = applyStep(stage, cursor.over(step));
  return cursor.over(select(stage, madeUp('*', cursor.start), stage.order));
}

function closed(query: readonly Token[], suffix: readonly Token[] = []): Stage {
  return { from: [parenthesised(query), ...suffix], where: [], order: [] };
}

function select({ from, where }: Stage, list: readonly Token[], ending: readonly Token[] = []): Token[] {
  const at = from[0]?.start ?? 0;
  const filter = where.length > 0 ? [...madeUp('where', at), ...where] : [];
  return [...madeUp('select', at), ...list, ...madeUp('from', at), ...from, ...filter, ...ending];
}

function joined(parts: readonly (readonly Token[])[], at: number): Token[] {
  return parts.flatMap((part, index) => (index > 0 ? [...madeUp(',', at), ...part] : part));
}

function applyStep(stage: Stage, step: Cursor): Stage {
  const words = (text: string): Token[] => madeUp(text, step.start);
  const all = (ending?: readonly Token[]): Token[] => select(stage, words('*'), ending);
  if (joinLength(step) > 0) return { ...stage, from: [...stage.from, ...step.tokens] };
  const { key } = step.next();
  const rest = step.tokens.slice(1);
  const options = (option: string, list: readonly Token[]): Stage =>
    closed(select(stage, [...words(`* ${option}`), parenthesised(list)]));
  switch (key) {
    case 'where':
      return {
        ...stage,
        where: stage.where.length > 0 ? [...stage.where, ...words('and'), parenthesised(rest)] : [parenthesised(rest)],
      };
    case 'select':
    case 'extend':
    case 'window': {
      const list = step.until('window <name> as').tokens;
      const query = select(stage, key === 'select' ? list : [...words('* ,'), ...list], step.rest().tokens);
      return closed(query, key === 'select' ? [] : soleAlias(stage));
    }
    case 'set':
      return options(
        'replace',
        joined(
          split(rest).map((part) => [...part.slice(2), ...words('as'), ...part.slice(0, 1)]),
          step.start,
        ),
      );
    case 'drop':
      return options('except', rest);
    case 'rename':
      return options('rename', rest);
    case 'aggregate':
      return closed(aggregate(stage, step));
    case 'order':
      return { ...stage, order: step.tokens };
    case 'limit':
      return closed(all([...stage.order, ...step.tokens]), soleAlias(stage));
    case 'distinct':
      return closed(select(stage, words('distinct *')), soleAlias(stage));
    case 'as':
    case 'pivot':
    case 'unpivot':
    case 'tablesample':
    case 'match_recognize':
      return closed(all(), step.tokens);
    case 'union':
    case 'intersect':
    case 'except': {
      const operator = [...step.since(0), ...step.until('(').tokens];
      return closed([parenthesised(all()), ...split(step.rest().tokens).flatMap((arm) => [...operator, ...arm])]);
    }
    case 'call': {
      const name = step.until('(').tokens;
      const args = joined([[...words('table'), parenthesised(all())], ...split(step.group().tokens)], step.start);
      return { from: [...name, parenthesised(args), ...step.rest().tokens], where: [], order: [] };
    }
    case 'assert':
      return stage;
    default:
      step.at--;
      return step.fail('a pipe operator');
  }
}

/** The name of the only source, which later steps may still use. */
function soleAlias({ from }: Stage): Token[] {
  const last = from.at(-1);
  const isSole = !from.some(({ key }) => key === 'join' || key === ',');
  return isSole && last?.kind === 'word' ? [...madeUp('as', last.start), last] : [];
}

function aggregate(stage: Stage, step: Cursor): Token[] {
  const withoutDirection = (part: readonly Token[]): readonly Token[] => step.over(part).until('asc|desc').tokens;
  const measures = split(step.until('group').tokens).map(withoutDirection);
  const keys = step.take('group and? order? by') ? split(step.rest().tokens).map(withoutDirection) : [];
  const grouping = keys.length > 0 ? madeUp('group by all', step.start) : [];
  const columns = keys.flatMap((key) => (step.over(key).sees('rollup|cube (') ? split(key[1]?.items ?? []) : [key]));
  return select(stage, joined([...columns, ...measures], step.start), grouping);
}
