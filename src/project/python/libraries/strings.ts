import { compute, dataIn } from '../frames/column.js';
import { attribute, getItem, setting } from '../run/access.js';
import { across } from '../run/choices.js';
import { isExact, itemsOf } from '../run/iteration.js';
import {
  asText,
  eachColumnBut,
  isLiteral,
  joinPieces,
  joinTexts,
  known,
  lengthOf,
  quoted,
  substitute,
  textOf,
} from '../run/text.js';
import {
  type Call,
  constant,
  entriesOf,
  listed,
  NONE,
  optionsOf,
  type Piece,
  type Site,
  type Text,
  unknown,
  type Value,
} from '../run/values.js';
import { pathMethod } from './files.js';
import { renderTemplate } from './templates.js';

const escaped = (text: string): RegExp => new RegExp(text.replace(/[^\w\s]/g, '\\$&'), 'g');

/** Where one text is needed of several, the longest has the most in it. */
function longest(value: Value, at: number): Text {
  return optionsOf(value)
    .map((option) => asText(option, at))
    .reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
}

export function stringMethod(text: Text, name: string, call: Call): Value | undefined {
  const at = call.span.start;
  const [first, second] = call.args;
  const part = known(first);
  const whole = known(text);
  const data = dataIn(text);
  const asPath = pathMethod(text, name, call);
  if (asPath) return asPath;
  switch (name) {
    case 'format':
    case 'format_map':
      return format(text, name === 'format' ? call : { ...call, named: entriesOf(first) });
    case 'substitute':
    case 'safe_substitute':
      return substitute(text, /\$\{(\w+)\}|\$([a-z_]\w*)/gi, ([, a, b = a ?? '']) =>
        longest(call.named.get(b) ?? entriesOf(first).get(b) ?? unknown(b), at),
      );
    case 'render':
      return renderTemplate(text, new Map([...entriesOf(first), ...call.named]), call);
    case 'join': {
      if (!first || first.kind === 'column' || (first.kind === 'native' && first.row))
        return compute('string_agg', [first ?? NONE, text]);
      if (first.kind === 'unknown' && first.excused) return first;
      if (listed(first).length === 1 && listed(first)[0]?.kind === 'text') return listed(first)[0];
      const items = itemsOf(first, call).map((item) =>
        item.kind === 'unknown' && first.kind === 'unknown' ? first : item,
      );
      return joinTexts(
        text,
        (items.length === 0 && !isExact(first) ? [unknown('value')] : items).map((item) => longest(item, at)),
      );
    }
    case 'replace':
      return part && second ? substitute(text, escaped(part), () => asText(second, at)) : text;
    case 'lower':
    case 'casefold':
    case 'upper':
      return {
        ...text,
        pieces: text.pieces.map((piece) =>
          isLiteral(piece)
            ? { ...piece, text: name === 'upper' ? piece.text.toUpperCase() : piece.text.toLowerCase() }
            : piece,
        ),
      };
    case 'strip':
    case 'lstrip':
    case 'rstrip':
      return strip(text, name, part ?? ' \t\r\n');
    case 'split':
    case 'splitlines':
      if (data) return compute('split', [data]);
      return call.machine.list(
        split(text, part ?? (name === 'split' ? ' ' : '\n')),
        whole === undefined && part !== ';',
      );
    case 'startswith':
    case 'endswith': {
      const parts = listed(first).map(known);
      if (whole === undefined || parts.includes(undefined)) return data ?? unknown('value');
      return constant(
        parts.some((each = '') => (name === 'startswith' ? whole.startsWith(each) : whole.endsWith(each))),
      );
    }
    case 'removesuffix':
    case 'removeprefix':
      return part && whole?.[name === 'removesuffix' ? 'endsWith' : 'startsWith'](part)
        ? textOf(name === 'removesuffix' ? whole.slice(0, -part.length) : whole.slice(part.length), at)
        : text;
    case 'expandtabs':
    case 'encode':
    case 'decode':
    case 'as_string':
    case 'execution_options':
    case 'columns':
    case 'bindparams':
      return text;
    default:
      return data ? compute(name, [data]) : eachColumnBut(text) && text;
  }
}

function strip(text: Text, name: string, characters: string): Text {
  const pieces = [...text.pieces];
  const trim = (end: 0 | -1): void => {
    for (let piece = pieces.at(end); piece && isLiteral(piece); piece = pieces.at(end)) {
      let { text: rest } = piece;
      while (rest !== '' && characters.includes(rest.at(end) ?? ''))
        rest = end === 0 ? rest.slice(1) : rest.slice(0, -1);
      pieces.splice(end, 1, ...(rest ? [{ ...piece, text: rest }] : []));
      if (rest) return;
    }
  };
  if (name !== 'rstrip') trim(0);
  if (name !== 'lstrip') trim(-1);
  return { ...text, pieces };
}

function split(text: Text, separator: string): Text[] {
  const groups: Piece[][] = [[]];
  for (const piece of text.pieces) {
    const parts = isLiteral(piece) ? piece.text.split(separator).map((each) => ({ ...piece, text: each })) : [piece];
    parts.forEach((each, index) => (index === 0 ? groups.at(-1)?.push(each) : groups.push([each])));
  }
  return groups.map((pieces) => ({ ...joinPieces(pieces), verbatim: text.verbatim }));
}

/** Follows `a.b[c]` from the value of `a`. */
function along(start: Value, path: string, site: Site): Value {
  return [...path.matchAll(/\.(\w+)|\[["']?(\w+)["']?\]/g)].reduce(
    (value, [, name, key = '']) =>
      name
        ? attribute(value, name, site)
        : getItem(value, /^\d+$/.test(key) ? constant(Number(key)) : textOf(key, 0), site),
    start,
  );
}

function format(text: Text, call: Call): Text {
  let next = 0;
  return substitute(text, /\{\{|\}\}|\{(\w*)([^{}!:]*)(!r)?[^{}]*\}/g, ([whole, name = '', path = '', repr], at) => {
    if (whole === '{{' || whole === '}}') return textOf(whole.slice(1), at);
    const given = /^\d*$/.test(name)
      ? call.args[name === '' ? next++ : Number(name)]
      : (call.named.get(name) ?? (call.named.has('**') ? call.scope.find(name) : undefined));
    const value = along(given ?? setting(unknown(name || 'value'), call), path, call);
    return repr ? quoted(value, at) : longest(value, at);
  });
}

export function percentFormat(text: Text, given: Value, site: Site): Value {
  return across(listed(given), (values) => {
    let next = 0;
    return substitute(text, /%%|%(?:\((\w+)\))?[-+0-9.]*([sdifr])/g, ([whole, name, type], at) => {
      if (whole === '%%') return textOf('%', at);
      const value = name ? getItem(given, textOf(name, at), site) : (values[next++] ?? unknown('value'));
      return type === 'r' ? quoted(value, at) : longest(value, at);
    });
  });
}
