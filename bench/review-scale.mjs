// CPU time of reviews that are wide or deep, each at two sizes to show how it grows. Run `npm run bundle` first.
import { review } from '../dist/index.js';

const range = (count) => Array.from({ length: count }, (_, index) => index);
const SOURCE = 'CREATE TABLE s.p (id int, nick text /* [pii] */);';
const first = (list) => `CREATE TABLE s.t0 AS SELECT ${list} FROM s.p;`;
const chain = (count, list) => range(count).map((n) => `CREATE TABLE s.t${n + 1} AS SELECT ${list} FROM s.t${n};`);
const wide = (count, item) => [first(range(count).map(item)), ...chain(1, '*')];

/** Each gives the statements of base and of head. */
const CHANGES = {
  'wide: every column leaks': (n) => [wide(n, (i) => `id + ${i} AS c${i}`), wide(n, (i) => `nick || ${i} AS c${i}`)],
  'wide: every column is renamed': (n) => [wide(n, (i) => `id + ${i} AS c${i}`), wide(n, (i) => `id + ${i} AS d${i}`)],
  'deep: a leak at the top': (n) => ['id AS v', 'nick AS v'].map((list) => [first(list), ...chain(n, 'v')]),
  'deep: a column goes down every star': (n) => ['id, nick', 'id'].map((list) => [first(list), ...chain(n, '*')]),
  'deep: every mark is removed': (n) => [
    [first('id + 1 AS v'), ...chain(n, 'lower(v) AS v /* [pii] */')],
    [first('id + 2 AS v'), ...chain(n, 'lower(v) AS v')],
  ],
};

for (const [name, change] of Object.entries(CHANGES)) {
  for (const size of [1250, 5000]) {
    const [baseFiles, headFiles] = change(size).map((statements) => ({ 'a.sql': SOURCE + statements.join('\n') }));
    const start = process.cpuUsage();
    const { verdict } = await review({ baseFiles, headFiles, dialect: 'postgres' });
    const { user, system } = process.cpuUsage(start);
    console.log(`${name}, ${size}: ${verdict}, ${((user + system) / 1e6).toFixed(1)} s`);
  }
}
