import type { LineageDocument } from '../graph/document-model.js';
import type { Arrow, Box } from '../report/diagram/flowchart.js';
import { groupBy } from '../graph/collections.js';
import { clip, escapeHtml, visible } from '../report/safe-text.js';
import { lineagePicture, type PictureOptions } from './picture.js';

const PII_FILL = '#f1e4ff';
const STYLES: Partial<Record<Arrow, string>> = { pii: ' [color="#8250df" penwidth=2]', rows: ' [style=dashed]' };

/** Graphviz expands `\N` and its like even in an HTML label, and refuses an empty element. */
function label(text: string): string {
  return escapeHtml(visible(clip(text, 200))).replaceAll('\\', '\\\\') || ' ';
}

function single({ label: name, note, look }: Box): string {
  const second = note ? `<br/><font point-size="9">${label(note)}</font>` : '';
  const fill = look === 'pii' ? PII_FILL : '#f6f8fa';
  return `[shape=box style="rounded,filled" fillcolor="${fill}" label=<${label(name)}${second}>]`;
}

function framed(table: string, columns: readonly Box[]): string {
  const rows = columns.map(({ label: name, look }, port) => {
    const [fill, mark] = look === 'pii' ? [` bgcolor="${PII_FILL}"`, ' <font point-size="8">PII</font>'] : ['', ''];
    return `    <tr><td port="c${port}" align="left"${fill}>${label(name)}${mark}</td></tr>`;
  });
  return [
    '[shape=plain label=<<table border="0" cellborder="1" cellspacing="0" cellpadding="4">',
    `    <tr><td bgcolor="#eaeef2"><b>${label(table)}</b></td></tr>`,
    ...rows,
    '  </table>>]',
  ].join('\n');
}

/** The graph for Graphviz. Node ids are generated, so that no name is ever syntax. */
export function lineageDot(document: LineageDocument, options: PictureOptions = {}): string {
  const { boxes, lines } = lineagePicture(document, options);
  const ends = new Map<Box, string>();
  const nodes = [...groupBy(boxes, (box) => box.frame ?? box)].map(([node, inside], index) => {
    const isFrame = typeof node === 'string';
    inside.forEach((box, port) => ends.set(box, isFrame ? `t${index}:c${port}` : `t${index}`));
    return `  t${index} ${isFrame ? framed(node, inside) : single(node)}`;
  });
  const end = (box: Box, side: string): string => `${ends.get(box)}${box.frame === undefined ? '' : `:${side}`}`;
  return [
    'digraph lineage {',
    '  graph [rankdir=LR nodesep=0.25 ranksep=1]',
    '  node [fontname="Helvetica" fontsize=11 color="#8c959f"]',
    `  edge [color="#6e7781" arrowsize=0.7]`,
    ...nodes,
    ...lines.map(({ from, to, arrow }) => `  ${end(from, 'e')} -> ${end(to, 'w')}${STYLES[arrow] ?? ''}`),
    '}\n',
  ].join('\n');
}
