import { describe, expect, test } from 'vitest';
import { parseDialect, parseFailOn } from '../../src/project/config/choices.js';
import { findConfig } from '../../src/project/config/find.js';
import { DEFAULT_CONFIG } from '../../src/project/config/model.js';
import { parseConfig } from '../../src/project/config/parse.js';
import { memoryTree } from '../../src/project/memory-tree.js';

describe('reading', () => {
  test('every key', () => {
    const { config } = parseConfig(`
dialect: PostgreSQL
default-schema: public
include: [sql]
exclude: ["sql/scratch/**"]
variables: { env: prod }
fail-on: [error]
catalog: [columns.csv]
owners: { finance: "@acme/finance", growth: [one, "@two"] }
pii:
  columns: ["*.ssn"]
  allow: ["staging.*"]
  deny: ["public.*"]
  masks: [tokenize]
  approvers: ["@one"]
  tags: [personal]
  meta-keys: [gdpr]
  waivers:
    - { column: mart.crm.email, reason: ticket, expires: 2027-06-30 }
`);
    expect(config).toEqual({
      dialect: 'postgres',
      defaultSchema: 'public',
      include: ['sql'],
      exclude: ['sql/scratch/**'],
      variables: { env: 'prod' },
      failOn: ['error'],
      catalog: ['columns.csv'],
      owners: new Map([
        ['finance', ['acme/finance']],
        ['growth', ['one', 'two']],
      ]),
      pii: {
        columns: ['*.ssn'],
        allow: ['staging.*'],
        deny: ['public.*'],
        masks: ['tokenize'],
        approvers: ['one'],
        tags: ['pii', 'personal'],
        metaKeys: ['pii', 'contains_pii', 'gdpr'],
        waivers: [{ column: 'mart.crm.email', reason: 'ticket', expires: '2027-06-30', line: 19 }],
      },
    });
  });

  test.each(['', '# nothing\n', '---\n', 'pii:\n', 'fail-on:\npii:\n  allow:\n  # - a\n'])(
    '%j is the defaults',
    (text) => {
      expect(parseConfig(text).config).toEqual(DEFAULT_CONFIG);
    },
  );

  test('an empty fail-on never fails', () => {
    expect(parseConfig('fail-on: []').config.failOn).toEqual([]);
  });
});

describe('a fault gets its line and its mend', () => {
  test.each([
    ['\ndialekt: mysql', ':2: Unknown key "dialekt". Did you mean "dialect"?'],
    ['fail_on: []', ':1: Unknown key "fail_on". Did you mean "fail-on"?'],
    ['pii:\n  deny: []\n  alow: []', ':3: Unknown key "alow" under "pii". Did you mean "allow"?'],
    ['waivers: []', 'Did you mean "waivers", under "pii"?'],
    ['pii.allow: []', 'Did you mean "allow", under "pii"?'],
    ['pii:\n  dialect: mysql', 'Did you mean "dialect", at the top level?'],
    ['zzzzzzzz: 1', 'Use one of: dialect, default-schema'],
    ['__proto__: { a: 1 }', 'Unknown key "__proto__"'],
    ['dialect: snowflak', 'Did you mean "snowflake"?'],
    ['fail-on:\n  - pii\n  - braking', ':3: Unknown fail-on value "braking". Did you mean "breaking"?'],
    ['include: sql', '"include" must be a list'],
    ['include: ["!tmp"]', 'List what to leave out under "exclude"'],
    [`include: ["${'{a,a}'.repeat(40)}"]`, 'more than 5 wildcards'],
    ['pii:\n  columns:\n    - *.ssn', ':3: Not valid YAML: The alias *.ssn has no anchor before it; quote a value'],
    ['pii:\n  waivers:\n    - column: a.b', ':3: "pii.waivers.reason" is missing'],
    ['pii:\n  waivers:\n    - { column: a, reason: b, expires: 2027-02-30 }', 'must be a date such as 2027-06-30'],
    ['pii:\n  deny: [a]\npii:\n  allow: [b]', ':3: The key "pii" stands twice'],
    ['pii:\n\tallow: []', ':2: Not valid YAML: Tabs'],
    ['- a', 'The config must be a mapping'],
    ['dialect: mysql\n---\ndialect: tsql', 'several YAML documents'],
  ])('%j', (text, message) => {
    expect(() => parseConfig(text)).toThrow(message);
  });

  test('several faults are listed in order, up to ten', () => {
    const text = Array.from({ length: 12 }, (_, at) => `wrong${at}: 1`).join('\n');
    expect(() => parseConfig(text)).toThrow(/^lineage-guard.yml:1: .*:10: [^\n]*\n…and 2 more\.$/s);
  });
});

describe('finding', () => {
  test('the root wins over .github', async () => {
    const files = { '.github/lineage-guard.yml': 'dialect: tsql' };
    expect((await findConfig(memoryTree(files))).config.dialect).toBe('tsql');
    expect((await findConfig(memoryTree({ ...files, 'lineage-guard.yml': '' }))).file).toBe('lineage-guard.yml');
  });

  test('a named file must exist, unless it is optional', async () => {
    await expect(findConfig(memoryTree({}), { file: 'x.yml' })).rejects.toThrow('There is no config file "x.yml"');
    expect((await findConfig(memoryTree({}), { file: 'x.yml', optional: true })).config).toBe(DEFAULT_CONFIG);
  });

  test('a config that cannot be read is refused, not taken for absent', async () => {
    const tree = memoryTree({ 'lineage-guard.yml': new Uint8Array([1, 0, 0, 0, 7]) });
    await expect(findConfig(tree)).rejects.toThrow('lineage-guard.yml:1: Not read: it is a binary file');
  });

  test('UTF-16 with CRLF and no-break indents', async () => {
    const bytes = Buffer.from('\ufeffpii:\r\n\u00a0\u00a0deny: [a.*]\r\n', 'utf16le');
    expect((await findConfig(memoryTree({ 'lineage-guard.yml': bytes }))).config.pii.deny).toEqual(['a.*']);
  });
});

test('flags and inputs', () => {
  expect(parseDialect(' ANSI ')).toBe('generic');
  expect(() => parseDialect('bigqeury')).toThrow('Did you mean "bigquery"?');
  expect(parseFailOn('pii, Error')).toEqual(['pii', 'error']);
  expect(['', '[]', 'none'].flatMap(parseFailOn)).toEqual([]);
  expect(() => parseFailOn('warnings')).toThrow('Did you mean "warning"?');
});
