// Feeds the scanner and the ladder mutated SQL until time is up: `node bench/fuzz-sql.mjs [SECONDS] [FOLDER_OF_SQL]`.
// It reports a crash, a hang, an impossible position, and a text whose reading slows down faster than it grows.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { fuzz } from './fuzzing.mjs';
import { CONSTRUCTS, DIALECTS, faultsOf, mutated, reader } from './reader-build.mjs';

const [seconds = '60', folder] = process.argv.slice(2);
const files = folder ? fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.sql')) : [];
const samples = [
  ...CONSTRUCTS.map(([, sql]) => sql),
  ...files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8').slice(0, 1500)),
];
const cases = fc
  .tuple(mutated(samples), fc.noBias(fc.constantFrom(...Object.values(DIALECTS))))
  .map(([text, dialect]) => ({
    text,
    label: dialect.name,
    check: (sql) => faultsOf(sql, reader.read(sql, dialect)),
  }));
fuzz(cases, seconds, { repeats: 1500, noticeMs: 40 });
