import { visibleLines } from '../../../report/safe-text.js';
import { count } from '../../../report/words.js';
import { type Child, h } from './dom.js';

const KEYWORDS = new Set(
  `all alter and as asc between by case cast create cross delete desc distinct drop else end except exists false filter from
  full group having if in inner insert intersect interval into is join lateral left like limit matched merge not null on or
  order outer over partition qualify recursive replace right select set table then true union update using values view when
  where window with`.split(/\s+/),
);

/** Colour is only a help to the eye, so one pattern serves every dialect. */
const TOKEN = /(--.*|\/\*.*?(?:\*\/|$)|'[^']*'|[\p{L}\p{N}_]+)/u;

const MOST_LINES = 600;
const LONGEST_LINE = 2000;

function coloured(line: string): Child {
  return line.split(TOKEN).map((token) => {
    if (token.startsWith('--') || token.startsWith('/*')) return h('span', 'comment', token);
    if (/^('|\d+$)/.test(token)) return h('span', 'literal', token);
    return KEYWORDS.has(token.toLowerCase()) ? h('span', 'keyword', token) : token;
  });
}

/** `marked` counts from 0. Of a very long text, the part around it shows. */
export function sqlBlock(sql: string, marked = -1): HTMLElement {
  const lines = visibleLines(sql);
  const start = Math.max(marked - MOST_LINES / 2, 0);
  const gap = (size: number): Child => size > 0 && h('div', 'comment', `… ${count(size, 'more line')}`);
  const shown = lines
    .slice(start, start + MOST_LINES)
    .map((line, index) =>
      h(
        'div',
        start + index === marked ? 'marked' : '',
        coloured(line.slice(0, LONGEST_LINE)),
        line.slice(LONGEST_LINE),
      ),
    );
  return h('pre', { tabIndex: 0 }, h('code', {}, gap(start), shown, gap(lines.length - start - MOST_LINES)));
}

export function diffBlock(diff: string): HTMLElement {
  const tone = (line: string): string => (line.startsWith('-') ? 'minus' : line.startsWith('+') ? 'plus' : '');
  return h(
    'pre',
    { tabIndex: 0 },
    h(
      'code',
      {},
      visibleLines(diff).map((line) => h('div', tone(line), line)),
    ),
  );
}
