import type { SyntaxRules } from '../dialect.js';
import type { Token } from '../tokens/token.js';
import { words } from '../words.js';

const UNITS = `millennium century decade year quarter month week day hour minute second millisecond microsecond
  nanosecond`;

export const INTERVAL_UNITS = words(`${UNITS} ${UNITS.replace(/\w+/g, '$&s')} year_month day_hour day_minute day_second
  day_microsecond hour_minute hour_second hour_microsecond minute_second minute_microsecond second_microsecond`);

const FULL_PARTS = words(`${UNITS} isoyear isoweek dayofweek dayofyear`);

const ALL_PARTS =
  words(`${[...INTERVAL_UNITS, ...FULL_PARTS].join(' ')} y yy yyy yyyy yr yrs q qq qtr qtrs m mm mon mons
  w ww wk wy woy weekofyear weekiso week_iso iso_week isowk isoww yearofweek yearofweekiso d dd dy dw dow doy weekday
  dayofmonth dayofweekiso dayofweek_iso dow_iso isodow h hh hr hrs n mi min mins s ss sec secs ms msec millisec us usec mcs
  microsec ns nsec nanosec epoch epoch_second epoch_millisecond epoch_microsecond epoch_nanosecond tz tzoffset tzh tzm
  timezone timezone_hour timezone_minute centuries millennia frac_second sql_tsi_year sql_tsi_quarter sql_tsi_month
  sql_tsi_week sql_tsi_day sql_tsi_hour sql_tsi_minute sql_tsi_second`);

/** With three arguments, the first is a date part in every dialect that lets it stand bare. */
const ARITHMETIC = words(`dateadd datediff datediff_big timeadd timediff timestampadd timestampdiff`);
const FIRST_OF_THREE = words('date_add date_sub date_diff timestamp_add timestamp_diff date_bucket datesub');
const FIRST = words('datepart datename date_part date_trunc datetrunc pgdate_part date_bucket');
const SECOND = words('date_trunc datetime_trunc timestamp_trunc time_trunc');
const THIRD = words('date_diff datetime_diff timestamp_diff time_diff');

/** Which argument of the call, if any, is a bare keyword rather than a column. */
export function keywordArgument(name: string, args: readonly (readonly Token[])[], { datePart }: SyntaxRules): number {
  const is = (index: number, parts: ReadonlySet<string>): boolean => {
    const [first, second, ...more] = args[index] ?? [];
    return (
      parts.has(first?.key ?? '') && (!second || (first?.key === 'week' && second.key === '(' && more.length === 0))
    );
  };
  const plain = name.replace(/^safe\./, '');
  if (datePart === 'last' || datePart === 'either') {
    if (SECOND.has(plain) && is(1, FULL_PARTS) && args[0]?.[0]?.kind !== 'string') return 1;
    if (datePart === 'last' && SECOND.has(plain) && is(1, ALL_PARTS)) return 1;
    if (THIRD.has(plain) && is(2, FULL_PARTS) && (datePart === 'last' || args[0]?.[0]?.kind !== 'string')) return 2;
  }
  if (ARITHMETIC.has(plain) && args.length === 3 && is(0, ALL_PARTS)) return 0;
  const first = FIRST.has(plain) || (FIRST_OF_THREE.has(plain) && args.length === 3);
  if (first && (datePart === 'first' || datePart === 'either') && is(0, ALL_PARTS)) return 0;
  if (plain === 'last_day' && is(1, ALL_PARTS)) return 1;
  if (plain.startsWith('normalize') && is(1, words('nfc nfd nfkc nfkd'))) return 1;
  return plain === 'get_format' || plain === 'identity' ? 0 : -1;
}
