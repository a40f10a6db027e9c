import type { Issue } from '../../graph/model.js';
import { groupBy } from '../../graph/collections.js';
import { joinPath } from '../files/paths.js';
import type { ProjectFiles } from '../frontend.js';
import { blocksIn } from './blocks.js';
import { mappingOf, mappingsOf, textOf } from './data.js';
import type { Mapping } from './data.js';
import { resolveIn } from './layout.js';
import { MacroLibrary } from './macros.js';
import type { Package } from './package.js';

/** What `manifest.json` and `catalog.json` add. They may be stale, so they never overrule the project's own files. */
export interface Artifacts {
  readonly manifestFile?: string;
  readonly adapter?: string;
  /** Models, seeds, snapshots and sources, by dbt's unique id. */
  readonly nodes: ReadonlyMap<string, Mapping>;
  readonly macros: ReadonlyMap<string, MacroLibrary>;
  /** The columns in the warehouse, in order, by dbt's unique id. */
  readonly columns: ReadonlyMap<string, readonly { readonly name: string; readonly type?: string }[]>;
  readonly issues: readonly Issue[];
}

export async function readArtifacts(root: Package, files: ProjectFiles): Promise<Artifacts> {
  const target = resolveIn(root.folder, textOf(root.project.content['target-path']) ?? 'target');
  const issues: Issue[] = [];
  const read = async (name: string): Promise<{ file?: string; content: Mapping }> => {
    for (const [file, text] of await files.read([joinPath(target, name), joinPath(root.folder, name)])) {
      try {
        const content = mappingOf(JSON.parse(text));
        if (content.nodes) return { file, content };
      } catch {
        const message = 'This is not valid JSON, so the project is read without it.';
        issues.push({ code: 'dbt-artifact', severity: 'warning', message, file, line: 1, subject: file });
      }
    }
    return { content: {} };
  };
  const [manifest, catalog] = [await read('manifest.json'), await read('catalog.json')];
  const entries = ({ nodes, sources }: Mapping): [string, Mapping][] =>
    [...Object.entries(mappingOf(nodes)), ...Object.entries(mappingOf(sources))]
      .filter(([id]) => /^(model|seed|snapshot|source)\./.test(id))
      .map(([id, node]) => [id, mappingOf(node)]);
  const macros = groupBy(
    mappingsOf(Object.values(mappingOf(manifest.content.macros))),
    (macro) => textOf(macro.package_name) ?? '',
  );
  const adapter = textOf(mappingOf(manifest.content.metadata).adapter_type);
  // dbt's own macros talk to the warehouse; the built-ins stand in for them.
  for (const name of ['dbt', `dbt_${adapter}`, 'dbt_postgres', 'dbt_spark']) macros.delete(name);
  const library = (list: readonly Mapping[]): MacroLibrary =>
    new MacroLibrary(list.flatMap((macro) => blocksIn(textOf(macro.macro_sql) ?? '', manifest.file ?? '')));
  return {
    manifestFile: manifest.file,
    adapter,
    nodes: new Map(entries(manifest.content)),
    macros: new Map([...macros].map(([name, list]) => [name, library(list)])),
    columns: new Map(entries(catalog.content).map(([id, node]) => [id, columnsOf(node)])),
    issues,
  };
}

function columnsOf(node: Mapping): { name: string; type?: string }[] {
  return Object.entries(mappingOf(node.columns))
    .map(([key, value]) => ({ key, column: mappingOf(value) }))
    .sort((a, b) => Number(textOf(a.column.index)) - Number(textOf(b.column.index)) || 0)
    .map(({ key, column }) => ({ name: textOf(column.name) ?? key, type: textOf(column.type) }))
    .filter(({ name }) => !name.includes('.'));
}
