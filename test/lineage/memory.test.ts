import { expect, test } from 'vitest';
import { LineageMemory } from '../../src/lineage/memory.js';
import { ScriptVariables } from '../../src/lineage/variables.js';
import { DIALECTS } from '../../src/sql/dialects/index.js';
import { read } from '../support/read.js';

const text = 'create table o as select *, f(a) as x from t';
const parsed = read(text, 'postgres').statements[0]!;
const definition = read('create function f(v int) returns int as $$ select 1 $$ language sql', 'postgres')
  .statements[0]!;

interface Around {
  columns?: string[];
  type?: string;
  defined?: boolean;
  masks?: string[];
}

function analyse(memory: LineageMemory, { columns = ['a'], type, defined, masks = [] }: Around = {}) {
  const catalog = {
    table: () => ({ id: 't', columns, typeOf: () => type }),
    target: () => ({ id: 'o', columns: ['*'] }),
    function: () => (defined ? (definition.tree as any) : undefined),
  };
  const options = { dialect: DIALECTS.postgres, text, masks: new Set(masks) };
  return memory.analyse(parsed, catalog, options, new ScriptVariables());
}

test('the same statement over the same tables is analysed once', () => {
  const memory = new LineageMemory();
  expect(analyse(memory)).toBe(analyse(memory));
});

test.each<Around>([{ columns: ['a', 'b'] }, { type: 'struct<x int>' }, { defined: true }, { masks: ['f'] }])(
  'it is analysed again under %j',
  (around) => {
    const memory = new LineageMemory();
    const first = analyse(memory);
    const second = analyse(memory, around);
    expect(second).not.toBe(first);
    expect(second).toEqual(analyse(new LineageMemory(), around));
  },
);
