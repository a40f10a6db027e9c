import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { renderLineage } from '../../src/api/render.js';
import { AWKWARD_NAMES } from '../support/awkward-names.js';
import { folderOf } from '../support/folder.js';
import { inVenv } from '../support/python.js';
import { awkwardDocument, shopDocument } from '../support/shop.js';

const [shop, awkward] = [await shopDocument(), await awkwardDocument()];
const lists = ['tables', 'columns', 'edges', 'rowEdges', 'statements'];
/** Both in one document, since each consumer takes seconds to start. */
const both = { ...shop, ...Object.fromEntries(lists.map((list) => [list, [...shop[list], ...awkward[list]]])) };

async function readWith(script: string, text: string) {
  const file = path.join(folderOf({ 'export.json': text }), 'export.json');
  return JSON.parse(await inVenv('python', [path.join('test/services', script), file]));
}

it('dbt parses the schema without a warning, and finds the metadata in it', async () => {
  const schema = await renderLineage(both, 'dbt');
  const project = folderOf({
    'dbt_project.yml': 'name: shop\nprofile: shop\n',
    'profiles.yml': 'shop: { target: dev, outputs: { dev: { type: duckdb } } }\n',
    'models/schema.yml': schema,
    ...Object.fromEntries(parse(schema).models.map(({ name }) => [`models/${name}.sql`, 'select 1'])),
  });
  await inVenv('dbt', ['--warn-error', 'parse', '--profiles-dir', '.'], project);

  const { nodes, sources } = JSON.parse(fs.readFileSync(path.join(project, 'target/manifest.json'), 'utf8'));
  expect(nodes['model.shop.spend'].columns.email).toMatchObject({
    description: 'Where we write to',
    config: { meta: { pii: true, owner: 'crm' }, tags: ['contact'] },
  });
  expect(sources['source.shop.raw.orders'].description).toBe('One row an order');
  const descriptions = Object.values<any>(nodes).flatMap(({ columns }) =>
    Object.values<any>(columns).map((one) => one.description),
  );
  expect(descriptions).toEqual(expect.arrayContaining(['{ % if x %}{ # y', '"]; click n0 %% { { x }}']));
});

it("DataHub's package validates the proposals, and finds the lineage and PII in them", async () => {
  const { edges, pii } = await readWith('read_datahub.py', await renderLineage(both, 'datahub'));
  expect(edges).toEqual(
    expect.arrayContaining(['raw.users.email > stg.users.token', 'raw.orders.amount > mart.spend.total']),
  );
  expect(edges.filter((edge) => edge.includes('> copies.'))).toHaveLength(AWKWARD_NAMES.length);
  expect(pii).toContain('mart.spend.email');
  expect(pii).not.toContain('mart.spend.total');
});

describe('OpenLineage', () => {
  it('has facets that the official client accepts', async () => {
    const facets = await readWith('read_openlineage.py', await renderLineage(both, 'openlineage'));
    expect(facets).toEqual(['columnLineage', 'documentation', 'ownership', 'schema', 'tags']);
  });

  /** The official clients ship only code generated from the schemas. This crate ships the files, and is never built. */
  function publishedSchemas() {
    const [crate, version] = ['datafusion-openlineage', '0.0.12'];
    execFileSync('cargo', ['info', '--quiet', `${crate}@${version}`], { stdio: 'pipe' });
    const registries = path.join(process.env.CARGO_HOME ?? path.join(os.homedir(), '.cargo'), 'registry/src');
    const folder = fs
      .readdirSync(registries)
      .map((registry) => path.join(registries, registry, `${crate}-${version}`, 'tests/schemas/openlineage'))
      .find((one) => fs.existsSync(one))!;
    const files = fs
      .readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.json'));
    return files.map((file) => JSON.parse(fs.readFileSync(path.join(folder, file), 'utf8')));
  }

  it.runIf(spawnSync('cargo', ['info', '--help']).status === 0)('is valid against its JSON Schema', async () => {
    const ajv = addFormats(new Ajv2020({ strict: false, schemas: publishedSchemas() }));
    const errorsIn = (url: string, value: unknown) => (ajv.validate(url, value) ? [] : ajv.errors);
    const events = JSON.parse(await renderLineage(both, 'openlineage'));
    expect(events).toHaveLength(AWKWARD_NAMES.length + 2);
    for (const event of events) {
      expect(errorsIn(event.schemaURL, event)).toEqual([]);
      const { columnLineage, schema } = event.outputs[0].facets;
      for (const facet of [columnLineage, schema, ...Object.values(event.job.facets)]) {
        expect(errorsIn(facet._schemaURL, facet)).toEqual([]);
      }
      expect(errorsIn(columnLineage._schemaURL, { ...columnLineage, fields: { a: {} } })).not.toEqual([]);
    }
  });
});
