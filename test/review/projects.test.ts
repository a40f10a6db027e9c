import { expect, test } from 'vitest';
import { type Expected, noiseOf, type PullRequest, reviewOf, summaryOf } from '../support/review.js';

const sources = (tags: string) =>
  `sources: [{ name: app, tables: [{ name: people, columns: [{ name: id }, { name: nick, tags: [${tags}] }] }] }]`;
const PROJECT = { 'dbt_project.yml': 'name: site\nprofile: site\n' };
const MARKED = { ...PROJECT, 'models/sources.yml': sources('pii') };
const model = (list: string, config = '', rest = '') => ({
  'models/m.sql': `{{ config(${config}) }} select ${list} from {{ source('app', 'people') }} ${rest}`,
});
const EPHEMERAL = "materialized='ephemeral'";
const READER = { 'models/z.sql': "select id from {{ ref('m') }}" };

test.each<[string, PullRequest, Expected]>([
  ['an ephemeral model is no destination', { both: MARKED, head: model('nick', EPHEMERAL) }, { verdict: 'pass' }],
  [
    'until it is materialised',
    { both: MARKED, base: model('nick', EPHEMERAL), head: model('nick') },
    { leaks: ['m.nick'] },
  ],
  [
    'a model moves into a denied schema',
    { config: 'pii: { deny: ["*open.*"] }', both: MARKED, base: model('nick'), head: model('nick', "schema='open'") },
    { leaks: ['m.nick'] },
  ],
  [
    'YAML declares a flow',
    {
      both: MARKED,
      head: {
        ...model('nick'),
        'models/m.yml': 'models: [{ name: m, columns: [{ name: nick, meta: { pii: true } }] }]',
      },
    },
    { verdict: 'pass', declared: ['m.nick'] },
  ],
  [
    'a tag is removed',
    { both: { ...PROJECT, ...model('nick') }, base: MARKED, head: { 'models/sources.yml': sources('') } },
    { verdict: 'fail', declassified: ['app.people.nick leak', 'm.nick leak'] },
  ],
  ['a model that is read is deleted', { both: { ...MARKED, ...READER }, base: model('id') }, { broken: ['z'] }],
  [
    'a model becomes incremental',
    {
      both: MARKED,
      base: model('id'),
      head: model(
        'id',
        "materialized='incremental'",
        '{% if is_incremental() %} where id > (select max(id) from {{ this }}) {% endif %}',
      ),
    },
    { changed: [], rows: ['m'] },
  ],
])('dbt: %s', async (_, pull, expected) => {
  expect(summaryOf(await reviewOf(pull))).toMatchObject(expected);
});

test('dbt: a source that is pointed at another table brings that table’s PII', async () => {
  const source = (where: string) => ({
    'models/sources.yml': `sources: [{ name: app, ${where}, columns: [{ name: id, tags: [pii] }] }] }]`,
  });
  const ddl = {
    'ddl.sql': 'CREATE TABLE raw.safe (id int, v text); CREATE TABLE raw.secret (id int, v text /* [pii] */);',
  };
  const base = source('schema: raw, tables: [{ name: people, identifier: safe');
  const head = source('schema: raw, tables: [{ name: people, identifier: secret');
  const repointed = await reviewOf({ both: { ...PROJECT, ...ddl, ...model('v') }, base, head });
  expect(summaryOf(repointed)).toMatchObject({ leaks: ['m.v'], changed: ['m.v'], added: [], renamed: [], broken: [] });

  const moved = source('schema: landing, tables: [{ name: people, identifier: safe');
  expect(noiseOf(await reviewOf({ both: { ...PROJECT, ...model('id') }, base, head: moved }))).toEqual({});
});

test('an exposure is named when a table that it reads is affected', async () => {
  const exposure = (name: string, table: string) =>
    `{ name: ${name}, type: dashboard, owner: { name: ops }, depends_on: ["${table}"] }`;
  const exposures = `exposures: [${exposure('board', "ref('z')")}, ${exposure('other', "source('app', 'people')")}]`;
  const both = { ...MARKED, ...READER, 'models/exposures.yml': exposures };
  const { impact } = await reviewOf({ both, base: model('id'), head: model('id + 1 as id') });
  expect(impact.exposures).toMatchObject([{ name: 'board', owner: 'ops', tables: ['z'] }]);
});

test('two Python scripts that call their tables by one variable do not fault each other', async () => {
  const script = (body: string) => `import pandas as pd\ndef main(target, db):\n    ${body}\n`;
  const review = await reviewOf({
    both: { 'read.py': script('pd.read_sql(f"SELECT b FROM {target}", db).to_sql("out", db)') },
    head: { 'write.py': script('pd.read_sql("SELECT a FROM s.t", db).to_sql(target, db, if_exists="replace")') },
  });
  expect(summaryOf(review)).toMatchObject({ verdict: 'pass', added: ['write__target.a'], issues: [] });
});
