import fs from 'node:fs';
import path from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { lineageSchema, metadataSchema } from '../../src/api/pipeline/schemas.js';
import { Pipeline, UsageError } from '../../src/index.js';
import { folderOf } from '../support/folder.js';
import { ids, shop } from './shop.js';

const SAMPLE = '__fixtures__/formats/lineage-v1.json';
const readJson = (file: string) => JSON.parse(fs.readFileSync(file, 'utf8'));

/** Uses most optional keys of the document. */
async function varied() {
  const pipeline = await shop({
    stars: 'create table a as select * exclude (x) from away; create table b as select s.f as f, phone from a, other',
    history:
      'alter table b rename column f to g; alter table b drop column phone; alter table b rename to c; drop table a',
    odd: 'insert into dump select mail ))) from stage.people',
    twice: 'insert into mart.letters (address) select md5(mail) from stage.people',
  });
  pipeline.getColumn('raw.sales', 'buyer')!.pii = true;
  pipeline.tableGraph.tables.get('mart.spend')!.custom.tier = 'gold';
  return pipeline;
}

describe('a round trip', () => {
  test('keeps the whole document, parsed, as text and as a file', async () => {
    const pipeline = await varied();
    const text = JSON.stringify(pipeline);
    const folder = folderOf({ 'plain.json': text, 'windows.json': Buffer.from(`\ufeff${text}`, 'utf16le') });
    const copies = [
      Pipeline.fromJSON(pipeline.toJSON()),
      Pipeline.fromJSON(text),
      ...['plain.json', 'windows.json'].map((file) => Pipeline.fromJSONFile(path.join(folder, file))),
    ];
    for (const copy of await Promise.all(copies)) expect(copy.toJSON()).toStrictEqual(pipeline.toJSON());
  });

  test('gives a pipeline that traces, diffs and propagates as the first did', async () => {
    const first = await varied();
    const second = await Pipeline.fromJSON(await first.export('json'));
    expect(ids(second.traceColumnBackwardFull('mart.spend', 'total').nodes)).toContain('spend:paid.euros');
    expect(second.diff(await varied()).hasChanges).toBe(false);
    expect(second.getMetadata()).toEqual(first.getMetadata());
    second.getColumn('raw.sales', 'cents')!.pii = true;
    expect(ids(second.getPiiColumns())).toContain('mart.letters.total');
  });

  test('keeps keys that a later release adds', async () => {
    const later = { ...(await shop()).toJSON(), novelty: 1 };
    expect((await Pipeline.fromJSON(later)).toJSON()).toEqual(later);
  });
});

describe('the published schemas', () => {
  test.each([
    ['lineage', lineageSchema],
    ['metadata', metadataSchema],
  ])('%s.schema.json is current (update it with vitest -u)', async (name, schema) => {
    const json = JSON.stringify(z.toJSONSchema(schema, { io: 'input' }), undefined, 2);
    await expect(`${json}\n`).toMatchFileSnapshot(`../../schemas/${name}.schema.json`);
  });

  test('accept what is written, and describe every key of it', async () => {
    const pipeline = await varied();
    const ajv = new Ajv2020();
    const faults = (name: string, value: unknown) =>
      ajv.validate(readJson(`schemas/${name}.schema.json`), value) ? [] : ajv.errors;
    expect(faults('lineage', pipeline.toJSON())).toEqual([]);
    expect(faults('lineage', readJson(SAMPLE))).toEqual([]);
    expect(faults('metadata', pipeline.getMetadata())).toEqual([]);
    expect(faults('lineage', { ...pipeline.toJSON(), edges: [{ from: 1 }] })).not.toEqual([]);
    expect(lineageSchema.parse(pipeline.toJSON())).toEqual(pipeline.toJSON());
  });
});

// These files are never regenerated: they stand for what users have stored.
test('the kept samples of version 1 still load', async () => {
  const pipeline = await Pipeline.fromJSONFile(SAMPLE);
  expect(pipeline.toJSON()).toEqual(readJson(SAMPLE));
  expect(ids(pipeline.traceColumnBackward('mart.letters', 'total'))).toEqual(['raw.sales.cents']);
  expect(pipeline.applyMetadata(await Pipeline.loadMetadata('__fixtures__/formats/metadata-v1.json')).missing).toEqual(
    [],
  );
  expect(ids(pipeline.getPiiColumns())).toEqual(expect.arrayContaining(['mart.letters.address', 'mart.spend.buyer']));
});

describe('a file that cannot be used gets a clear error', () => {
  const text = fs.readFileSync(SAMPLE, 'utf8');
  const changed = (change: (document: any) => unknown) => {
    const document = JSON.parse(text);
    change(document);
    return JSON.stringify(document);
  };

  test.each([
    ['empty', '', /x\.json is empty/],
    ['cut off', text.split('\n').slice(0, 9).join('\n'), /x\.json is not valid JSON at line 9/],
    ['something else', '[1]', /x\.json is not a lineage document: it has no formatVersion/],
    ['a review', '{"formatVersion":1,"verdict":"pass"}', /or is not a lineage document/],
    ['newer', '{"formatVersion":2}', /format version 2, and this lineage-guard reads up to 1\. Upgrade/],
    [
      'a wrong type',
      changed((document) => (document.columns[2].tags = 'a')),
      /At columns\[2\]\.tags: .*expected array/,
    ],
    ['a lost column', changed((document) => document.columns.shift()), /edges\[0\] names .* not among the columns/],
    ['a repeated id', changed((document) => document.tables.push(document.tables[0])), /tables lists .* twice/],
  ])('%s', async (_, content, message) => {
    const loading = Pipeline.fromJSONFile(path.join(folderOf({ 'x.json': content }), 'x.json'));
    await expect(loading).rejects.toThrow(message);
    await expect(loading).rejects.toBeInstanceOf(UsageError);
  });
});
