import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parserLibraries } from '../../src/host/sql-parsers.js';
import { DIALECT_NAMES, type DialectName } from '../../src/sql/dialect.js';
import { DIALECTS } from '../../src/sql/dialects/index.js';
import { nodeSqlParser } from '../../src/sql/parsers/node-sql-parser.js';
import { unknownExpression } from '../../src/sql/parsers/assemble.js';
import { sqlparserRs } from '../../src/sql/parsers/sqlparser-rs.js';
import { createSqlReader } from '../../src/sql/reader.js';
import { readScript } from '../../src/sql/script/script.js';
import { known } from '../../src/sql/skeleton/piece.js';
import { Skeleton } from '../../src/sql/skeleton/skeleton.js';
import { generatePipeline } from '../proof/pipelines.js';
import { documentOf } from '../support/graph.js';
import { read } from '../support/read.js';
import { CONSTRUCTS } from './constructs.js';
import { faultsOf, mutated } from './mutation.js';

const first = (sql: string, dialect?: DialectName): any => read(sql, dialect).statements[0];
const generated = (count: number) =>
  Array.from({ length: count }, (_, seed) => generatePipeline(seed + 1, { style: seed + 1 }).scripts)
    .flat()
    .map(({ sql }) => sql);

describe('the rungs', () => {
  it('records where a statement stopped', () => {
    expect(first('create table t (a int)').reader).toBe('scanner');
    expect(first("insert into t values (1, 'a'), (2, null)").reader).toBe('scanner');
    expect(first('select a + 1 from t').reader).toBe('sqlparser-rs');
    expect(first('select a + from t').reader).toBe('names-only');
  });

  it.each(['db2', 'flink', 'mariadb'] as const)(
    'asks node-sql-parser first for %s, and then sqlparser-rs',
    (dialect) => {
      expect(first('select a + 1 from t', dialect).reader).toBe('node-sql-parser');
      expect(first('select a from t union select b from u intersect select c from v', dialect).reader).toBe(
        'sqlparser-rs',
      );
    },
  );

  it('falls to node-sql-parser when sqlparser-rs fails', () => {
    const broken = createSqlReader({ ...parserLibraries, sqlparserRs: () => JSON.parse('{') });
    const [statement] = broken.read('select a + 1 from t', DIALECTS.postgres).statements;
    expect(statement).toEqual({ ...first('select a + 1 from t', 'postgres'), reader: 'node-sql-parser' });
  });

  it('starts a new wasm instance after a trap', () => {
    expect(() => parserLibraries.sqlparserRs(`select ${Array(20_000).fill('a').join(' + ')}`)).toThrow(Error);
    expect(first('select a + 1 from t').reader).toBe('sqlparser-rs');
  });

  it('keeps every column under a node that an adapter does not know', () => {
    const [a, b] = ['a', 'b'].map((name) => ({ kind: 'column', parts: [name] }) as const);
    const skeleton = new Skeleton([known(a!), 'frob', known(b!)], 0);
    const node = { left: { value: 'n0' }, more: [{ value: 'n1' }] };
    expect(unknownExpression('Frob', node, skeleton)).toEqual({ kind: 'unknown', label: 'Frob', parts: [a, b] });
  });

  it('follows the columns of a call with keywords that it does not know, and says so', async () => {
    const document = await documentOf('create table r as select frob(a besides b) x from t');
    expect(document.statements[0]!.status).toBe('partial');
    expect(document.edges.map(({ from }) => from)).toEqual(['t.a', 't.b']);
  });

  it('reads every generated pipeline with no gap', () => {
    for (const sql of generated(30))
      for (const { tree, gaps } of read(sql, 'duckdb').statements) {
        expect.soft(tree.kind === 'unread' ? `${tree.reason}: ${sql}` : gaps).toBeUndefined();
        expect(JSON.stringify(tree)).not.toContain('"unknown"');
      }
  });
});

describe('two readers, one answer', () => {
  it.each(['postgresql', 'mariadb', 'db2', 'flinksql'])('with the %s grammar', (grammar) => {
    const scripts = [...CONSTRUCTS, ...generated(4).map((sql) => ['duckdb', sql] as const)];
    let compared = 0;
    for (const [name, sql] of scripts) {
      const dialect = { ...DIALECTS[name], syntax: { ...DIALECTS[name].syntax, grammar } };
      const [rust, node] = [sqlparserRs, nodeSqlParser].map(
        (parser) => readScript(sql, dialect, [parser(parserLibraries)]).statements,
      );
      node!.forEach(({ tree, reader }, index) => {
        if (reader !== 'node-sql-parser') return;
        expect.soft(tree, sql).toEqual(rust![index]!.tree);
        compared++;
      });
    }
    expect(compared).toBeGreaterThan(100);
  });
});

