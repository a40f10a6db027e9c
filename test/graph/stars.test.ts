import { describe, expect, test } from 'vitest';
import { nameColumns } from '../../src/graph/stars.js';
import { columnsOf, edgesOf, faultsOf, graphOf } from '../support/graph.js';

const CHAIN = 'create table a as select * from src; create table b as select * from a;';

describe('* over an unknown table', () => {
  test('is one edge, and a note', async () => {
    const graph = await graphOf('create table a as select * from src');
    expect(edgesOf(graph)).toEqual(['src.* > a.*']);
    expect(graph.issues).toMatchObject([{ code: 'star-over-unknown-table', severity: 'info' }]);
  });

  test('lets a named column trace back through it', async () => {
    const graph = await graphOf(`${CHAIN} create table c as select mail from b`);
    expect(edgesOf(graph)).toEqual([
      'a.* > b.*',
      'a.mail > b.mail',
      'b.mail > c.mail',
      'src.* > a.*',
      'src.mail > a.mail',
    ]);
  });

  test('carries a marked column forward, though nobody names it', async () => {
    const graph = await graphOf(`comment on column src.mail is '[pii: true]'; ${CHAIN}`);
    expect(edgesOf(graph)).toEqual(expect.arrayContaining(['src.mail > a.mail', 'a.mail > b.mail']));
  });

  test('carries the original of a marked copy to its siblings', async () => {
    const graph = await graphOf(`${CHAIN} create table c as select
      mail -- [pii: true]
      from src`);
    expect(edgesOf(graph)).toContain('a.mail > b.mail');
  });

  test('does not stand for a column that it leaves out or replaces', async () => {
    const graph = await graphOf(
      `comment on column src.mail is '[pii: true]'; comment on column src.ssn is '[pii: true]';
       create table a as select * exclude (mail) replace (null as ssn) from src`,
      { dialect: 'duckdb' },
    );
    expect(edgesOf(graph)).toEqual(['src.* > a.*']);
  });

  test('sends a marked column into a value that takes the whole row', async () => {
    const graph = await graphOf(
      `comment on column src.mail is '[pii: true]'; create table a as select to_json(s) as doc from src s`,
      { dialect: 'postgres' },
    );
    expect(edgesOf(graph)).toContain('src.mail > a.doc');
  });

  test('does not claim a column that stands beside it', async () => {
    const graph = await graphOf('create table a as select *, 1 as one from src; create table b as select one from a');
    expect(edgesOf(graph)).toEqual(['a.one > b.one', 'src.* > a.*']);
  });

  test('follows a column that is named afterwards', async () => {
    const graph = await graphOf(CHAIN);
    nameColumns(graph, ['a.mail', 'nowhere.mail']);
    expect(edgesOf(graph).filter((edge) => edge.includes('mail'))).toEqual(['a.mail > b.mail', 'src.mail > a.mail']);
  });

  test('ends in a circle of stars', async () => {
    const graph = await graphOf(
      'insert into a select * from b; insert into b select * from a; create table c as select x from a',
    );
    expect(edgesOf(graph)).toEqual(expect.arrayContaining(['a.x > b.x', 'b.x > a.x', 'a.x > c.x']));
  });
});

test('INSERT into an unknown table takes the names of the select list', async () => {
  const graph = await graphOf('insert into t select a, b + 1 as c from s');
  expect(columnsOf(graph, 't')).toEqual(['a', 'c', '*']);
});

describe('an unread statement', () => {
  const files = {
    'a.sql': 'create table users (id int, mail text, age int)',
    'b.sql': '\ninsert into dump select mail ))) ((( from users',
    'c.sql': 'create table report as select anything from dump',
  };

  test('sends the columns that it names to all of its target', async () => {
    const graph = await graphOf(files);
    expect(edgesOf(graph)).toEqual([
      'dump.* > dump.anything',
      'dump.anything > report.anything',
      'users.mail > dump.*',
    ]);
    expect(faultsOf(graph)).toEqual(['unread-statement b.sql:2']);
  });

  test('reaches every column of a target that is defined', async () => {
    const graph = await graphOf({ ...files, 'd.sql': 'create table dump (anything text)' });
    expect(edgesOf(graph)).toEqual(expect.arrayContaining(['users.mail > dump.*', 'dump.* > dump.anything']));
  });
});
