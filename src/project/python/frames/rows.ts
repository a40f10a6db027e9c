import { known, textOf } from '../run/text.js';
import { type Native, numberOf, type Site, type Value } from '../run/values.js';
import { columnNamed, compute, reference } from './column.js';
import type { Frame } from './frame.js';

/** The frame's column names. Where they are not listed, one text stands for each of them. */
export function columnNames({ columns, index }: Frame, { span }: Site): Value[] {
  if (!columns) return [{ kind: 'text', pieces: [{ label: 'column', eachColumnBut: new Set() }] }];
  return columns.filter((name) => !index?.includes(name)).map((name) => textOf(name, span.start));
}

/** Any one row of a frame, as a loop or a function over rows meets it. */
export function rowOf(frame: Frame, site: Site): Native {
  const column = (key: Value, { span }: Site): Value => {
    const position = numberOf(key);
    const name = position === undefined ? undefined : frame.columns?.at(position);
    return name === undefined
      ? { ...columnNamed(key, { frame }, span), eachBut: undefined }
      : reference({ frame, name }, span);
  };
  const row: Native = {
    kind: 'native',
    row: frame,
    index: column,
    attribute: (name) =>
      /^(values|_mapping)$/.test(name)
        ? row
        : /^(Index|name)$/.test(name) && frame.columns?.includes('name') === false
          ? compute('row_number', [])
          : reference({ frame, name }),
    items: () => frame.columns?.map((name) => reference({ frame, name }, site.span)),
    method(name, call) {
      const [key] = call.args;
      if (name === 'get' && key && known(key) !== undefined) return column(key, call);
      return /^(to_?dict|_?as_?dict|to_?list|values|copy)$/i.test(name) ? row : compute(name, [row, ...call.args]);
    },
  };
  return row;
}
