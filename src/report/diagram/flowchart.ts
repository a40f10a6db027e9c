import { groupBy } from '../../graph/collections.js';
import { visible } from '../safe-text.js';

/** Each has its own shape, so that colour is never the only sign. Fill and text are both set, to read on any page. */
const LOOKS = {
  plain: { shape: ['[', ']'], style: 'fill:#f6f8fa,stroke:#8c959f,color:#1f2328' },
  changed: { shape: ['{{', '}}'], style: 'fill:#fff1b8,stroke:#9a6700,color:#1f2328,stroke-width:2px' },
  added: { shape: ['(', ')'], style: 'fill:#dafbe1,stroke:#1a7f37,color:#1f2328' },
  pii: { shape: ['([', '])'], style: 'fill:#f1e4ff,stroke:#8250df,color:#1f2328' },
  leak: { shape: ['([', '])'], style: 'fill:#cf222e,stroke:#ff8182,color:#ffffff,stroke-width:3px' },
  removed: { shape: ['[', ']'], style: 'fill:#f6f8fa,stroke:#cf222e,color:#1f2328,stroke-dasharray:4 3' },
  broken: { shape: ['[[', ']]'], style: 'fill:#ffebe9,stroke:#cf222e,color:#82071e,stroke-width:2px' },
} as const;

const ARROWS = {
  value: '-->',
  rows: '-.->',
  pii: '==>',
  added: '-- new -->',
  removed: '-. gone .->',
  breaks: '-.-x',
} as const;

export type Look = keyof typeof LOOKS;
export type Arrow = keyof typeof ARROWS;

export interface Box {
  readonly label: string;
  /** Follows the label, in smaller type. */
  readonly note?: string;
  readonly look: Look;
  /** The table whose frame it stands in. */
  readonly frame?: string;
}

export interface Line {
  readonly from: Box;
  readonly to: Box;
  readonly arrow: Arrow;
}

export interface Flowchart {
  readonly boxes: readonly Box[];
  readonly lines: readonly Line[];
}

/** Mermaid's defaults, which a diagram cannot raise. */
const MERMAID_LIMITS = { lines: 500, characters: 50_000 };

const LONGEST_LABEL = 64;

/** Everything but letters and digits may mean something to Mermaid, to its Markdown or to HTML. */
function encoded(raw: string): string {
  const characters = [...visible(raw)];
  // The end of a qualified name tells most.
  const text =
    characters.length > LONGEST_LABEL ? `…${characters.slice(1 - LONGEST_LABEL).join('')}` : characters.join('');
  const safe = text.replace(
    /[^\p{L}\p{N} ._,()…]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=direction) |(?<=^\d+|www)\.|^ /giu,
    (character) => `#${character.codePointAt(0)};`,
  );
  return safe || '#32;';
}

export function printFlowchart({ boxes, lines }: Flowchart): string {
  const ids = new Map(boxes.map((box, index) => [box, `n${index}`]));
  const declared = (box: Box): string => {
    const [open, close] = LOOKS[box.look].shape;
    const note = box.note ? `${box.frame === undefined ? '<br>' : ' '}<small>${encoded(`(${box.note})`)}</small>` : '';
    return `${ids.get(box)}${open}"${encoded(box.label)}${note}"${close}:::${box.look}`;
  };
  const frames = [...groupBy(boxes, ({ frame }) => frame)];
  const frameIds = frames.flatMap(([frame], index) => (frame === undefined ? [] : `t${index}`));
  const piiLines = lines.flatMap(({ arrow }, index) => (arrow === 'pii' ? index : []));
  return [
    '%%{init: {"flowchart": {"nodeSpacing": 22, "rankSpacing": 36, "padding": 8, "wrappingWidth": 420}}}%%',
    'flowchart LR',
    ...frames.flatMap(([frame, inside], index) =>
      frame === undefined
        ? inside.map(declared)
        : [`subgraph t${index}["${encoded(frame)}"]`, ...inside.map((box) => `  ${declared(box)}`), 'end'],
    ),
    ...lines.map(({ from, to, arrow }) => `${ids.get(from)} ${ARROWS[arrow]} ${ids.get(to)}`),
    ...[...new Set(boxes.map(({ look }) => look))].map((look) => `classDef ${look} ${LOOKS[look].style}`),
    ...(frameIds.length > 0
      ? ['classDef frame fill:#8c959f1a,stroke:#8c959f', `class ${frameIds.join(',')} frame`]
      : []),
    ...(piiLines.length > 0 ? [`linkStyle ${piiLines.join(',')} stroke:#a475f9`] : []),
  ].join('\n');
}

export function fitsMermaid(chart: Flowchart): boolean {
  return chart.lines.length <= MERMAID_LIMITS.lines && printFlowchart(chart).length <= MERMAID_LIMITS.characters;
}
