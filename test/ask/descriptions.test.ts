import fs from 'node:fs';
import { setImmediate as tick } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { generateDescriptions, ModelError, type ModelRequest, Pipeline } from '../../src/index.js';
import { folderOf } from '../support/folder.js';

const SQL = `
CREATE TABLE z_raw (
  price int, -- Written by a person
  qty int
);
CREATE TABLE lines AS SELECT price, qty, price * qty AS total FROM z_raw;
CREATE TABLE a_sums AS SELECT sum(total) AS revenue FROM lines WHERE qty > 0;`;

const build = (sql = SQL) => Pipeline.fromSqlString(sql);

/** Describes each column as "About NAME.", unless `react` throws. */
function model(react: (column: string) => unknown = () => undefined) {
  const prompts = new Map<string, string>();
  const complete = async ({ prompt }: ModelRequest) => {
    const column = /^Column (\w+)/m.exec(prompt)![1]!;
    prompts.set(column, prompt);
    await react(column);
    return `Description: "About ${column}."`;
  };
  return { name: 'tiny', complete, prompts };
}

const failOn = (name: string, error: Error) =>
  model((column) => {
    if (column === name) throw error;
  });

describe('generateDescriptions', () => {
  it('goes upstream first, from expression and sources, and marks what it writes', async () => {
    const [pipeline, tiny, progress] = [await build(), model(), [] as string[]];
    const result = await generateDescriptions(pipeline, {
      model: tiny,
      onProgress: (done, total) => progress.push(`${done}/${total}`),
    });
    expect([...tiny.prompts.keys()]).toEqual(['qty', 'total', 'revenue']);
    expect(tiny.prompts.get('total')).toMatch(/price \* qty[^]*Written by a person[^]*About qty\./);
    expect(tiny.prompts.get('revenue')).toMatch(/Rows.*lines.qty/);
    expect(progress).toEqual(['0/4', '1/4', '2/4', '3/4', '4/4']);
    expect(result).toMatchObject({ remaining: 0, failed: [] });
    const described = (id: string) => pipeline.toJSON().columns.find((column) => column.id === id);
    expect(described('lines.qty')).toMatchObject({
      description: 'About qty.',
      custom: { description_generated_by: 'tiny' },
    });
    expect([described('lines.price')?.description, described('lines.price')?.custom]).toEqual([
      'Written by a person',
      {},
    ]);
  });

  it('keeps to its concurrency', async () => {
    let [running, most] = [0, 0];
    const slow = model(async () => {
      most = Math.max(most, ++running);
      await tick();
      running--;
    });
    await generateDescriptions(await build('CREATE TABLE t (a int, b int, c int, d int, e int)'), {
      model: slow,
      concurrency: 2,
    });
    expect([most, slow.prompts.size]).toEqual([2, 5]);
  });

  it('goes on past an empty reply, and stops at a fault that would recur', async () => {
    const past = await generateDescriptions(await build(), {
      model: failOn('total', new ModelError('empty', 'Empty.')),
    });
    expect(past).toMatchObject({ remaining: 1, failed: [{ column: 'lines.total', message: 'Empty.' }] });
    const stopped = await generateDescriptions(await build(), {
      model: failOn('total', new ModelError('quota', 'No quota.')),
    });
    expect(stopped).toMatchObject({ remaining: 2, stopped: 'No quota.' });
  });

  it('resumes after an interruption, even from a line that was cut off', async () => {
    const store = `${folderOf()}/store.jsonl`;
    const controller = new AbortController();
    const interrupted = model((column) => column === 'total' && controller.abort());
    const first = await generateDescriptions(await build(), { model: interrupted, store, signal: controller.signal });
    expect(first).toMatchObject({ remaining: 1, stopped: 'The run was interrupted.' });
    fs.appendFileSync(store, '{"formatVersion":1,"column":"a_su');
    for (const asked of [['revenue'], []]) {
      const next = model();
      expect(await generateDescriptions(await build(), { model: next, store })).toMatchObject({ remaining: 0 });
      expect([...next.prompts.keys()]).toEqual(asked);
    }
  });

  it('asks again when the logic changes, and lets a newly written description win over the store', async () => {
    const store = `${folderOf()}/store.jsonl`;
    await generateDescriptions(await build(), { model: model(), store });
    const [pipeline, next] = [await build(SQL.replace('sum(', 'max(')), model()];
    pipeline.getColumn('z_raw', 'qty')!.description = 'Units';
    await generateDescriptions(pipeline, { model: next, store });
    expect([...next.prompts.keys()]).toEqual(['total', 'revenue']);
    expect(pipeline.getColumn('lines', 'qty')!.description).toBe('Units');
  });

  it('does not cost a union the written description that it inherits', async () => {
    const pipeline = await build(`${SQL} CREATE TABLE u AS SELECT price FROM z_raw UNION ALL SELECT qty FROM z_raw;`);
    await generateDescriptions(pipeline, { model: model() });
    expect(pipeline.getColumn('u', 'price')!.description).toBe('Written by a person');
  });

  it('marks a copy outside the chosen tables, and ends on a cycle', async () => {
    const pipeline = await build(`${SQL} UPDATE a_sums SET revenue = revenue + 1;`);
    await generateDescriptions(pipeline, { model: model(), tables: ['z_raw'] });
    expect(pipeline.getColumn('lines', 'qty')!.custom).toEqual({ description_generated_by: 'tiny' });
    expect(pipeline.getColumn('lines', 'total')!.description).toBeUndefined();
    expect(await generateDescriptions(pipeline, { model: model() })).toMatchObject({ remaining: 0 });
  });

  it('does not add to a store in UTF-16', async () => {
    const store = `${folderOf({ 's.jsonl': Buffer.from('\ufeff\n', 'utf16le') })}/s.jsonl`;
    await expect(generateDescriptions(await build(), { model: model(), store })).rejects.toThrow(/Save it as UTF-8/);
  });

  it('leaves a file alone that is no store', async () => {
    const store = `${folderOf({ 'model.sql': 'SELECT 1' })}/model.sql`;
    await expect(generateDescriptions(await build(), { model: model(), store })).rejects.toThrow(
      /model.sql:1: this is not a stored/,
    );
    expect(fs.readFileSync(store, 'utf8')).toBe('SELECT 1');
  });
});
