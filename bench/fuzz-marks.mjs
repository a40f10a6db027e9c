// Feeds the mark parser mutated comments until time is up: `node bench/fuzz-marks.mjs [SECONDS]`.
// It reports a crash, a mark that is lost or made up, and a comment whose reading slows down faster than it grows.
import { fuzz } from './fuzzing.mjs';
import { mutated, parseMark } from './reader-build.mjs';

const SAMPLES = [
  'Where we write [pii: true, owner: crm team, tags: contact eu, kept: 30 days]',
  '[ PII : "false" ] [tags: a, b, tag: c] see [https://example.com] in [0, 100]',
  "[owner: x pii: true] [is_pii: yes] ['pii'='no'] (pii) {pii: ture}",
  "noqa: L016 [pii] [__proto__: x, a.b-c: 'd']",
];
const SHARDS = [
  ...'[](){}:=,"\' \t\n\u00a0\u2028\0',
  '\ud83d',
  'pii',
  'true',
  'false',
  'tags:',
  'owner:',
  '//',
  ', a:',
];

function check(text) {
  const { mark, fault } = parseMark(text);
  return [
    parseMark(`${text} [pii: true]`).mark?.pii !== true && 'a mark after it is lost',
    parseMark(`[pii: true] ${text}`).mark?.pii !== true && 'a mark before it is lost',
    mark?.pii === false && !/\[[^[\]]*pii ?:/i.test(text.replace(/\s+/g, ' ')) && 'it clears PII with no mark',
    fault?.length > 500 && 'its message has no bound',
    mark?.tags?.includes('') && 'a tag is empty',
  ].filter(Boolean);
}

const cases = mutated(SAMPLES, SHARDS).map((text) => ({ text, label: 'mark', check }));
fuzz(cases, process.argv[2] ?? 60, { repeats: 5000, noticeMs: 25 });
