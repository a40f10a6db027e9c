import type { LineageDocument } from '../graph/document.js';
import { lookupIn } from '../graph/listings.js';
import { DEFAULT_CONFIG } from '../project/config/model.js';
import { memoryTree } from '../project/memory-tree.js';
import { loadProject } from '../project/load.js';
import { analyseProject, lineageDocument } from './analyse.js';

export interface PipelineOptions {
  readonly dialect?: string;
  readonly schema?: Readonly<Record<string, readonly string[]>>;
}

export class Pipeline {
  private constructor(private readonly document: LineageDocument) {}

  static async fromSqlString(sql: string, { dialect, schema = {} }: PipelineOptions = {}): Promise<Pipeline> {
    const config = DEFAULT_CONFIG;
    const project = await loadProject(memoryTree({ 'query.sql': sql }), { config, dialect });
    const units = [{ file: 'query', dialect: project.dialect, produce: () => ({ scripts: [{ text: sql }] }) }];
    const tables = Object.entries(schema).map(([name, columns]) => ({
      name: name.split('.').map((part) => project.dialect.foldTable(part)),
      columns: columns.map((column) => ({ name: project.dialect.foldColumn(column) })),
    }));
    const analysis = await analyseProject({ ...project, units }, config, { lookup: () => lookupIn(tables) });
    return new Pipeline(lineageDocument(analysis));
  }

  toJSON(): LineageDocument {
    return this.document;
  }
}