describe('generated SQL', () => {
  const terms = (count: number) => Array.from({ length: count }, (_, index) => `c${index}`);

  it.each(['+', '-', '*', '||', 'or', 'and', '= 1 or', '* 2 +', 'between 1 and 2 and'])(
    'reads a chain of 2,000 %s',
    (operator) => {
      const { tree, reader } = first(`select ${terms(2000).join(` ${operator} `)} from t`);
      expect(reader).toBe('sqlparser-rs');
      expect(JSON.stringify(tree).match(/"c\d+"/g)).toEqual(terms(2000).map((name) => `"${name}"`));
    },
  );

  it('keeps the signs of a long subtraction', () => {
    const total = (node: any): number =>
      node.kind === 'literal'
        ? Number(node.text)
        : node.args.map(total).reduce((a: number, b: number) => (node.operator === '-' ? a - b : a + b));
    const signs = terms(1500).map((_, index) => (index % 7 < 5 ? -1 : 1));
    const sql = `select 0 ${signs.map((sign, index) => `${sign < 0 ? '-' : '+'} ${index}`).join(' ')}`;
    expect(total(first(sql).tree.body.items[0].value)).toBe(signs.reduce((sum, sign, index) => sum + sign * index, 0));
  });

  it.each(['generic', 'mariadb'] as const)('gives 1,000 arms of UNION ALL as one flat list in %s', (dialect) => {
    const { tree } = first(
      terms(1000)
        .map((name) => `select ${name} from t`)
        .join(' union all '),
      dialect,
    );
    expect(tree.body.arms).toHaveLength(1000);
  });

  it('reads 100 nested parentheses, calls and subqueries', () => {
    for (const [open, close] of [
      ['(1 + ', ')'],
      ['f(1 + ', ')'],
      ['(select ', ')'],
      ['case when a then ', ' end'],
    ])
      expect(first(`select ${open!.repeat(100)} a ${close!.repeat(100)} from t`).tree.kind, open).toBe('query');
  });

  it('says when a statement is nested too deeply, and goes on', () => {
    const { statements } = read(
      `select ${'('.repeat(50_000)}1${')'.repeat(50_000)}; select ${'- '.repeat(50_000)}1; select 1`,
    );
    expect(statements.map(({ tree }) => (tree.kind === 'unread' ? tree.reason : tree.kind))).toEqual([
      'it is nested too deeply',
      'it is nested too deeply',
      'query',
    ]);
  });
});

describe('names only', () => {
  it('tells the target, the tables and the names, but no keyword or function', () => {
    const { tree } = first(
      'insert into s.r select lower(Email), o.total ??? from s.users u, (select 1) x, extra join orders o on o.k = u.k',
    );
    expect(tree).toMatchObject({
      kind: 'unread',
      target: ['s', 'r'],
      tables: [['s', 'users'], ['extra'], ['orders']],
      star: false,
    });
    expect(tree.words).toEqual(expect.arrayContaining(['email', 'total', 'k']));
    expect(
      tree.words.filter((word: string) => ['select', 'from', 'join', 'lower', 'on', 'insert'].includes(word)),
    ).toEqual([]);
  });

  it.each([
    ['select * ??? from t', true],
    ['select u.* from t u ???', true],
    ['select to_json(u) from t u ???', true],
    ['select count(*), a * b from t ???', false],
  ])('%s takes whole rows: %s', (sql, star) => expect(first(sql).tree.star).toBe(star));

  it('knows a CTE from a table, and a definition from a change', () => {
    expect(first('create or replace view v as with c as (select a from t) select a from c ???').tree).toMatchObject({
      target: ['v'],
      creates: true,
      tables: [['t']],
    });
  });

  it('points at the fault', () => {
    const sql = 'select a,\n  b c d\nfrom t';
    expect(first(sql).tree).toMatchObject({ reason: 'did not expect "d"', start: sql.indexOf('d') });
  });

  it('is the same for two layouts', () => {
    expect(first('SELECT  a ??? -- why\nFROM t').tree.canonical).toBe(first('select a ??? from T').tree.canonical);
  });
});

describe('any text', () => {
  it('is read without a crash, however it is cut, spliced and mutated', () => {
    const texts = mutated(CONSTRUCTS.map(([, sql]) => sql));
    fc.assert(
      fc.property(texts, fc.constantFrom(...DIALECT_NAMES), (text, dialect) => {
        expect(faultsOf(text, read(text, dialect))).toEqual([]);
      }),
      { seed: 3, numRuns: 1500 },
    );
  });
});
