import { describe, expect, test } from 'vitest';
import { soundsPersonal } from '../../src/graph/pii/suspects.js';
import { documentOf } from '../support/graph.js';

async function piiOf(sql: string, config = '') {
  const { columns } = await documentOf({ 'a.sql': sql, 'lineage-guard.yml': config }, { dialect: 'postgres' });
  return columns.filter(({ pii }) => pii).map(({ id, piiForm, piiSource }) => `${id} ${piiForm} ${piiSource}`);
}

const SOURCE = 'CREATE TABLE a (id int, p text /* [pii] */);';

describe('PII', () => {
  test('is as readable as its least readable step', async () => {
    const sql = `${SOURCE} CREATE TABLE b AS SELECT lower(p) AS r, left(p, 2) AS d, md5(p) AS h FROM a;
      CREATE TABLE c AS SELECT upper(h) AS h, h || d AS hd FROM b;`;
    expect(await piiOf(sql)).toEqual([
      'a.p raw a.p',
      'b.r raw a.p',
      'b.d derived a.p',
      'b.h hashed a.p',
      'c.h hashed a.p',
      'c.hd derived a.p',
    ]);
  });

  test('stops at counts, null tests, keys, masks and [pii: false]', async () => {
    const sql = `${SOURCE} CREATE TABLE b AS SELECT count(p) AS n, p IS NULL AS gone, rank() OVER (ORDER BY p) AS nth,
        blur(p) AS m,
        length(p) AS size -- [pii: false]
      FROM a WHERE p <> '' GROUP BY p;
      CREATE TABLE c AS SELECT * FROM b;`;
    expect(await piiOf(sql, 'pii: { masks: [blur] }')).toEqual(['a.p raw a.p']);
  });

  test('comes to rest in a table that feeds itself', async () => {
    const sql =
      "CREATE TABLE a (d jsonb /* [pii] */, e jsonb); UPDATE a SET e = d->'x'; UPDATE a SET d = e->'y', e = e->'z';";
    expect(await piiOf(sql)).toEqual(['a.d raw a.d', 'a.e raw a.d']);
  });
});

describe('a mark', () => {
  const chain = (last: string, middle = 'x') =>
    `CREATE TABLE b AS SELECT ${middle} FROM a; CREATE TABLE c AS SELECT ${last} FROM b;`;
  const whole = ['a.x raw a.x', 'b.x raw a.x', 'c.x raw a.x'];

  test.each([
    ['on a plain copy goes up to the source', chain('x /* [pii] */'), '', whole],
    ['by literal id does too', chain('x'), 'pii: { columns: [C.X] }', whole],
    ['by wildcard does not', chain('x'), 'pii: { columns: ["c.*"] }', ['c.x raw c.x']],
    ['on a computed column stays there', chain('trim(x) AS x /* [pii] */'), '', ['c.x raw c.x']],
    [
      'goes up only as far as the copies do',
      chain('x /* [pii] */', 'trim(x) AS x'),
      '',
      ['b.x raw b.x', 'c.x raw b.x'],
    ],
    ['does not pass an explicit false', chain('x /* [pii] */', 'x /* [pii: false] */'), '', ['c.x raw c.x']],
    ['that is false does not go up', chain('x /* [pii: false] */', 'x /* [pii] */'), '', whole.slice(0, 2)],
    [
      'on a union of two columns marks neither',
      chain('x /* [pii] */', 'x FROM d UNION SELECT y'),
      '',
      ['b.x raw b.x', 'c.x raw b.x'],
    ],
    ['by literal id is followed through a star', chain('*', '*'), 'pii: { columns: [a.x] }', whole],
    ['by wildcard makes no column up', chain('*', '*'), 'pii: { columns: ["*.x"] }', []],
    [
      'by literal id may name a field',
      chain("x->>'k' AS k, x->>'other' AS other"),
      'pii: { columns: [a.x.k] }',
      ['a.x raw a.x', 'b.x raw a.x', 'c.k raw a.x'],
    ],
  ])('%s', async (_, sql, config, expected) => {
    expect(await piiOf(sql, config)).toEqual(expected);
  });
});

test('a name is personal when it ends in a personal term and is no flag', () => {
  const personal = `email user_email emailAddress useremail e_mail phone work_phone_number phone2 ssn birth_date
    date_of_birth dob ip client_ip ip_address ipaddress iban passport_no last_name`.split(/\s+/);
  const other = `email_count has_email is_valid_email hasemail notify_by_email email_verified zip ship tip microphone
    iphone phone_type name address number mobile adobe`.split(/\s+/);
  expect([...personal, ...other].filter(soundsPersonal)).toEqual(personal);
});
