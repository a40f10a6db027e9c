import type { ParsedStatement, TableName } from '../sql/tree.js';
import { analyseStatement } from './analyse.js';
import type { Catalog, LineageOptions, StatementLineage, TableShape } from './model.js';
import type { ScriptVariables } from './variables.js';

/** Asks a catalog one question again, and tells whether the answer is still the same. */
type Check = (catalog: Catalog) => boolean;

interface Remembered {
  readonly options: LineageOptions;
  readonly checks: readonly Check[];
  readonly lineage: StatementLineage;
}

/**
 * A statement's lineage depends only on its tree and on what the catalog answers. So base and head, which share
 * their parses, also share the lineage of every statement whose tables have the same columns on both.
 */
export class LineageMemory {
  private readonly remembered = new WeakMap<ParsedStatement, Remembered>();

  analyse(
    parsed: ParsedStatement,
    catalog: Catalog,
    options: LineageOptions,
    variables: ScriptVariables,
  ): StatementLineage {
    if (!variables.isEmpty || parsed.tree.kind === 'set-variables') {
      return analyseStatement(parsed, catalog, options, variables);
    }
    const known = this.remembered.get(parsed);
    if (known && sameOptions(known.options, options) && known.checks.every((check) => check(catalog))) {
      return known.lineage;
    }
    const checks = new Map<string, Check>();
    const lineage = analyseStatement(parsed, watched(catalog, checks), options, variables);
    this.remembered.set(parsed, { options, checks: [...checks.values()], lineage });
    return lineage;
  }
}

function sameOptions(a: LineageOptions, b: LineageOptions): boolean {
  return a.dialect === b.dialect && a.text === b.text && [...a.masks].join() === [...b.masks].join();
}

function watched(catalog: Catalog, checks: Map<string, Check>): Catalog {
  const shapeFrom =
    (question: 'table' | 'target') =>
    (name: TableName, outside?: boolean): TableShape => {
      const shape = catalog[question](name, outside);
      checks.set(`${question} ${outside} ${name.join('\0')}`, shapeCheck(question, name, outside, shape));
      return shape;
    };
  return {
    table: shapeFrom('table'),
    target: shapeFrom('target'),
    function(name) {
      const definition = catalog.function(name);
      checks.set(`function ${name}`, (other) => other.function(name) === definition);
      return definition;
    },
  };
}

function shapeCheck(
  question: 'table' | 'target',
  name: TableName,
  outside: boolean | undefined,
  shape: TableShape,
): Check {
  const { id, columns } = shape;
  const types = columns.map((column) => shape.typeOf?.(column));
  return (catalog) => {
    const now = catalog[question](name, outside);
    return (
      now.id === id &&
      now.columns.length === columns.length &&
      columns.every((column, index) => now.columns[index] === column && now.typeOf?.(column) === types[index])
    );
  };
}
