import { groupBy, unique } from '../graph/collections.js';
import type { GraphColumn, GraphStatement, GraphTable } from '../graph/model.js';
import type { FileTree } from '../project/file-tree.js';
import { isPythonFile } from '../project/files/paths.js';
import { TextFiles } from '../project/files/text-files.js';

import { type AnalyseOptions, analyseTree } from './analyse.js';
import type { ScriptReport, TableUse } from './script-report.js';

/** Describes each Python script and notebook that accesses data. */
export async function describeScriptsIn(tree: FileTree, options: AnalyseOptions = {}): Promise<ScriptReport[]> {
  const { project, graph } = await analyseTree(tree, options);
  const files = await TextFiles.of(tree);
  const texts = await files.read(unique(project.units.map(({ file }) => file).filter(isPythonFile)));
  const [{ Modules }, { parseSource }, { usageOf }] = await Promise.all([
    import('../project/python/modules.js'),
    import('../project/python/sources.js'),
    import('../project/python/usage.js'),
  ]);
  const modules = new Modules([...files.entries.keys()]);
  const byFile = groupBy(graph.statements, ({ file }) => file);
  return [...texts].map(([file, text]) => {
    const statements = byFile.get(file) ?? [];
    const opaque = graph.opaqueFiles.has(file);
    return {
      file,
      reads: uses(
        statements,
        ({ reads }) => reads,
        (statement, table) => statement.references.filter((column) => column.table === table),
      ),
      writes: uses(
        statements,
        ({ writes }) => writes,
        (statement, { columns }) => columns.filter((column) => isWrittenBy(column, statement)),
      ),
      ...(opaque
        ? { externalCalls: [], unusedImports: [], unusedVariables: [] }
        : usageOf(file, parseSource(file, text), modules)),
    };
  });
}

function isWrittenBy(column: GraphColumn, statement: GraphStatement): boolean {
  return (
    column.definitions.some((definition) => definition.statement === statement) || column.place?.file === statement.file
  );
}

function uses(
  statements: readonly GraphStatement[],
  tablesOf: (statement: GraphStatement) => readonly GraphTable[],
  columnsOf: (statement: GraphStatement, table: GraphTable) => readonly GraphColumn[],
): TableUse[] {
  const pairs = statements.flatMap((statement) => tablesOf(statement).map((table) => ({ statement, table })));
  return [...groupBy(pairs, ({ table }) => table)].map(([table, own]) => ({
    table: table.id,
    columns: unique(own.flatMap(({ statement }) => columnsOf(statement, table).map(({ name }) => name))),
    line: own.reduce((first, { statement }) => Math.min(first, statement.line), Infinity),
  }));
}
