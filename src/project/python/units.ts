import type { Unit } from '../../graph/unit.js';
import type { Dialect } from '../../sql/dialect.js';
import { DIALECTS } from '../../sql/dialects/index.js';
import type { FrontendResult, FrontendSettings, ProjectFiles } from '../frontend.js';
import type { Modules } from './modules.js';
import type { Environment } from './run/machine.js';
import { follow, followUncalled, type Outcome, production } from './script.js';
import { Sources } from './sources.js';
import type { Ledger } from './sql/ledger.js';

/** What the first pass tells of a script. */
interface Survey {
  readonly dialect: Dialect;
  readonly reached: ReadonlySet<string>;
  readonly claimed: ReadonlySet<string>;
  /** It came to no data and had no trouble, so a second pass has nothing to find. */
  readonly idle: boolean;
}

/**
 * One unit for each script. A first pass with no SQL parser finds the files that a script needs and
 * the functions of others that it calls; the second runs when the graph asks for the unit.
 */
export async function scriptUnits(
  scripts: readonly string[],
  { texts, modules }: { readonly texts: ReadonlyMap<string, string>; readonly modules: Modules },
  files: ProjectFiles,
  settings: FrontendSettings,
): Promise<FrontendResult> {
  const sources = new Sources(files.paths, modules);
  sources.add(texts.keys(), texts);
  const masks = new Set(settings.masks?.map((name) => name.toLowerCase()));
  const environment: Environment = { sources, variables: settings.variables, masks };
  const surveys = await surveyAll(scripts, environment, files, settings);

  const claimed = new Set([...surveys].flatMap(([file, survey]) => [file, ...survey.claimed]));
  const borrowed = new Set(
    [...surveys].flatMap(([file, { reached }]) => [...reached].filter((id) => !id.startsWith(`${file}:`))),
  );
  const lenders = new Set([...borrowed].map((id) => id.slice(0, id.lastIndexOf(':'))));
  const shared = {
    standsAlone: (file: string) => files.selected(file) && !claimed.has(file),
    recordedBy: new Map<string, string>(),
  };
  const units = [...surveys].map(([file, { dialect, idle }]): Unit => ({
    file,
    dialect,
    produce(catalog) {
      if (idle) return { scripts: [] };
      const options = { ...shared, file, dialect, read: (sql: string) => catalog.read(sql) };
      return production(
        follow(options, environment, (machine) => followUncalled(machine, (id) => borrowed.has(id))),
        !lenders.has(file),
      );
    },
  }));
  return { units, claimed, issues: [] };
}

async function surveyAll(
  scripts: readonly string[],
  environment: Environment,
  files: ProjectFiles,
  settings: FrontendSettings,
): Promise<Map<string, Survey>> {
  const { sources } = environment;
  const surveys = new Map<string, Survey>();
  const survey = (file: string): Outcome =>
    follow(
      { file, dialect: settings.dialect, standsAlone: () => false, recordedBy: new Map() },
      environment,
      (machine) => followUncalled(machine, () => false),
    );
  for (let waiting = scripts; waiting.length > 0;) {
    const wanted = new Set<string>();
    waiting = waiting.filter((file) => {
      sources.wanted.clear();
      const { machine, failure } = survey(file);
      const { ledger, reached } = machine;
      const idle =
        !failure && ledger.frames + ledger.issues.length === 0 && sources.program(file)?.program.fault === undefined;
      surveys.set(file, { dialect: dialectOf(ledger, settings.dialect), reached, claimed: ledger.claimed, idle });
      for (const path of sources.wanted) wanted.add(path);
      return sources.wanted.size > 0;
    });
    sources.add(wanted, await files.read([...wanted]));
  }
  return surveys;
}

/** SQL that goes only to Spark, BigQuery or DuckDB is in that dialect, whatever the project's is. */
function dialectOf({ engines }: Ledger, usual: Dialect): Dialect {
  const [engine = 'other', another] = engines;
  if (engine === 'other' || another) return usual;
  return engine === 'spark' && usual.name === 'databricks' ? usual : DIALECTS[engine];
}
