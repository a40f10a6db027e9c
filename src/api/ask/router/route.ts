import type { Lineage } from '../lineage.js';
import type { ToolName } from '../model.js';
import { Ambiguity } from '../subject.js';
import { ARGUMENTS } from './arguments.js';
import { isFiller, QUESTION_WORDS } from './lexicon.js';
import { isWhole } from './mentions.js';
import { Reading } from './reading.js';
import { endsOf, kindOf, scoreTools } from './scores.js';
import type { Token } from './tokens.js';

export interface Route {
  readonly tool: ToolName;
  /** Absent when a name is ambiguous, or missing. */
  readonly args?: object;
  readonly ambiguity?: Ambiguity;
  /** No words said what is wanted; it rests on the names alone, so a model may know better. */
  readonly isGuess?: boolean;
}

const LEAST_SCORE = 2;
const MOST_REREADINGS = 4;

/** The tool that a question asks for, by rules alone. */
export function routeQuestion(question: string, lineage: Lineage): Route | undefined {
  const reading = new Reading(question, lineage);
  const [[tool, score] = []] = scoreTools(reading);
  return tool && score !== undefined && score >= LEAST_SCORE ? routeTo(tool, reading) : guessAt(reading);
}

/** Fills a tool's arguments from a question. */
export function routeTo(tool: ToolName, reading: Reading): Route {
  try {
    return { tool, args: ARGUMENTS[tool](reading) };
  } catch (error) {
    if (error instanceof Ambiguity) return { tool, ambiguity: error };
    throw error;
  }
}

function guessAt(reading: Reading): Route | undefined {
  const tool = toolForNames(reading);
  const route = tool ? routeTo(tool, reading) : unknownSubject(reading);
  return route && { ...route, isGuess: true };
}

/** What there is to say of the names: a source only leads on, and a final column only leads back. */
function toolForNames(reading: Reading): ToolName | undefined {
  const [mention] = reading.mentions;
  if (!mention || !isWhole(mention) || mention.weight < 3) return undefined;
  if (endsOf(reading).filter(isWhole).length === 2) return 'get_lineage_path';
  if (kindOf(mention, reading) === 'table') return 'get_table_schema';
  const { plainGraph } = reading.lineage.state;
  return mention.columns.whole.some(
    ({ id, expression }) => expression !== undefined || plainGraph.getIncoming(id).length > 0,
  )
    ? 'trace_backward'
    : 'trace_forward';
}

/** A question that would be clear if one of its words were a name: a strange word, or an everyday one that is also a name. */
function unknownSubject(reading: Reading): Route | undefined {
  const { lineage, tokens, topic } = reading;
  if (reading.mentions.length > 0) return undefined;
  const isName = ({ word }: Token): boolean =>
    !isFiller(word) && lineage.names.columns([word]).whole.length + lineage.names.tables([word]).whole.length > 0;
  const pronouns = topic.length === 0 ? tokens.filter(({ word }) => /^(this|that|it|something)$/.test(word)) : [];
  const candidates = [...tokens.filter(isName).reverse(), ...(topic.length === 1 ? topic : []), ...pronouns];
  for (const token of candidates.slice(0, MOST_REREADINGS)) {
    const marked = tokens.map((other) => (other === token ? `"${token.text}"` : other.text)).join(' ');
    const quoted = new Reading(marked, lineage);
    const [[tool, score = 0] = []] = scoreTools(quoted);
    const isQuestion = isName(token) || score >= 4 || quoted.words.some((word) => QUESTION_WORDS.has(word));
    if (tool && score >= 3 && isQuestion) return pronouns.includes(token) ? { tool } : routeTo(tool, quoted);
  }
  return undefined;
}
