import { describe, expect, it } from 'vitest';
import type { DialectName } from '../../src/sql/dialect.js';
import { read } from '../support/read.js';

const first = (sql: string, dialect?: DialectName): any => read(sql, dialect).statements[0];
const textsOf = (parts: any[]) =>
  parts.map(({ comments = [] }) => comments.map(({ text }: any) => text.trim()).join('|'));

describe('the comments of select items', () => {
  it.each([
    ['after the comma', 'select a, -- A\n b -- B\nfrom t', ['A', 'B']],
    ['before the comma', 'select a /* A */, b /* B */ from t', ['A', 'B']],
    ['with leading commas', 'select a -- A\n , b as c -- B\nfrom t', ['A', 'B']],
    ['alone above', 'select\n -- A\n -- more\n a,\n /* B */\n b from t', ['A|more', 'B']],
    ['above a leading comma', 'select a\n -- B\n , b from t', ['', 'B']],
    ['after a leading comma', 'select a\n , -- B\n b from t', ['', 'B']],
    ['just before', 'select /* A */ a, /* B */ b from t', ['A', 'B']],
    ['with Windows line ends', 'select\r\n -- A\r\n a, -- also\r\n b from t', ['A|also', '']],
    ['as a mark inside', 'select case -- [pii]\n when a then b -- why\n end as c, d from t', ['[pii]', '']],
    ['never across a blank line', 'select a,\n -- heading\n\n b from t', ['', '']],
    ['never from a hint or a later clause', 'select /*+ hint */ a, b\nfrom t -- T\n', ['', '']],
    ["never from a subquery's items", 'select (select x -- [pii]\n from u) as a, b from t', ['', '']],
  ])('%s', (_, sql, expected) => expect(textsOf(first(sql).tree.body.items)).toEqual(expected));

  it('reach those of a CTE, and of a routine', () => {
    expect(textsOf(first('with c as (select a -- A\n from t) select 1').tree.ctes[0].query.body.items)).toEqual(['A']);
    const sql = 'do $$ begin create table r as select a -- A\n from t; end $$';
    const [item] = first(sql, 'postgres').tree.query.body.items;
    expect(item.comments).toEqual([{ text: ' A', start: sql.indexOf('--') }]);
  });
});

describe('the comments of definitions', () => {
  it('belong to the columns of a CREATE', () => {
    const sql = `-- T\ncreate table t (\n -- A\n a int,\n b int comment 'B', -- more\n c int options (description = 'C'),\n d int); -- D`;
    const { tree, comments } = first(sql);
    expect(textsOf(tree.columns)).toEqual(['A', 'more|B', 'C', 'D']);
    expect(textsOf([{ comments }])).toEqual(['T']);
  });

  it('belong to the columns of an ALTER, and to assignments', () => {
    const { actions } = first('alter table t\n add column a int, -- A\n -- B\n add b int').tree;
    expect(textsOf(actions.map(({ column }: any) => column))).toEqual(['A', 'B']);
    expect(textsOf(first('update t set a = 1, -- A\n b = 2').tree.assignments)).toEqual(['A', '']);
  });

  it('come from COMMENT', () => {
    expect(first(`comment on column s.t."A" is 'it''s' ' so'`, 'postgres').tree).toMatchObject({
      table: ['s', 't'],
      column: 'A',
      comment: { text: "it's so" },
    });
    expect(textsOf([first(`create view v comment = 'V' as select 1`, 'snowflake').tree])).toEqual(['V']);
  });

  it('are all listed, whatever they belong to', () => {
    expect(read('/* a */ select 1; -- b\ngrant x; # c', 'mysql').comments.map(({ text }) => text)).toEqual([
      ' a ',
      ' b',
      ' c',
    ]);
  });
});
