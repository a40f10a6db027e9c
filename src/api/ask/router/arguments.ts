import { unique } from '../../../graph/collections.js';
import type { DocumentColumn, DocumentTable } from '../../../graph/document-model.js';
import type { ToolName } from '../model.js';
import { bestOf } from '../name-index.js';
import { Ambiguity, type Named } from '../subject.js';
import { pathBetween } from '../tools/trace.js';
import { isFiller } from './lexicon.js';
import { isKnown, isWhole, type Mention, startOf } from './mentions.js';
import { NAME, type Reading } from './reading.js';
import { endsOf, kindOf } from './scores.js';

const MOST_PAIRS = 400;

/** What a question gives each tool; nothing when it lacks a name that the tool needs. A name that fits several throws. */
export const ARGUMENTS: Record<ToolName, (reading: Reading) => object | undefined> = {
  trace_backward: subjectOf,
  trace_forward: subjectOf,
  what_breaks: subjectOf,
  get_lineage_path: pathOf,
  get_table_schema: tableOf,
  explain_query: (reading) => (reading.sql === undefined ? tableOf(reading) : { sql: reading.sql }),
  generate_sql: ({ question }) => ({ question }),
  review_changes: ({ ref }) => ({ base: ref }),
  search_columns: searchOf,
  get_execution_order: (reading) =>
    reading.mentions.some(({ tables }) => tables.whole.length > 0) ? tableOf(reading) : {},
  list_tables(reading) {
    const kind = reading.has('upstream') ? 'source' : reading.has('final') ? 'final' : undefined;
    const pattern =
      reading.mentions.find((mention) => mention.tables.part.length > 0) ??
      (reading.has('naming') ? reading.topic.at(-1) : undefined);
    return { kind, pattern: pattern?.text };
  },
  find_pii_columns(reading) {
    // "Customer data" and "personal details such as emails" do not narrow the question.
    const mention = reading.mentions.find((found) => {
      const isScope = /^(in|is|does|of|inside|for|on|within)$/.test(
        reading.words.slice(0, startOf(found)).findLast((word) => word !== 'the') ?? 'in',
      );
      const isTopic =
        /^(data|info\w*|details|personal|pii)$/.test(reading.words[(found.places.at(-1) ?? 0) + 1] ?? '') &&
        !found.tables.literal &&
        !found.columns.literal;
      return found.weight > 3 || (isScope && !isTopic && isKnown(found));
    });
    if (!mention) return {};
    const found = candidatesOf(mention, reading);
    if (found.length < 2) return nameOf(mention, reading);
    return {
      [kindOf(mention, reading)]:
        kindOf(mention, reading) === 'column'
          ? (unique(mention.columns.whole.map(({ name }) => name))[0] ?? mention.text)
          : mention.text,
    };
  },
  get_owners(reading) {
    const [mention] = reading.mentions;
    const { owner } = reading;
    if (
      owner !== undefined &&
      (!mention || !isWhole(mention) || owner.toLowerCase().includes(mention.text.toLowerCase()))
    )
      return { owner };
    return mention ? nameOf(mention, reading) : {};
  },
};

function candidatesOf(mention: Mention, reading: Reading): readonly (DocumentTable | DocumentColumn)[] {
  return kindOf(mention, reading) === 'table' ? bestOf(mention.tables) : bestOf(mention.columns);
}

/** A name that fits nothing is passed on as typed, for the tool to say what is near. */
function theOne({ text }: Mention, ids: readonly string[]): string {
  if (ids.length > 1) throw new Ambiguity(text, ids);
  return ids[0] ?? text;
}

function nameOf(mention: Mention, reading: Reading): Named {
  return {
    [kindOf(mention, reading)]: theOne(
      mention,
      candidatesOf(mention, reading).map(({ id }) => id),
    ),
  };
}

function subjectOf(reading: Reading): Named | undefined {
  const [mention] = reading.mentions;
  return mention && nameOf(mention, reading);
}

function tableOf({ mentions }: Reading): Named | undefined {
  const mention = mentions.find(({ tables }) => bestOf(tables).length > 0) ?? mentions[0];
  if (!mention) return undefined;
  const ids = bestOf(mention.tables).map(({ id }) => id);
  return { table: theOne(mention, ids.length > 0 ? ids : unique(bestOf(mention.columns).map(({ table }) => table))) };
}

/** Of the things that two names may mean, those that are joined. The upstream one comes first. */
function pathOf(reading: Reading): object | undefined {
  const [first, second] = endsOf(reading).toSorted((a, b) => startOf(a) - startOf(b));
  if (!first || !second) return undefined;
  const endsFor = (mention: Mention): { id: string; column?: DocumentColumn }[] =>
    candidatesOf(mention, reading).map(({ id }) => ({ id, column: reading.lineage.columns.get(id) }));
  const [firsts, seconds] = [endsFor(first), endsFor(second)];
  const pairs =
    firsts.length * seconds.length > MOST_PAIRS ? [] : firsts.flatMap((a) => seconds.map((b) => [a, b] as const));
  const ahead = pairs.filter(([a, b]) => pathBetween(reading.lineage, a, b).length > 0);
  const joined = ahead.length > 0 ? ahead : pairs.filter(([a, b]) => pathBetween(reading.lineage, b, a).length > 0);
  const idsAt = (side: 0 | 1): string[] =>
    unique((joined.length > 0 ? joined.map((pair) => pair[side]) : side === 0 ? firsts : seconds).map(({ id }) => id));
  const [one, other] = [theOne(first, idsAt(0)), theOne(second, idsAt(1))];
  const isTurned = ahead.length === 0 && joined.length > 0 && !reading.says(/^(does|is|do|can) /);
  const readsBack =
    reading.says(/@ .*\b(from|on|uses?|downstream of) (the )?@$/) &&
    !reading.says(/@ .*\b(to|into) (the )?@/) &&
    ahead.length === 0;
  return isTurned || readsBack ? { from: other, to: one } : { from: one, to: other };
}

function searchOf(reading: Reading): object {
  const { tokens, mentions } = reading;
  const after = (place: number | undefined): string | undefined =>
    place === undefined
      ? undefined
      : tokens.slice(place + 1).find(({ word }) => !isFiller(word) && /[\p{L}\p{N}]/u.test(word))?.text;
  const [tagAt] = reading.placesOf('tag');
  if (tagAt !== undefined) return { tag: after(tagAt) ?? reading.topic.at(-1)?.text };
  const scope = mentions.find(
    (mention) => mention.tables.whole.length === 1 && reading.words[startOf(mention) - 1] === 'in',
  );
  const topic = reading.topic.filter(
    (token) => !isFiller(token.word) && !scope?.places.includes(tokens.indexOf(token)),
  );
  const [naming] = reading.placesOf('naming');
  const spelled = topic.filter(({ isName }) => isName);
  const known = topic.filter((token) => reading.words[tokens.indexOf(token)] === NAME);
  const words =
    [spelled, known, topic]
      .find((list) => list.length > 0)
      ?.map(({ text }) => text)
      .join(' ') ?? after(naming);
  const start = reading.says(/\b(end\w* (with|in)|suffix)/) ? '*' : '';
  const end = reading.says(/\b((start|begin)\w* with|prefix)/) ? '*' : '';
  return { pattern: words && `${start}${words}${end}`, table: scope?.tables.whole[0]?.id };
}
