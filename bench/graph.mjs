// node bench/graph.mjs [SHAPE SIZE]   After `npm run bundle`: how the graph's cost grows with a pipeline's size.
// Each run is a process of its own. It reads generated files, and traces PII through all of them.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const SOURCE = 'create table t0 (id int, amount int,\n email text -- [pii: true]\n)';
const range = (size) => Array.from({ length: size }, (_, at) => at);
const step = (from) => `select id, amount + 1 as amount, lower(email) as email from ${from} where id > 0`;

/** Each gives the SQL of about `size` files. */
const SHAPES = {
  depth: (size) => range(size).map((at) => `create table t${at + 1} as ${step(`t${at}`)}`),
  width: (size) => range(size).map((at) => `create table t${at + 1} as ${step('t0')}`),
  diamonds: (size) =>
    range(Math.floor(size / 3)).flatMap((at) => [
      `create table l${at} as ${step(`t${at}`)}`,
      `create table r${at} as ${step(`t${at}`)}`,
      `create table t${at + 1} as select id, l.amount + r.amount as amount, coalesce(l.email, r.email) as email
       from l${at} l join r${at} r using (id)`,
    ]),
  writers: (size) => range(size).map((at) => `insert into t0 ${step(`feed${at}`)}`),
  stars: (size) => [
    `comment on column s0.email is '[pii: true]'`,
    ...range(size).map((at) => `create table s${at + 1} as select * from s${at}`),
  ],
  'star-writers': (size) => [
    'create table report as select email from pool',
    ...range(size).map((at) => `insert into pool select * from feed${at}`),
  ],
  rebuilds: (size) => range(size).map((at) => `create or replace view v as ${step('t0')} and id < ${at}`),
  namesakes: (size) =>
    range(size).map((at) => `create temp table work as ${step('t0')}; create table s${at}.t as ${step('work')}`),
  warehouse: (size) =>
    range(size).map(
      (at) => `create table t${at + 1} as
        with own as (${step(`t${at >> 1}`)}), other as (${step(`t${Math.floor(at / 3)}`)})
        select own.id, max(own.email) as email, sum(other.amount) as amount,
          ${range(9).map((n) => `sum(case when own.amount > ${n} then other.amount end) as band${n}`)}
        from own join other on other.id = own.id group by own.id`,
    ),
};

async function measure(shape, size) {
  const { Pipeline } = await import('../dist/index.js');
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-'));
  // Readers sort before what they read, which is the hard order.
  for (const [at, sql] of [SOURCE, ...SHAPES[shape](size)].reverse().entries()) {
    fs.writeFileSync(path.join(folder, `q${at}.sql`), sql);
  }
  const before = process.cpuUsage();
  const pipeline = await Pipeline.fromProject(folder, { dialect: 'postgres' });
  pipeline.traceColumnForwardFull('t0', 'email');
  const { user, system } = process.cpuUsage(before);
  fs.rmSync(folder, { recursive: true });
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  return { seconds: Math.round((user + system) / 1e4) / 100, megabytes, edges: pipeline.edges.length };
}

const apart = (shape, size) => JSON.parse(execFileSync(process.execPath, [process.argv[1], shape, String(size)]));

const [shape, size] = process.argv.slice(2);
if (shape) console.log(JSON.stringify(await measure(shape, Number(size))));
else {
  console.log('Seconds of CPU, and peak memory');
  for (const name of Object.keys(SHAPES)) {
    const sizes = name === 'warehouse' ? [2_500, 25_000] : [1_000, 10_000];
    const [small, large] = sizes.map((files) => ({ files, ...apart(name, files) }));
    const runs = [small, large].map((run) => `${run.files} files: ${run.seconds} s, ${run.megabytes} MB`);
    console.log(`${name.padEnd(12)} ${runs.join('; ')}; ${(large.seconds / small.seconds).toFixed(1)} times the time`);
  }
}
