// Generated projects, each of which grows in one direction.
import fs from 'node:fs';
import path from 'node:path';

const SOURCE = 'create table t0 (id int, amount int,\n email text -- [pii: true]\n)';
const range = (size) => Array.from({ length: size }, (_, at) => at);
const step = (from) => `select id, amount + 1 as amount, lower(email) as email from ${from} where id > 0`;

/** Each gives the SQL of about `size` files, or of a few files with that many columns or CTEs. */
export const SHAPES = {
  columns: (size) => [
    `create table t1 as select ${range(size).map((at) => `amount + ${at} as c${at}`)} from t0`,
    `create table t2 as select ${range(size).map((at) => `a.c${at} + b.c${at} as c${at}`)} from t1 a join t1 b using (c0)`,
    'create table t3 as select * from t2',
  ],
  ctes: (size) => [
    `create table t1 as with c0 as (${step('t0')}), ${range(size).map((at) => `c${at + 1} as (${step(`c${at}`)})`)}
     select * from c${size}`,
  ],
  'cte-diamonds': (size) => [
    `create table t1 as with c0 as (${step('t0')}), ${range(size).map(
      (at) =>
        `c${at + 1} as (select id, l.amount + r.amount as amount, l.email from c${at} l join c${at} r using (id))`,
    )} select * from c${size}`,
  ],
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

export function writeProject(folder, shape, size) {
  fs.mkdirSync(folder, { recursive: true });
  // Readers sort before what they read, which is the hard order.
  for (const [at, sql] of [SOURCE, ...SHAPES[shape](size)].reverse().entries()) {
    fs.writeFileSync(path.join(folder, `q${at}.sql`), sql);
  }
  return folder;
}
