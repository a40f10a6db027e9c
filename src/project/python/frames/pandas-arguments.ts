import { known } from '../run/text.js';
import { type Call, listed, numberOf, type Value } from '../run/values.js';
import { type Column, columnNamed } from './column.js';
import type { Frame } from './frame.js';

export const columnsOf = (value: Value | undefined, call: Call, frame?: Frame): Column[] =>
  listed(value).map((name) => columnNamed(name, { frame }, call.span));

export const onColumns = (call: Call): boolean =>
  numberOf(call.named.get('axis')) === 1 || known(call.named.get('axis')) === 'columns';
