import { describe, expect, test } from 'vitest';
import type { DialectName } from '../../src/sql/dialect.js';
import { graphOf } from '../support/graph.js';
import { type PullRequest, reviewOf, summaryOf } from '../support/review.js';

const PEOPLE = 'CREATE TABLE app.people (id int, nick varchar(9) /* [pii] */, town varchar(9));\n';
const REPORT = 'CREATE VIEW out.report AS SELECT nick FROM app.people;';
const summary = async (pull: PullRequest, dialect: DialectName = 'postgres') =>
  summaryOf(await reviewOf(pull, { dialect }));

describe('a column that is dropped and added again', () => {
  const again = 'ALTER TABLE app.people DROP COLUMN nick; ALTER TABLE app.people ADD COLUMN nick boolean;';

  test('has lost its mark, while earlier copies keep theirs', async () => {
    const both = {
      'm/V1__a.sql': `${PEOPLE} CREATE TABLE app.kept AS SELECT nick FROM app.people;`,
      'm/V2__b.sql': again,
    };
    const head = `${REPORT} CREATE VIEW out.old AS SELECT nick FROM app.kept;`;
    expect(await summary({ both, head })).toMatchObject({ leaks: ['out.old.nick'] });
  });

  test('keeps the mark that a schema dump gives it', async () => {
    const both = { 'schema.sql': PEOPLE, 'm/V2__b.sql': again };
    expect(await summary({ both, head: REPORT })).toMatchObject({ leaks: ['out.report.nick'] });
  });

  test('is no way to shed a mark unseen', async () => {
    const pull = { both: { 'm/V1__a.sql': PEOPLE }, head: { 'm/V2__b.sql': again } };
    expect(await summary(pull)).toMatchObject({ verdict: 'fail', declassified: ['app.people.nick leak'] });
  });
});

describe('a column that its own script drops', () => {
  const copy = 'CREATE TABLE out.t AS SELECT * FROM app.people;';
  const drop = 'ALTER TABLE out.t DROP COLUMN nick;';

  test.each([
    ['is no destination', { head: copy + drop }, []],
    ['becomes one when the DROP goes', { base: copy + drop, head: copy }, ['out.t.nick']],
    ['is one when another file drops it', { head: { 'a.sql': copy, 'z.sql': drop } }, ['out.t.nick']],
  ])('%s', async (_, pull, leaks) => {
    expect(await summary({ both: PEOPLE, ...pull })).toMatchObject({ leaks });
  });
});

describe('breaks', () => {
  test('spare a statement that could not run on base', async () => {
    const both = 'CREATE VIEW out.v AS SELECT town, never FROM app.people;';
    const pull = { both, base: PEOPLE, head: PEOPLE.replace('town', 'region') };
    expect(await summary(pull)).toMatchObject({ broken: [], issues: ['unknown-column'] });
  });

  test('reach the readers of an outside table that a migration drops', async () => {
    const pull = { both: REPORT, head: { 'm/V2__b.sql': 'DROP TABLE app.people;' } };
    expect(await summary(pull)).toMatchObject({ broken: ['out.report'] });
  });
});

test.each([
  ['old', 'app.people', ['out.report']],
  ['new', 'app.folk', []],
])('renaming an outside table, with a reader of its %s name', async (_, name, broken) => {
  const head = { 'm/V2__b.sql': 'ALTER TABLE app.people RENAME TO folk;', 'a.sql': REPORT.replace('app.people', name) };
  expect(await summary({ base: REPORT, head })).toMatchObject({ broken });
});

describe('a dbt source', () => {
  const project = { 'dbt_project.yml': 'name: shop' };
  const model = { 'models/report.sql': "select nick from {{ source('app', 'people') }}" };
  const sources = {
    'models/app.yml': `sources: [{ name: app, tables: [{ name: people, columns: [{ name: nick, description: "Handle [pii]" }] }] }]`,
  };

  test('may be marked in a description', async () => {
    expect(await summary({ both: { ...project, ...sources }, head: model })).toMatchObject({ leaks: ['report.nick'] });
  });

  test('breaks its readers when its declaration goes', async () => {
    expect(await summary({ both: { ...project, ...model }, base: sources })).toMatchObject({ broken: ['report'] });
  });

  test('that was never declared breaks nothing', async () => {
    const base = { 'models/report.sql': 'select nick from app.people' };
    expect(await summary({ both: project, base, head: model })).toMatchObject({ broken: [] });
  });
});

describe("a trigger's rows are those of its table", () => {
  const on = 'CREATE TRIGGER keep AFTER UPDATE ON app.people FOR EACH ROW';
  const calling = (value: string) => `CREATE FUNCTION app.note() RETURNS trigger AS $$ BEGIN
    NEW.town := upper(NEW.town); INSERT INTO out.log (id, was) VALUES (NEW.id, ${value}); RETURN NEW;
    END $$ LANGUAGE plpgsql; ${on} EXECUTE FUNCTION app.note();`;

  test.each<[DialectName, string]>([
    ['mysql', `${on} INSERT INTO out.log (id, was) VALUES (NEW.id, OLD.nick);`],
    ['sqlite', `${on} BEGIN INSERT INTO out.log (id, was) VALUES (new.id, old.nick); END;`],
    ['oracle', `${on} BEGIN INSERT INTO out.log (id, was) VALUES (:new.id, :old.nick); END;\n/`],
    [
      'tsql',
      'CREATE TRIGGER keep ON app.people AFTER UPDATE AS INSERT INTO out.log (was) SELECT d.nick FROM deleted d;',
    ],
    ['postgres', calling('OLD.nick')],
    ['postgres', calling('to_jsonb(OLD)')],
  ])('%s: %s', async (dialect, head) => {
    expect(await summary({ both: PEOPLE, head }, dialect)).toMatchObject({ leaks: ['out.log.was'], issues: [] });
  });
});

describe('a name that is partly unknown reads every table that fits', () => {
  test.each<[DialectName, string]>([
    ['postgres', '{{ params.schema }}.people'],
    ['postgres', ':source.people'],
    ['hive', '${db}.people'],
    ['bigquery', '`app.peo*`'],
  ])('%s: %s', async (dialect, table) => {
    const head = `CREATE TABLE out.t AS SELECT nick, other FROM ${table};`;
    const found = await summary({ both: PEOPLE, head }, dialect);
    expect(found.leaks).toEqual(['out.t.nick']);
    expect(found.issues).not.toContain('unknown-column');
  });

  test('but not one that is built from it', async () => {
    const head = 'CREATE TABLE out.people AS SELECT id FROM {{ source }}.people;';
    expect((await summary({ head })).issues).not.toContain('ambiguous-table');
  });
});

test.each(['nick ?!? FROM', '?!? nick FROM', 'nick FORM'])('SELECT %s is unread, and fails closed', async (text) => {
  const head = `CREATE TABLE out.t AS SELECT ${text} app.people;`;
  expect(await summary({ both: PEOPLE, head })).toMatchObject({ leaks: ['out.t.*'] });
});

test.each([
  ['warning', 'SELECT x FROM b'],
  ['error', 'CREATE TABLE a AS SELECT x FROM b'],
])('a cycle has severity %s through %s', async (severity, sql) => {
  const { issues } = await graphOf({ 'a.sql': sql, 'b.sql': 'CREATE VIEW b AS SELECT x FROM a' });
  expect(issues).toMatchObject([{ code: 'cycle', severity }]);
});
