import type { Direction } from '../../pipeline/column-graph.js';
import { FORMS_OF_BE, QUESTION_WORDS } from './lexicon.js';
import { NAME, type Reading } from './reading.js';

const PARTICIPLE = /(?<!fe|ne|proce)ed$|^(built|made|driven|written|drawn|taken|sent|put)$/;
const PRONOUN = /^(it|its|they|them|their|this|that)$/;
const CONDITION = /^(if|when|whenever|once|after|before)$/;
/** Whatever the voice, what comes after `to` receives. */
const MOVES = /^(go|went|sum|flow|sen[dt]|cop[yi]|pass|carr|propagat|load|mov|fe+d|pip|funnel|writ|pull|roll)/;

const opposite = (direction: Direction): Direction => (direction === 'forward' ? 'backward' : 'forward');

/** How strongly a question looks upstream and downstream from the name in it. */
export function directionScores(reading: Reading): Record<Direction, number> {
  const scores = { backward: 0, forward: 0 };
  const verbs = (['gives', 'takes'] as const)
    .flatMap((kind) => reading.placesOf(kind).map((at) => ({ at, ...verbSense(reading.words, at, kind) })))
    .filter(({ direction }) => direction !== undefined)
    .sort((a, b) => a.distance - b.distance);
  // The verb next to the name says most; "I need to know what…" says nothing.
  for (const [rank, { direction }] of verbs.entries()) if (direction) scores[direction] += rank === 0 ? 3 : 0.4;
  for (const [concept, direction] of [
    ['upstream', 'backward'],
    ['downstream', 'forward'],
  ] as const) {
    const [at] = reading.placesOf(concept);
    if (at !== undefined)
      scores[isTurned(reading.words, at) ? opposite(direction) : direction] += /stream|ward/.test(
        reading.words[at] ?? '',
      )
        ? 5
        : 4;
  }
  if (reading.has('dependencies'))
    scores[reading.says(/\b(dep\w+ (up)?on @|reverse|as a dep)/) ? 'forward' : 'backward'] += 4;
  if (reading.has('formula')) scores.backward += 3;
  if (reading.says(/\b(impacts?|effects?) (of|analysis|assessment|for|if)\b|^(impact @|@ impact)$/))
    scores.forward += 5;
  if (reading.says(/\b(effect|impact|influence|bearing) on (the )?@/) && reading.mentions.length === 1)
    scores.backward += 5;
  if (reading.says(/\bhow (is|are|was) (the )?@ (\w+ )?\w+ed$/) && scores.forward === 0) scores.backward += 2.5;
  if (reading.has('change') && !reading.says(/\bwhy\b|\b(cause|make)s? (the )?@ (to )?change/)) scores.forward += 3.5;
  if (reading.says(/\b(what|which) (numbers|metrics|figures|totals|reports|dashboards) (include|contain|have)\b/))
    scores.forward += 3;
  if (reading.has('faulty')) scores[reading.says(/\b(if|when|else|suppose)\b/) ? 'forward' : 'backward'] += 2.5;
  if (reading.says(/\bwhere\b.*(@|\b(it|that|this)\b).* from$|^@ from( where)?$|\bwhere .*\bget @/))
    scores.backward += 3;
  if (reading.says(/\bhow (\w+ )?(we|you|i|they) (get|got)( to| at)? (the |that )?@/)) scores.backward += 3;
  if (reading.says(/\b(happens? to @|(after|uses? of|done with|do with) @)/)) scores.forward += 3.5;
  if (reading.says(/@.* (back|up)$/) && reading.has('lineage')) scores.backward += 3;
  if (reading.says(/@.* down$/) || (reading.has('lineage') && reading.says(/\bthrough\b|\bthe end$/)))
    scores.forward += 3;
  if (
    reading.says(
      /\b(before|prior to|leads? up to) (the )?@|^why (is|does|did|are) (the )?@|\bhow (do|did) we \w+ (the )?@$/,
    )
  )
    scores.backward += 2.5;
  if (reading.says(/\b(if|when|suppose) (the |we |i |someone )?(\w+ )?(the )?@/) && scores.backward === 0)
    scores.forward += 2.2;
  if (reading.has('lineage')) scores[scores.forward > scores.backward ? 'forward' : 'backward'] += 2.5;
  return scores;
}

/** "What is X upstream of?" and "what has X as an input?" look the other way from their noun. */
function isTurned(words: readonly string[], at: number): boolean {
  const after = words.slice(at + 1).filter((word) => word !== '?');
  const isStranded =
    /^(of|for|to|from)$/.test(after[0] ?? '') && !after.includes(NAME) && !after.some((word) => PRONOUN.test(word));
  return (
    words.slice(0, at).includes(NAME) &&
    ((isStranded && words[at] !== 'back') || words.slice(Math.max(0, at - 2), at).includes('as'))
  );
}

/** Which way a verb looks from the name, by the name's role, the voice and the preposition. */
function verbSense(
  words: readonly string[],
  at: number,
  kind: 'gives' | 'takes',
): { direction?: Direction; distance: number } {
  const verb = words[at] ?? '';
  const first = words.indexOf(NAME);
  const isName = (word: string, place: number): boolean => word === NAME || (place > first && PRONOUN.test(word));
  const before = words.findLastIndex((word, place) => place < at && isName(word, place));
  const after = words.findIndex((word, place) => place > at && isName(word, place));
  const lead = words.slice(before + 1, at);
  const isSubject = before >= 0 && !lead.some((word) => QUESTION_WORDS.has(word));
  const tail = words.slice(at + 1, isSubject || after < 0 ? at + 4 : after);
  const isNoun = /^(the|a|an|its|of|any)$/.test(words[at - 1] ?? '') || (tail[0] === 'of' && !PARTICIPLE.test(verb));
  const isHolding = /^comes?$/.test(verb) && tail[0] === 'with';
  const isOtherClause = !isSubject && tail.some((word) => CONDITION.test(word) || QUESTION_WORDS.has(word));
  // "I need to know" and "what can I use" speak of the asker, not of the data.
  const isWish =
    /^(need|use|select|query|pull|look)$/.test(verb) &&
    (words[at - 1] === 'i' || (verb === 'need' && words[at - 1] === 'we'));
  if (first < 0 || isNoun || isOtherClause || isWish || isHolding || /^sources?$/.test(verb))
    return { distance: Infinity };

  const isPassive =
    PARTICIPLE.test(verb) ||
    (/^(read|set|hit)$/.test(verb) && (tail[0] === 'by' || words.slice(0, at).some((word) => FORMS_OF_BE.has(word))));
  const isPast = isPassive && !isSubject && tail.length === 0 && after >= 0;
  let subjectGives = (kind === 'gives') !== (isPassive && !isPast);
  if (tail.includes('from') || (/^buil/.test(verb) && /^(on|off|upon)$/.test(tail[0] ?? ''))) subjectGives = false;
  else if (MOVES.test(verb) && tail.some((word) => word === 'to' || word === 'into')) subjectGives = true;
  // In "what do we build from X" and "what can be made using X", X is the material.
  if (!isSubject && kind === 'gives' && /^(using|with|off|of)$/.test(tail.at(-1) ?? '')) subjectGives = false;
  const distance = isSubject ? at - before - 0.5 : after < 0 ? words.length : after - at;
  return { direction: isSubject === subjectGives ? 'forward' : 'backward', distance };
}
