import fs from 'node:fs';
import { Ajv } from 'ajv';
import formats from 'ajv-formats';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import * as z from 'zod/mini';
import { parseConfig } from '../../src/project/config/parse.js';
import { configSchema, KEYS } from '../../src/project/config/schema.js';

const schema = z.toJSONSchema(configSchema, { target: 'draft-7' });
const validate = formats.default(new Ajv()).compile(schema);
const manual = fs.readFileSync('docs/config.md', 'utf8');

test('the published schema is that of the code (`vitest -u` writes it)', async () => {
  await expect(`${JSON.stringify(schema, undefined, 2)}\n`).toMatchFileSnapshot('../../schemas/config.schema.json');
});

test.each(['pii: { alow: [] }', 'dialect: sql', 'include: sql', 'pii: { waivers: [{ column: a.b }] }'])(
  'an editor refuses %s, as the command does',
  (text) => {
    expect(validate(parse(text))).toBe(false);
    expect(() => parseConfig(text)).toThrow('lineage-guard.yml:1');
  },
);

test("the manual's example is valid, and the manual names every key", () => {
  const example = /```yaml\n(.*?)```/s.exec(manual)![1]!;
  expect(validate(parse(example))).toBe(true);
  expect(parseConfig(example).config.pii.waivers).toHaveLength(1);
  for (const key of [...KEYS.values()].flat()) expect(manual).toMatch(new RegExp(`[\`.]${key}\``));
});
