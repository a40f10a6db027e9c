import type { BuildOptions } from '../../graph/build.js';
import { loadForgetfulReader } from '../../host/sql-parsers.js';
import { type Analysis, buildProject } from '../analyse.js';
import { type CatalogProvider, schemaProvider } from './catalog.js';
import { Consultation } from './consult.js';
import type { PipelineOptions } from './options.js';
import type { Source } from './sources.js';

/** Builds the graph, with what `schema` and `catalog` know of the tables that the SQL does not define. */
export async function buildSource(
  { project, config }: Source,
  options: PipelineOptions,
  onAnalysed?: BuildOptions['onAnalysed'],
): Promise<Pick<Analysis, 'graph' | 'config'>> {
  const reader = await loadForgetfulReader();
  const consultation = new Consultation(providerOf(options));
  const lookup = consultation.lookup(project.dialect);
  for (;;) {
    const graph = buildProject(project, config, {
      reader,
      lookup,
      onAnalysed: (statement, lineage) => {
        consultation.noteDoubts(lineage);
        onAnalysed?.(statement, lineage);
      },
    });
    if (!(await consultation.hasNews())) return { graph, config };
  }
}

function providerOf({ schema = {}, catalog }: PipelineOptions): CatalogProvider {
  const given = schemaProvider(schema);
  return {
    listColumns: (table) => given.listColumns(table) ?? catalog?.listColumns(table),
    resolveColumn: catalog?.resolveColumn?.bind(catalog),
  };
}
