import type { Dialect } from '../sql/dialect.js';
import type { Cte, Statement, TableName, TableSource } from '../sql/tree.js';
import { declaredIn, tablesIn } from './targets.js';
import { walk, type TreeNode } from './walk.js';

export interface Mentions {
  readonly reads: TableName[];
  readonly writes: TableName[];
  readonly calls: string[];
}

/** The tables and functions that a statement names, by its syntax alone. Files and stages are left out. */
export function mentions(statement: Statement, dialect: Dialect): Mentions {
  const found: Mentions = { reads: [], writes: [], calls: [] };
  const written = new Set<TableSource>();
  const aliases = new Set<string>();
  const sources: TableSource[] = [];
  const inReach = new CtesInReach(dialect.names.implicitRecursion);
  walk(
    statement,
    (node) => {
      inReach.enter(node);
      if (node.kind === 'call' || (node.kind === 'function' && 'args' in node)) found.calls.push(node.name);
      if ('alias' in node && node.alias?.name !== undefined) aliases.add(node.alias.name.toLowerCase());
      if (node.kind === 'table' && !written.has(node) && !node.outside && !inReach.has(node.name)) sources.push(node);
      if (node.kind === 'table' && node.name.length === 1) aliases.add(node.name.join().toLowerCase());
      for (const [pointer, target] of targetsOf(node)) {
        written.add(pointer).add(target);
        if (
          !target.outside &&
          !(node.kind !== 'insert' && dialect.names.writesThroughCtes && inReach.declares(node, target.name))
        )
          found.writes.push(target.name);
      }
      return node.kind !== 'column' && node.kind !== 'literal';
    },
    (node) => inReach.leave(node),
  );
  const unnests = ({ name }: TableSource): boolean =>
    dialect.names.implicitUnnest && name.length > 1 && aliases.has((name[0] ?? '').toLowerCase());
  const named = namedTables(statement);
  return {
    reads: [...sources.filter((source) => !unnests(source)).map(({ name }) => name), ...named.reads],
    writes: [...named.writes, ...found.writes],
    calls: [...new Set(found.calls)],
  };
}

/** Each target as written, with the source that it stands for. */
function targetsOf(node: TreeNode): [TableSource, TableSource][] {
  const itself = (target: TableSource): [TableSource, TableSource] => [target, target];
  switch (node.kind) {
    case 'insert':
    case 'merge':
      return [itself(node.target), ...(node.returning?.into ? [itself(node.returning.into.target)] : [])];
    case 'multi-insert':
      return node.targets.map(({ target }) => itself(target));
    case 'update':
    case 'delete': {
      const targets = node.kind === 'update' ? tablesIn([node.target]) : node.targets;
      const all = [...targets, ...(node.returning?.into ? [node.returning.into.target] : [])];
      return all.map((target) => [target, declaredIn(node.from, target) ?? target]);
    }
    default:
      return [];
  }
}

function namedTables(statement: Statement): { reads: readonly TableName[]; writes: readonly TableName[] } {
  switch (statement.kind) {
    case 'create':
      return { reads: [...(statement.like ?? []), ...(statement.inherits ?? [])], writes: [statement.name] };
    case 'alter': {
      const moves = statement.actions.filter((action) => action.kind === 'take-rows');
      return {
        reads: moves.map(({ from }) => from),
        writes: [statement.name, ...moves.filter(({ swap }) => swap).map(({ from }) => from)],
      };
    }
    case 'truncate':
      return { reads: [], writes: statement.names };
    case 'unread':
      return {
        reads: statement.tables,
        writes: statement.target ? [statement.target, ...(statement.otherTargets ?? [])] : [],
      };
    default:
      return { reads: [], writes: [] };
  }
}

/** Follows which CTE names hide tables at each point of a walk. */
class CtesInReach {
  private readonly depths = new Map<string, number>();
  /** A CTE comes into reach after its own query, or before it when it may recurse. */
  private readonly early = new Map<object, boolean>();

  constructor(private readonly implicitRecursion: boolean) {}

  has(name: TableName): boolean {
    return name.length === 1 && (this.depths.get(name.join().toLowerCase()) ?? 0) > 0;
  }

  declares(node: TreeNode, name: TableName): boolean {
    return name.length === 1 && ctesOf(node).some((cte) => cte.name.toLowerCase() === name.join().toLowerCase());
  }

  enter(node: TreeNode): void {
    const mayRecurse = this.implicitRecursion || node.kind !== 'query' || node.recursive === true;
    for (const cte of ctesOf(node))
      this.early.set(cte, mayRecurse && cte.query.kind === 'query' && cte.query.body.kind !== 'select');
    if (this.early.get(node) === true) this.count(node as Cte, 1);
  }

  leave(node: TreeNode): void {
    if (this.early.get(node) === false) this.count(node as Cte, 1);
    for (const cte of ctesOf(node)) this.count(cte, -1);
  }

  private count({ name }: Cte, change: number): void {
    this.depths.set(name.toLowerCase(), (this.depths.get(name.toLowerCase()) ?? 0) + change);
  }
}

function ctesOf(node: TreeNode): readonly Cte[] {
  return ('ctes' in node && node.ctes) || [];
}
