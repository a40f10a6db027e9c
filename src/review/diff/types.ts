/** A declared type: what kind of value it holds, and how much of it. */
interface TypeShape {
  readonly family: string;
  /** Each measure that can shrink, such as digits before and after the point. */
  readonly room: readonly number[];
}

const INTEGER_DIGITS = new Map([
  ...named('tinyint int1 byteint', 3),
  ...named('smallint int2 smallserial', 5),
  ...named('mediumint', 7),
  ...named('int integer int4 serial', 10),
  ...named('bigint int8 int64 bigserial long', 19),
  ...named('hugeint int128', 39),
]);

const FLOAT_BYTES = new Map([...named('real float4', 4), ...named('float float8 float64 double double_precision', 8)]);

const FAMILIES = new Map([
  ...named('varchar character_varying char_varying varchar2 nvarchar nvarchar2 text string clob longtext', 'text'),
  ...named('char character nchar bpchar', 'char'),
  ...named('numeric decimal number dec bignumeric', 'number'),
  ...named('bool boolean', 'boolean'),
  ...named('timestamp timestamp_without_time_zone timestamp_ntz datetime datetime2', 'timestamp'),
  ...named('timestamptz timestamp_with_time_zone timestamp_tz datetimeoffset', 'timestamptz'),
  ...named('bytea bytes blob varbinary', 'bytes'),
]);

/** Changes of family that lose no value. Anything may also become text with no limit. */
const WIDENINGS = new Set([
  'char text',
  'text char',
  'boolean number',
  'date timestamp',
  'date timestamptz',
  'timestamp timestamptz',
  'json jsonb',
  'jsonb json',
]);

function named<T>(names: string, value: T): [string, T][] {
  return names.split(' ').map((name) => [name, value]);
}

function shapeOf(type: string): TypeShape {
  const text = type.toLowerCase();
  const size = /\(\s*(\d+|max)(?:\s*,\s*(\d+))?[a-z ]*\)/.exec(text);
  const name = (size ? text.replace(size[0], ' ') : text).trim().replace(/\s+/g, '_');
  const length = Number(size?.[1]) || (size?.[1] === '0' ? 0 : Infinity);
  const digits = INTEGER_DIGITS.get(name);
  if (digits) return { family: 'number', room: [digits, 0] };
  const bytes = FLOAT_BYTES.get(name);
  if (bytes) return { family: 'float', room: [bytes] };
  const family = FAMILIES.get(name) ?? name.replaceAll('_', '');
  if (family !== 'number') return { family, room: [length] };
  const scale = size ? Number(size[2] ?? 0) : Infinity;
  return { family, room: [size ? length - scale : Infinity, scale] };
}

/** A type that only one side declares is not known to differ. */
export function sameType(before: string | undefined, after: string | undefined): boolean {
  if (before === undefined || after === undefined || before === after) return true;
  const [a, b] = [shapeOf(before), shapeOf(after)];
  return a.family === b.family && a.room.join() === b.room.join() && isZoned(before) === isZoned(after);
}

/** MySQL's `timestamp` and BigQuery's differ from their `datetime`. */
function isZoned(type: string): boolean {
  return !/^datetime\b/i.test(type);
}

/** Whether some value of the old type does not fit the new one. */
export function narrows(before: string, after: string): boolean {
  const [a, b] = [shapeOf(before), shapeOf(after)];
  const shrinks = a.room.some((measure, index) => (b.room[index] ?? Infinity) < measure);
  if (a.family === b.family) return shrinks;
  if (b.family === 'text' && b.room[0] === Infinity) return false;
  if (a.family === 'number' && b.family === 'float') return (a.room[0] ?? 0) + (a.room[1] ?? 0) > 15;
  if (!WIDENINGS.has(`${a.family} ${b.family}`)) return true;
  return (a.family === 'char' || a.family === 'text') && shrinks;
}
