import { unique } from '../../graph/collections.js';
import type { ColumnDefinition, GraphColumn, GraphStatement, Place } from '../../graph/model.js';
import type { Hop } from '../../lineage/model.js';
import type { Span } from '../../sql/tree.js';
import type { ColumnChange } from '../model.js';
import type { Pair } from './structure.js';
import { narrows, sameType } from './types.js';

const LONGEST_EXCERPT = 4000;
const MOST_EXCERPTS = 3;
/** A wide table at the end of a deep chain of CTEs would otherwise walk the chain once for each column. */
const MOST_HOPS = 200;

const PLAIN_REFERENCE = /^[a-z_"`[][\w$.`"[\]]*(?:\s+(?:as\s+)?[\w$`"[\]]+)?$/i;

export interface Excerpt extends Place {
  readonly text: string;
}

/** The SQL of a span, with its later lines moved left as far as its first. */
export function excerptOf({ script, file }: GraphStatement, span: Span): Excerpt {
  const end = Math.min(span.end, span.start + LONGEST_EXCERPT);
  const [first = '', ...rest] = script.text.slice(span.start, end).trim().split('\n');
  const lines = rest.filter((line) => line.trim() !== '');
  const indent = Math.min(...lines.map((line) => line.length - line.trimStart().length));
  const text = [first, ...lines.map((line) => line.slice(indent))].map((line) => line.trimEnd()).join('\n');
  return { text: end < span.end ? `${text}…` : text, file, line: script.lineAt(span.start) };
}

/** Shows the expressions that differ, which may stand in a CTE or in one arm of a union. */
export function describeChange(columns: Pair<GraphColumn>, logic: boolean): ColumnChange {
  const { base, head } = columns;
  const [before, after] = [base?.type, head?.type];
  const retyped = before !== undefined && after !== undefined && !sameType(before, after);
  return {
    column: (head ?? base)?.id ?? '',
    ...head?.place,
    ...(logic && differingText(columns)),
    ...(retyped && { type: { before, after, narrowed: narrows(before, after) } }),
  };
}

/** An expression, with the CTE and subquery columns that it reads. */
export type Computation = Pick<ColumnDefinition, 'statement' | 'span' | 'via'>;

type Difference = Pick<ColumnChange, 'before' | 'after' | 'file' | 'line'>;

function differingText({ base, head }: Pair<GraphColumn>): Difference {
  const [was = [], is = []] = [base?.definitions, head?.definitions];
  const steps = differingSteps(was, is);
  if (steps) return steps;
  // The text is the same, so it is what the names stand for that changed.
  const [before, after] = [inputsOf(base), inputsOf(head)];
  if (before !== after) return { before, after };
  return { before: joined(stepsOf(was).slice(0, 1)), after: joined(stepsOf(is).slice(0, 1)) };
}

/** The expressions behind a value that only one side has. Nothing when their text is the same. */
export function differingSteps(base: readonly Computation[], head: readonly Computation[]): Difference | undefined {
  const [was, is] = [stepsOf(base), stepsOf(head)];
  const computed = (steps: readonly Excerpt[]): Excerpt[] => steps.filter(({ text }) => !PLAIN_REFERENCE.test(text));
  const attempts = [
    () => [onlyIn(computed(was), is, roughly), onlyIn(computed(is), was, roughly)],
    () => [onlyIn(was, is, roughly), onlyIn(is, was, roughly)],
    () => [onlyIn(was, is, exactly), onlyIn(is, was, exactly)],
  ];
  for (const attempt of attempts) {
    const [gone = [], come = []] = attempt();
    if (gone.length + come.length === 0) continue;
    // A statement that comes or goes has no counterpart; an expression that is only wrapped does.
    const alone = base.length !== head.length;
    const shown = (own: Excerpt[], all: Excerpt[]): Excerpt[] => (own.length > 0 || alone ? own : all.slice(0, 1));
    const [first] = shown(come, is);
    return {
      before: joined(shown(gone, was)),
      after: joined(shown(come, is)),
      ...(first && { file: first.file, line: first.line }),
    };
  }
  return undefined;
}

/** From the last step to the first. */
function stepsOf(computations: readonly Computation[]): Excerpt[] {
  return computations.flatMap(({ statement, span, via }) => {
    const hops = new Set(via.filter(isHop));
    for (const hop of hops) if (hops.size < MOST_HOPS) for (const next of hop.from.filter(isHop)) hops.add(next);
    const spans = [span, ...[...hops].map((hop) => hop.span)].filter((own) => own !== undefined);
    const widest = new Map(spans.toSorted((a, b) => a.end - b.end).map((own) => [own.start, own]));
    return unique(spans.map((own) => widest.get(own.start) ?? own)).map((own) => excerptOf(statement, own));
  });
}

function isHop(step: Hop['from'][number]): step is Hop {
  return 'relation' in step;
}

function onlyIn(own: readonly Excerpt[], other: readonly Excerpt[], normalise: (text: string) => string): Excerpt[] {
  const known = new Set(other.map(({ text }) => normalise(text)));
  return own.filter(({ text }) => !known.has(normalise(text)));
}

function exactly(text: string): string {
  return text.replace(/--[^\n]*|\/\*[^*]*\*\/|\s+/g, '');
}

/** Without layout, letter case, qualifiers, parentheses and the alias. Only for choosing what to show. */
function roughly(text: string): string {
  return exactly(text.replace(/\sas\s+[\w$`"]+$/i, '').replace(/\b[a-z_]\w*\./gi, ''))
    .replace(/[()]/g, '')
    .toLowerCase();
}

function joined(excerpts: readonly Excerpt[]): string | undefined {
  const texts = unique(excerpts.map(({ text }) => text));
  const more = texts.length > MOST_EXCERPTS ? [`…and ${texts.length - MOST_EXCERPTS} more`] : [];
  return texts.length > 0 ? [...texts.slice(0, MOST_EXCERPTS), ...more].join('\n') : undefined;
}

function inputsOf(column: GraphColumn | undefined): string | undefined {
  const ids = unique((column?.incoming ?? []).map(({ from, path = [] }) => [from.id, ...path].join('.'))).sort();
  return ids.length > 0 ? ids.join(', ').slice(0, LONGEST_EXCERPT) : undefined;
}
