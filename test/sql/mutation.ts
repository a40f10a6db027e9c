import fc from 'fast-check';
import type { ParsedScript } from '../../src/sql/tree.js';

const SHARDS = [
  ...`' " \` [ ] ( ) { } $$ $a$ /* */ -- # ; , . * :: : -> |> < > @ \\ ? = \n \ngo\n \n/\n \u00a0 \0 \ud83d`.split(' '),
  ...'select from where case when end begin declare with as join on union interval struct< not in between into'
    .split(' ')
    .map((word) => ` ${word} `),
];

/** Texts made by cutting, splicing, repeating and corrupting the samples. */
export function mutated(samples: readonly string[], shards: readonly string[] = SHARDS) {
  const sample = fc.constantFrom(...samples);
  const edit = fc.record({
    how: fc.constantFrom('cut', 'delete', 'insert', 'splice', 'repeat'),
    at: fc.noBias(fc.nat(100_000)),
    length: fc.nat(40),
    shard: fc.constantFrom(...shards),
    other: sample,
  });
  return fc.tuple(fc.noBias(sample), fc.array(edit, { minLength: 1, maxLength: 4 })).map(([start, edits]) =>
    edits.reduce((text, { how, at, length, shard, other }) => {
      const [before, after] = [text.slice(0, at % (text.length + 1)), text.slice(at % (text.length + 1))];
      if (how === 'cut') return before;
      if (how === 'delete') return before + after.slice(length);
      if (how === 'insert') return before + shard + after;
      if (how === 'splice') return before + other.slice((at * 7) % (other.length + 1));
      return before + after.slice(0, length).repeat(1 + (at % 60)) + after;
    }, start),
  );
}

/** What must hold of any text's reading, however bad the SQL. */
export function faultsOf(text: string, { statements }: ParsedScript): string[] {
  return statements.flatMap(({ tree, span }) => [
    ...(span.start < 0 || span.end > text.length || span.start > span.end ? ['a span outside the text'] : []),
    ...(tree.kind === 'unread' && tree.reason.startsWith('internal error') ? [tree.reason] : []),
  ]);
}
