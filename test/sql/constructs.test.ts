import { describe, expect, it } from 'vitest';
import { documentOf } from '../support/graph.js';
import { EXPRESSIONS, SOURCES, STATEMENTS, type Construct } from './constructs.js';

function expectedEdges(written: string) {
  return written
    .split(' ')
    .filter(Boolean)
    .flatMap((entry) => {
      const [to, sources] = entry.split('=') as [string, string];
      return sources.split(',').map((from) => `${from} > ${to.includes('.') ? to : `r.${to}`}`);
    });
}

async function check([dialect, sql, edges]: Construct) {
  const document = await documentOf(sql, { dialect });
  const faults = document.issues.filter(({ severity, code }) => severity === 'error' || /unread|partial/.test(code));
  expect(faults.map(({ message }) => message)).toEqual([]);
  expect([...new Set(document.edges.map(({ from, to }) => `${from} > ${to}`))].sort()).toEqual(
    expectedEdges(edges).sort(),
  );
}

describe('queries', () => {
  it.each([...EXPRESSIONS, ...SOURCES])('%s: %s', (dialect, sql, edges) =>
    check([dialect, `create table r as ${sql}`, edges]),
  );
});

describe('statements', () => {
  it.each(STATEMENTS)('%s: %s', (...construct) => check(construct));
});
