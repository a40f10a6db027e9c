import type { LineageDocument } from '../graph/document-model.js';
import { UsageError } from '../project/usage-error.js';
import { fitsMermaid, printFlowchart } from '../report/diagram/flowchart.js';
import { figure } from '../report/words.js';
import { lineagePicture, type PictureOptions } from './picture.js';

/** Beyond this many boxes or lines, Mermaid's layout outlasts the browser's time limits. */
const MOST_TO_RENDER = 2000;

/** The whole graph, however large; a comment says so when Mermaid will need higher limits. */
export function lineageMermaid(document: LineageDocument, options: PictureOptions = {}): string {
  const chart = lineagePicture(document, options);
  const note = fitsMermaid(chart)
    ? ''
    : "%% Over Mermaid's default limits: raise maxEdges and maxTextSize to draw it.\n";
  return `${printFlowchart(chart)}\n${note}`;
}

/** The Mermaid source for an image, refused when it is too large to be drawn. */
export function imageSource(document: LineageDocument, options: PictureOptions = {}): string {
  const chart = lineagePicture(document, options);
  if (Math.max(chart.boxes.length, chart.lines.length) <= MOST_TO_RENDER) return printFlowchart(chart);
  throw new UsageError(
    `The picture has ${figure(chart.boxes.length)} boxes and ${figure(chart.lines.length)} lines, and Mermaid can draw ` +
      `${figure(MOST_TO_RENDER)} of each. Give fewer paths${options.columns ? ', leave out --columns' : ''}, or use the html or dot format.`,
  );
}
