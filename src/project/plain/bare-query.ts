import type { ParsedScript, ParsedStatement } from '../../sql/tree.js';

const QUERY_START = /^[\s(]*(select|with|from|values|table)\b/i;

/** Whether a script's outcome is its query: whatever else it holds only prepares for that, and nothing lasts. */
export function isBareQuery(script: ParsedScript, text: string): boolean {
  const statements = script.statements.filter((statement) => !statement.within);
  const temporary = new Set<string>();
  for (const { tree } of statements) if (tree.kind === 'create' && tree.temporary) temporary.add(tree.name.join('.'));
  const lasts = (statement: ParsedStatement): boolean => {
    const target = targetOf(statement);
    return target !== undefined && !temporary.has(target);
  };
  return statements.some((statement) => isQuery(statement, text)) && !statements.some(lasts);
}

function isQuery({ tree, span }: ParsedStatement, text: string): boolean {
  if (tree.kind !== 'unread') return tree.kind === 'query';
  return !tree.target && QUERY_START.test(text.slice(span.start, span.start + 200));
}

function targetOf({ tree }: ParsedStatement): string | undefined {
  switch (tree.kind) {
    case 'create':
      return tree.name.join('.');
    case 'insert':
    case 'merge':
      return tree.target.name.join('.');
    case 'unread':
      return tree.target?.join('.');
    case 'export':
      return tree.destination;
    default:
      return undefined;
  }
}

const LASTING_WRITE =
  /^[ \t]*(create\s+(or\s+(replace|alter)\s+)?((materialized|external|unlogged)\s+)?(table|view)|insert\s+(into|overwrite)|merge\s+into)\b/im;

/** A guess from the text alone, for naming tables before anything is parsed. */
export function looksLikeBareQuery(text: string): boolean {
  return !LASTING_WRITE.test(text) && /\b(select|from)\b/i.test(text);
}
