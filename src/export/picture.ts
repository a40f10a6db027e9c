import type { LineageDocument } from '../graph/document-model.js';
import type { Arrow, Box, Flowchart, Line } from '../report/diagram/flowchart.js';
import { count } from '../report/words.js';
import { carriesPii, columnsById, columnsByTable, tableInputs } from './lookup.js';

export interface PictureOptions {
  /** Draw each column. Without it, only tables are drawn. */
  readonly columns?: boolean;
}

const ARROWS = { pii: 'pii', values: 'value', rows: 'rows' } as const;

function lineBetween(from: Box | undefined, to: Box | undefined, arrow: Arrow): Line[] {
  return from && to ? [{ from, to, arrow }] : [];
}

function ofTables(document: LineageDocument): Flowchart {
  const columns = columnsByTable(document);
  const boxes = new Map(
    document.tables.map(({ id }): [string, Box] => {
      const pii = columns.get(id)?.filter((column) => column.pii).length;
      return [id, pii ? { label: id, look: 'pii', note: count(pii, 'PII column') } : { label: id, look: 'plain' }];
    }),
  );
  const lines = [...tableInputs(document)].flatMap(([to, inputs]) =>
    [...inputs].flatMap(([from, taken]) => lineBetween(boxes.get(from), boxes.get(to), ARROWS[taken])),
  );
  return { boxes: [...boxes.values()], lines };
}

function ofColumns(document: LineageDocument): Flowchart {
  const columns = columnsById(document);
  const boxes = new Map(
    document.columns.map(({ id, table, name, pii }): [string, Box] => [
      id,
      { label: name, frame: table, look: pii ? 'pii' : 'plain' },
    ]),
  );
  const lines = document.edges.flatMap((edge) => {
    const [from, to] = [columns.get(edge.from), columns.get(edge.to)];
    return lineBetween(
      boxes.get(edge.from),
      boxes.get(edge.to),
      from && to && carriesPii(edge, from, to) ? 'pii' : 'value',
    );
  });
  const bare = document.tables.filter((table) => table.columns.length === 0);
  return { boxes: [...boxes.values(), ...bare.map(({ id }): Box => ({ label: id, look: 'plain' }))], lines };
}

/** What DOT and Mermaid both draw. */
export function lineagePicture(document: LineageDocument, { columns }: PictureOptions): Flowchart {
  return columns ? ofColumns(document) : ofTables(document);
}
