import type { LineageDocument } from '../graph/document-model.js';
import type { Graph } from '../graph/model.js';
import { loadSqlReader } from '../host/sql-parsers.js';
import { LineageMemory } from '../lineage/memory.js';
import type { Config } from '../project/config/model.js';
import type { FileTree } from '../project/file-tree.js';
import { type LoadOptions, loadProject, type Project } from '../project/load.js';
import { ProjectMemory } from '../project/memory.js';
import { compareGraphs, type CompareSettings } from '../review/compare.js';
import type { Findings, Review } from '../review/model.js';
import { readingConfig, steeringChanged } from '../review/policy.js';
import { onBothSides, type Side, type Sides } from '../review/sides.js';
import { withFailuresOf } from '../review/verdict.js';
import type { SqlReader } from '../sql/reader.js';
import { buildProject, lineageDocument } from './analyse.js';

type Options = Pick<LoadOptions, 'paths' | 'dialect' | 'variables' | 'onProgress'>;

/** How one tree is read: under which side's config, and in which dialect if not that config's. */
interface Reading {
  readonly tree: Side;
  readonly steering: Side;
  readonly dialect?: string;
}

interface Loaded {
  readonly reading: Reading;
  readonly config: Config;
  readonly project: Project;
}

/** Reads base and head with one reader and one memory, so that they share their parses and each statement's lineage. */
export class TreeComparison {
  /** Graphs that the review left as they were built. */
  private readonly intact = new Map<Side, Graph>();
  private readonly memory = new LineageMemory();

  private constructor(
    private readonly load: (reading: Reading) => Promise<Loaded>,
    private readonly reader: SqlReader,
    private readonly shown: Sides<Loaded>,
    /** Set when the head must pass as base's settings read it, too. */
    private readonly secondGate?: Sides<Reading>,
  ) {}

  static async read(trees: Sides<FileTree>, configs: Sides<Config>, options: Options): Promise<TreeComparison> {
    const includes = [configs.base.include, configs.head.include];
    const { paths, variables, onProgress } = options;
    const memory = new ProjectMemory();
    let queryTables: Project['queryTables'] | undefined;
    const load = async (reading: Reading): Promise<Loaded> => {
      const config = readingConfig(configs[reading.steering], configs);
      const dialect = options.dialect ?? reading.dialect;
      const settings = { config, includes, paths, variables, onProgress, dialect, memory, queryTables };
      const project = await loadProject(trees[reading.tree], settings);
      queryTables ??= project.queryTables;
      return { reading, config, project };
    };
    const own = { base: await load(OWN.base), head: await load(OWN.head) };
    const [was, is] = [own.base.project, own.head.project].map((project) => project.dialect.name);
    // A file may tip the detection, which must neither show as a change nor change what the gate sees.
    const tipped = was !== is && isDetected(own.base.project) && isDetected(own.head.project);
    const dialect = is === 'generic' ? was : is;
    const again = (side: Side): Loaded | Promise<Loaded> =>
      tipped && own[side].project.dialect.name !== dialect ? load({ ...OWN[side], dialect }) : own[side];
    const shown = { base: await again('base'), head: await again('head') };

    const baseDialect = isDetected(own.base.project) && was !== 'generic' ? was : undefined;
    const steered = steeringChanged(configs) || (tipped && baseDialect !== undefined && baseDialect !== dialect);
    const gate = onBothSides((tree): Reading => ({ tree, steering: 'base', dialect: baseDialect }));
    return new TreeComparison(load, await loadSqlReader(), shown, steered ? gate : undefined);
  }

  get scope(): Review['scope'] {
    const { base, head } = onBothSides((side) => this.shown[side].project);
    const count = ({ units }: Project): number => new Set(units.map(({ file }) => file)).size;
    return {
      dialect: head.dialect.name,
      dialectDetected: !head.dialectChosen || this.shown.head.reading.dialect !== undefined,
      files: count(head),
      baseFiles: count(base),
      unchanged: false,
    };
  }

  async findings(settings: CompareSettings): Promise<Findings> {
    const graphs = onBothSides((side) => this.build(this.shown[side]));
    const sizes = onBothSides((side) => sizeOf(graphs[side]));
    const findings = compareGraphs(graphs, settings);
    for (const side of ['base', 'head'] as const) {
      if (sizeOf(graphs[side]) === sizes[side]) this.intact.set(side, graphs[side]);
    }
    if (!this.secondGate) return findings;
    const base = this.build(await this.load(this.secondGate.base));
    const head = this.build(await this.load(this.secondGate.head));
    return withFailuresOf(compareGraphs({ base, head }, settings), findings);
  }

  /** A graph that was given the other side's columns is built anew, so that its document is its own. */
  async documents(): Promise<Sides<LineageDocument>> {
    const documentOf = async (side: Side): Promise<LineageDocument> => {
      const { config, reading } = this.shown[side];
      return lineageDocument({ config, graph: this.intact.get(side) ?? this.build(await this.load(reading)) });
    };
    return { base: await documentOf('base'), head: await documentOf('head') };
  }

  private build({ project, config }: Loaded): Graph {
    return buildProject(project, config, { reader: this.reader, memory: this.memory });
  }
}

const OWN: Sides<Reading> = onBothSides((side) => ({ tree: side, steering: side }));

/** Nothing but the look of its SQL gave any of its files their dialect. */
function isDetected({ dialectChosen, dialect, units }: Project): boolean {
  return !dialectChosen && units.every((unit) => unit.dialect === dialect);
}

function sizeOf({ columns }: Graph): number {
  let size = columns.size;
  for (const column of columns.values()) size += column.incoming.length;
  return size;
}
