import { edgesOf, graphOf } from '../support/graph.js';

export const DDL = `
create table raw.users (
  id int,
  plan text,
  email text -- [pii: true]
);
create table raw.orders (order_id int, id int, total int, plan text);`;

export const PANDAS =
  'import pandas as pd, numpy as np, hashlib, os\nusers = pd.read_sql_table("users", con, schema="raw")\n';
export const SPARK =
  'from pyspark.sql import functions as F, Window\nusers = spark.table("raw.users")\norders = spark.read.table("raw.orders")\n';

/** Each written column with its sources, as `out.a < users.a users.b`, and any warnings and errors. */
export async function flowsOf(files: string | Record<string, string>) {
  const graph = await graphOf(
    { 'ddl.sql': DDL, ...(typeof files === 'string' ? { 'job.py': files } : files) },
    { dialect: 'postgres' },
  );
  const sources = new Map<string, string[]>();
  for (const edge of edgesOf(graph)) {
    const [from, to] = edge.replaceAll('raw.', '').split(' > ') as [string, string];
    sources.set(to, [...(sources.get(to) ?? []), from]);
  }
  const issues = graph.issues.filter(({ severity }) => severity !== 'info').map(({ code }) => `! ${code}`);
  return [...[...sources].map(([to, from]) => `${to} < ${from.join(' ')}`).sort(), ...issues].join('; ');
}
