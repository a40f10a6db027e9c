import type { CatalogSoFar, Production, Unit } from '../../graph/unit.js';
import type { Dialect } from '../../sql/dialect.js';
import { DIALECTS } from '../../sql/dialects/index.js';
import type { FrontendResult, FrontendSettings, ProjectFiles } from '../frontend.js';
import type { PythonMemory } from './memory.js';
import type { Modules } from './modules.js';
import { Questions } from './questions.js';
import type { Environment } from './run/machine.js';
import { follow, followUncalled, production } from './script.js';
import { type DataNames, Sources, watched } from './sources.js';
import type { Ledger } from './sql/ledger.js';

/** What the first pass tells of a script. */
interface Survey {
  readonly questions: Questions<Sources>;
  readonly dialect: Dialect;
  readonly reached: ReadonlySet<string>;
  /** Functions that nothing calls and that came to no data, which the second pass leaves out. */
  readonly barren: ReadonlySet<string>;
  readonly claimed: ReadonlySet<string>;
  /** It came to no data and had no trouble, so a second pass has nothing to find. */
  readonly idle: boolean;
}

/** What the second pass learns from the project's other scripts. */
interface Neighbours {
  standsAlone(file: string): boolean;
  /** Functions that a script other than their own calls, and the files that hold them. */
  readonly borrowed: ReadonlySet<string>;
  readonly lenders: ReadonlySet<string>;
  /** The script that has recorded each statement, so that one which several scripts reach counts once. */
  readonly recordedBy: Map<string, string>;
}

export interface Followed extends Survey {
  second?: {
    readonly ofSources: Questions<Sources>;
    readonly ofNeighbours: Questions<Neighbours>;
    readonly recorded: ReadonlySet<string>;
    readonly production: Production;
  };
}

interface Prepared {
  readonly texts: ReadonlyMap<string, string>;
  readonly modules: Modules;
  readonly dataNames: DataNames;
  readonly memory: PythonMemory;
}

type Shared = Environment & { readonly sources: Sources };

/**
 * One unit for each script. A first pass with no SQL parser finds the files that a script needs and
 * the functions of others that it calls; the second runs when the graph asks for the unit. Neither is
 * repeated for another tree that answers all of its questions in the same way.
 */
export async function scriptUnits(
  scripts: readonly string[],
  { texts, modules, dataNames, memory }: Prepared,
  files: ProjectFiles,
  settings: FrontendSettings,
): Promise<FrontendResult> {
  const sources = new Sources(files.paths, modules, dataNames, memory.parses);
  sources.add(texts.keys(), texts);
  const masks = new Set(settings.masks?.map((name) => name.toLowerCase()));
  const shared: Shared = { sources, variables: settings.variables, masks };
  const surveys = await surveyAll(scripts, shared, files, settings.dialect, memory.followed(settings));

  const claimed = new Set([...surveys].flatMap(([file, survey]) => [file, ...survey.claimed]));
  const borrowed = new Set(
    [...surveys].flatMap(([file, { reached }]) => [...reached].filter((id) => !id.startsWith(`${file}:`))),
  );
  const neighbours: Neighbours = {
    standsAlone: (file) => files.selected(file) && !claimed.has(file),
    borrowed,
    lenders: new Set([...borrowed].map((id) => id.slice(0, id.lastIndexOf(':')))),
    recordedBy: new Map(),
  };
  const units = [...surveys].map(([file, followed]): Unit => ({
    file,
    dialect: followed.dialect,
    produce(catalog) {
      if (followed.idle) return { scripts: [] };
      let { second } = followed;
      if (!second?.ofSources.holdIn(sources) || !second.ofNeighbours.holdIn(neighbours))
        second = secondPass(file, followed, shared, neighbours, catalog);
      if (settings.memory) followed.second = second;
      for (const key of second.recorded) neighbours.recordedBy.set(key, file);
      return second.production;
    },
  }));
  return { units, claimed, issues: [] };
}

function secondPass(
  file: string,
  { dialect, barren }: Survey,
  shared: Shared,
  neighbours: Neighbours,
  catalog: CatalogSoFar,
): NonNullable<Followed['second']> {
  const [ofSources, ofNeighbours] = [new Questions<Sources>(), new Questions<Neighbours>()];
  const ask = ofNeighbours.of(neighbours);
  const outcome = follow(
    {
      file,
      dialect,
      read: (sql) => catalog.read(sql),
      standsAlone: (other) => ask(`alone ${other}`, (world) => world.standsAlone(other)),
      recordedElsewhere: (key) => ask(`recorded ${key}`, ({ recordedBy }) => (recordedBy.get(key) ?? file) !== file),
    },
    { ...shared, sources: watched(shared.sources, ofSources) },
    (machine) => followUncalled(machine, (id) => barren.has(id) || ask(id, ({ borrowed }) => borrowed.has(id))),
  );
  const lends = ask('lends', ({ lenders }) => lenders.has(file));
  return {
    ofSources,
    ofNeighbours,
    recorded: outcome.machine.ledger.recorded,
    production: production(outcome, !lends),
  };
}

async function surveyAll(
  scripts: readonly string[],
  shared: Shared,
  files: ProjectFiles,
  dialect: Dialect,
  remembered: Map<string, Followed>,
): Promise<Map<string, Followed>> {
  const { sources } = shared;
  const surveys = new Map<string, Followed>();
  for (let waiting = scripts; waiting.length > 0;) {
    const wanted = new Set<string>();
    waiting = waiting.filter((file) => {
      sources.wanted.clear();
      const known = remembered.get(file);
      // A question about a file that is not loaded yet is asked again once it is.
      const usable = known && (known.questions.holdIn(sources) || sources.wanted.size > 0);
      const found = usable ? known : survey(file, shared, dialect);
      surveys.set(file, found);
      for (const path of sources.wanted) wanted.add(path);
      if (sources.wanted.size === 0) remembered.set(file, found);
      return sources.wanted.size > 0;
    });
    sources.add(wanted, await files.read([...wanted]));
  }
  return surveys;
}

function survey(file: string, shared: Shared, dialect: Dialect): Survey {
  const questions = new Questions<Sources>();
  const sources = watched(shared.sources, questions);
  const { machine, failure } = follow({ file, dialect }, { ...shared, sources }, (own) =>
    followUncalled(own, () => false),
  );
  const { ledger, reached, barren } = machine;
  const idle = !failure && ledger.findings === 0 && sources.program(file)?.program.fault === undefined;
  return { questions, dialect: dialectOf(ledger, dialect), reached, barren, claimed: ledger.claimed, idle };
}

/** SQL that goes only to Spark, BigQuery or DuckDB is in that dialect, whatever the project's is. */
function dialectOf({ engines }: Ledger, usual: Dialect): Dialect {
  const [engine = 'other', another] = engines;
  if (engine === 'other' || another) return usual;
  return engine === 'spark' && usual.name === 'databricks' ? usual : DIALECTS[engine];
}
