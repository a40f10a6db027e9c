import { expect, test } from 'vitest';
import type { Review } from '../../src/review/model.js';
import { listsOf, noiseOf, reviewOf } from '../support/review.js';

type Texts = Record<string, string>;

const BASE: Texts = {
  'lineage-guard.yml': '# Données privées\npii:\n  columns:\n    - crm.téléphone\n',
  'sql/users.sql': 'CREATE TABLE raw.users (\n  id int,\n  prénom text -- Zoë’s name [pii: true, owner: équipe]\n);\n',
  'sql/names.sql': '-- A €5 report\nCREATE TABLE mart.names AS\nSELECT\n  id\nFROM raw.users;\n',
  'shop/dbt_project.yml': '# Café\nname: shop\n',
  'shop/seeds/staff.csv': 'id,numéro\n1,Zoë\n',
  'shop/seeds/schema.yml': 'seeds:\n  - name: staff\n    columns:\n      - name: numéro\n        tags: [pii]\n',
  'shop/models/rota.sql': "{# Qui est là #}\n{% set keep = 'id' %}\nselect\n  {{ keep }}\nfrom {{ ref('staff') }}\n",
  'jobs/calls.py':
    'import pandas as pd\n\ndef run(db):\n    # Été\n    frame = pd.read_sql("""SELECT id, téléphone\n      FROM crm""", db)\n    frame[["id"]].to_sql("calls", db)\n',
};

const edited = (path: string, from: string, to: string) => ({ [path]: BASE[path]!.replace(from, to) });
const HEAD: Texts = {
  ...BASE,
  ...edited('sql/names.sql', '  id', '  id,\n  prénom'),
  ...edited('shop/seeds/staff.csv', 'numéro\n1,Zoë', 'numéro,étage\n1,Zoë,2'),
  ...edited('shop/models/rota.sql', '{{ keep }}', '*'),
  ...edited('jobs/calls.py', '["id"]', '["id", "téléphone"]'),
};

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const crlf = (text: string) => text.replaceAll('\n', '\r\n');
const WAYS: Record<string, (text: string) => string | Buffer> = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16LE and CRLF': (text) => utf16(`\ufeff${crlf(text)}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'Windows-1252': (text) => Buffer.from(text.replace('’', '\x92').replace('€', '\x80'), 'latin1'),
  CRLF: crlf,
  CR: (text) => text.replaceAll('\n', '\r'),
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'no last line end': (text) => text.trimEnd(),
};

type Save = (path: string, text: string) => [path: string, content: string | Buffer];
const saved = (files: Texts, save: Save) => Object.fromEntries(Object.entries(files).map((file) => save(...file)));
const reviewSaved = (save: Save, both = {}) => reviewOf({ both, base: saved(BASE, save), head: saved(HEAD, save) });
const clean = await reviewOf({ base: BASE, head: HEAD });
const outcomeOf = (review: Review) => ({
  ...listsOf(review),
  lines: review.pii.flows.map(({ line }) => line),
});

test('the clean files leak through SQL, dbt and Python', () => {
  expect(listsOf(clean)).toMatchObject({
    leaks: ['calls.téléphone', 'mart.names.prénom', 'rota.numéro'],
    added: expect.arrayContaining(['rota.étage']),
  });
});

test.each(Object.entries(WAYS))('%s gives the same review', async (_, way) => {
  expect(await reviewSaved((path, text) => [path, way(text)])).toEqual(clean);
});

test.each(Object.entries(WAYS))('saving every file again with %s is no change', async (_, way) => {
  const review = await reviewOf({ base: HEAD, head: saved(HEAD, (path, text) => [path, way(text)]) });
  expect(noiseOf(review)).toEqual({});
});

test.each<[string, Save]>([
  ['SQL in capitals', (path, text) => [path, path.startsWith('sql/') ? text.toUpperCase().replaceAll('É', 'é') : text]],
  ['a CSV header in capitals', (path, text) => [path, text.replace(/^id,numéro/, 'ID,NUMéRO')]],
  ['extensions in capitals', (path, text) => [path.replace(/\.(sql|csv|py)$/, (end) => end.toUpperCase()), text]],
  ['.YAML', (path, text) => [path.replace('schema.yml', 'Schema.YAML'), text]],
  ['odd names', (path, text) => [path.replace(/^(sql|jobs)\//, '-$1 [old] (1)/.v1.2/é #&*{a,b} copy.of '), text]],
])('%s gives the same findings', async (_, save) => {
  expect(outcomeOf(await reviewSaved(save))).toEqual(outcomeOf(clean));
});

test.each(['', '\ufeff', ' \r\n'])('files that hold only %j add nothing', async (content) => {
  const paths = ['sql/empty.sql', 'shop/models/empty.yml', 'shop/macros/empty.sql', 'jobs/empty.py'];
  const head = { ...HEAD, ...Object.fromEntries(paths.map((path) => [path, content])) };
  expect(outcomeOf(await reviewOf({ base: BASE, head }))).toEqual(outcomeOf(clean));
});

test.each(['', '\ufeff'])('a model and a seed that hold only %j do not fail', async (content) => {
  const head = { ...BASE, 'shop/models/empty.sql': content, 'shop/seeds/none.csv': content };
  expect(await reviewOf({ base: BASE, head })).toMatchObject({ verdict: 'pass' });
});

test.each(['Staff list\n', 'Staff list,\n,\n', 'sep=,\n'])(
  '%j above the header of a seed is reported',
  async (title) => {
    const head = { ...BASE, 'shop/seeds/staff.csv': `${title}${BASE['shop/seeds/staff.csv']}` };
    expect(listsOf(await reviewOf({ base: BASE, head })).issues).toContain('unreadable-seed');
  },
);
