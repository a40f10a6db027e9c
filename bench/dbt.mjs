// Compares our column edges from a dbt project's raw files with our edges from the SQL that dbt compiled for it:
//
//   node bench/dbt.mjs CHECKOUT MANIFEST [--differences]
//
// CHECKOUT is as git has it, with no packages installed. MANIFEST is target/manifest.json after a `dbt build` of a copy.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import { lineageGuard, measure } from './measure.mjs';

const [checkout, manifestFile, listDifferences] = process.argv.slice(2);
if (!manifestFile) throw new Error('Usage: bench/dbt.mjs CHECKOUT MANIFEST [--differences]');
const manifest = JSON.parse(fs.readFileSync(manifestFile, 'utf8'));
const dialect = manifest.metadata.adapter_type;

function lineageOf(folder) {
  const { stdout, failure, ...cost } = measure(lineageGuard('lineage', '-d', dialect, '-f', 'json'), { cwd: folder });
  if (failure) throw new Error(failure);
  return { document: JSON.parse(stdout), cost };
}

const nodes = Object.values(manifest.nodes);
const isBuilt = (node) =>
  ['model', 'snapshot'].includes(node.resource_type) && node.config.materialized !== 'ephemeral';
const built = nodes.filter((node) => isBuilt(node) && node.compiled_code && node.language === 'sql');
const idOf = (node) =>
  (node.source_name
    ? `${node.source_name}.${node.name}`
    : node.name + (node.version ? `_v${node.version}` : '')
  ).toLowerCase();
const spelling = (node) => node.relation_name.replace(/["`]/g, '').toLowerCase();
const ids = new Map(
  [...Object.values(manifest.sources), ...nodes]
    .filter((node) => node.relation_name)
    .map((node) => [spelling(node), idOf(node)]),
);

/** The compiled project as plain SQL: a `CREATE TABLE` for each seed, model and snapshot. */
function writeCompiled(folder) {
  for (const node of built)
    fs.writeFileSync(
      path.join(folder, `${idOf(node)}.sql`),
      `create table ${node.relation_name} as\n${node.compiled_code}\n`,
    );
  for (const node of nodes.filter(({ resource_type }) => resource_type === 'seed')) {
    const [header] = parse(fs.readFileSync(path.join(node.root_path, node.original_file_path)), {
      to: 1,
      bom: true,
      trim: true,
    });
    const columns = header.map((name) => `"${name.toLowerCase()}" text`).join(', ');
    fs.writeFileSync(path.join(folder, `${idOf(node)}.sql`), `create table ${node.relation_name} (${columns});\n`);
  }
}

/** Edges into what dbt built. It inlines ephemerals, so ours are followed through them; it adds a snapshot's own columns later. */
function edgesOf(document, rename) {
  const targets = new Map(built.map((node) => [idOf(node), node]));
  const ephemerals = new Set(nodes.filter((node) => node.config.materialized === 'ephemeral').map(idOf));
  const columns = new Map(
    document.columns.map(({ id, table, name }) => [
      id,
      { table: rename(table.toLowerCase()), name: name.toLowerCase() },
    ]),
  );
  const incoming = new Map();
  for (const { from, to } of document.edges) incoming.set(to, [...(incoming.get(to) ?? []), from]);
  const origins = (id) =>
    ephemerals.has(columns.get(id).table) ? (incoming.get(id) ?? []).flatMap(origins) : [columns.get(id)];
  const edges = new Set();
  for (const [id, sources] of incoming) {
    const { table, name } = columns.get(id);
    if (!targets.has(table) || (targets.get(table).resource_type === 'snapshot' && name.startsWith('dbt_'))) continue;
    for (const from of sources.flatMap(origins)) edges.add(`${from.table}.${from.name} > ${table}.${name}`);
  }
  return edges;
}

function statusesOf({ statements }) {
  const counts = {};
  for (const { status } of statements) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'compiled-'));
try {
  writeCompiled(folder);
  const [raw, compiled] = [lineageOf(checkout), lineageOf(folder)];
  const [ours, theirs] = [edgesOf(raw.document, (id) => id), edgesOf(compiled.document, (id) => ids.get(id) ?? id)];
  const [missed, extra] = [
    [...theirs].filter((edge) => !ours.has(edge)),
    [...ours].filter((edge) => !theirs.has(edge)),
  ];
  if (listDifferences)
    console.log([...missed.map((edge) => `missed ${edge}`), ...extra.map((edge) => `extra ${edge}`)].join('\n'));
  const percent = (wrong, all) => `${(100 * (1 - wrong.length / all.size)).toFixed(2)}%`;
  console.log({
    models: built.length,
    edges: theirs.size,
    missed: missed.length,
    extra: extra.length,
    recall: percent(missed, theirs),
    precision: percent(extra, ours),
    raw: { ...raw.cost, ...statusesOf(raw.document) },
    compiled: statusesOf(compiled.document),
  });
} finally {
  fs.rmSync(folder, { recursive: true });
}
