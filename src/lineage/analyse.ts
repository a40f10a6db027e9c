import { asRefusal, unscanned } from '../sql/limits.js';
import { Refusal } from '../sql/refusal.js';
import type { ParsedStatement, SetVariables, Statement, Unread } from '../sql/tree.js';
import { assignedValues } from './assignment.js';
import { Context } from './context.js';
import { analyseAlter, analyseCreate, materialise } from './create.js';
import { analyseMultiInsert } from './insert.js';
import { excess } from './limits.js';
import { node } from './logic.js';
import type { Catalog, LineageOptions, StatementLineage } from './model.js';
import { resolveModification } from './modification.js';
import { partialStatement } from './problems.js';
import { Scope } from './scope.js';
import { readTable } from './source.js';
import { analyseUnread, asUnread } from './unread.js';
import { constant } from './value.js';
import type { ScriptVariables } from './variables.js';

/** The lineage of one statement. One that cannot be followed is analysed by its names alone. */
export function analyseStatement(
  parsed: ParsedStatement,
  catalog: Catalog,
  options: LineageOptions,
  variables: ScriptVariables,
): StatementLineage {
  const { tree, span } = parsed;
  const newContext = (): Context =>
    new Context(catalog, options, variables, parsed.within !== undefined, parsed.firedBy);
  const context = newContext();
  const followed = attempt(() => follow(parsed, context));
  if (!(followed instanceof Refusal)) return followed;
  const text = options.text.slice(span.start, span.end);
  const names =
    tree.kind === 'unread' ? followed : attempt(() => byNames(asUnread(tree, followed, text, context), newContext()));
  const lineage = names instanceof Refusal ? byNames(unscanned(names), newContext()) : names;
  return { ...lineage, cost: { ...lineage.cost, steps: lineage.cost.steps + context.cost.steps } };
}

function attempt(analyse: () => StatementLineage): StatementLineage | Refusal {
  try {
    const lineage = analyse();
    return excess(lineage.cost, 'statement') ?? lineage;
  } catch (error) {
    return asRefusal(error);
  }
}

function follow({ tree, span, gaps: parseGaps = [] }: ParsedStatement, context: Context): StatementLineage {
  dispatch(tree, outermostScope(context));
  if (tree.kind === 'unread' || tree.kind === 'skipped') return context.result(tree.kind);
  const gaps = [...parseGaps, ...context.gaps];
  if (gaps.length > 0) context.report(partialStatement(gaps, span.start));
  return context.result(gaps.length > 0 ? 'partial' : 'exact');
}

function byNames(statement: Unread, context: Context): StatementLineage {
  analyseUnread(statement, context);
  return context.result('unread');
}

function outermostScope(context: Context): Scope {
  const scope = new Scope(context);
  if (!context.firedBy) return scope;
  const relation = readTable({ name: context.firedBy }, scope);
  for (const name of ['new', 'old']) {
    scope.bindings.push({ qualifier: [name], aliased: true, relation, qualifiedOnly: true, merged: new Set() });
  }
  return scope.child();
}

function dispatch(statement: Statement, scope: Scope): void {
  const { context } = scope;
  const { writes } = context;
  switch (statement.kind) {
    case 'query':
      writes.push(materialise(statement, { mode: 'create' }, scope));
      return;
    case 'export':
      writes.push(
        materialise(
          statement.query,
          { table: context.target([statement.destination], true).id, mode: 'export' },
          scope,
        ),
      );
      return;
    case 'create':
      return analyseCreate(statement, scope);
    case 'alter':
      return analyseAlter(statement, scope);
    case 'insert':
    case 'update':
    case 'delete':
    case 'merge':
      resolveModification(statement, scope);
      return;
    case 'multi-insert':
      return analyseMultiInsert(statement, scope);
    case 'truncate':
      for (const name of statement.names) {
        writes.push({
          table: context.target(name).id,
          mode: 'delete',
          columns: [],
          rows: node('truncate'),
          clauses: [],
          rowSources: [],
        });
      }
      return;
    case 'set-variables':
      return setVariables(statement, scope);
    case 'unread':
      return analyseUnread(statement, context);
    case 'drop':
    case 'comment':
    case 'use':
    case 'function':
    case 'skipped':
      return;
  }
}

function setVariables({ names, value }: SetVariables, scope: Scope): void {
  const { context } = scope;
  const values = value ? assignedValues(value, names.length, scope) : [];
  // `DECLARE a, b DEFAULT 0` gives both the one value.
  names.forEach((name, index) => context.assign(name, values[index] ?? values[0] ?? constant('null')));
}
