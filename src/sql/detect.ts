import type { DialectName } from './dialect.js';

/** Only the start of each text is looked at, so that a dump costs no more than a query. */
const SAMPLE_LENGTH = 8_000;
/** So many texts must speak against a presumed dialect, so that one file cannot overturn it. */
const WITNESSES = 3;
const COMMENTS_AND_STRINGS = /--[^\n]*|\/\*[^]{0,2000}?\*\/|'[^'\n]{0,500}'/g;

type Sign = readonly [pattern: string, weight: number, ...dialects: DialectName[]];

/** Lower-case patterns with bounded repeats. Where dialects tie, the one named first here wins. */
const SIGNS: readonly Sign[] = [
  [String.raw`::\s?[a-z]`, 1, 'postgres', 'snowflake', 'redshift', 'duckdb'],
  [String.raw`\b(?:jsonb|bigserial|serial|bytea|timestamptz|plpgsql|search_path)\b`, 3, 'postgres'],
  [String.raw`\b(?:distinct on|on conflict|generate_series)\b|\bdo \$`, 2, 'postgres', 'duckdb'],
  [String.raw`\n\\[a-z]|\bfrom stdin\b|\bcreate extension\b`, 3, 'postgres'],
  ['`[\\w-]{1,80}\\.[\\w.*-]{1,200}`|`\\w{1,40}-[\\w-]{1,60}`\\.', 4, 'bigquery'],
  [String.raw`\b(?:safe_cast|safe_divide|countif|timestamp_(?:diff|trunc|sub)|datetime_\w{3,5})\(`, 3, 'bigquery'],
  [
    String.raw`\b(?:int64|float64|_table_suffix|_partitiontime|as struct|export data)\b|\boptions ?\(desc`,
    3,
    'bigquery',
  ],
  [String.raw`\* except ?\(`, 1, 'bigquery', 'databricks'],
  [String.raw`\b(?:lateral flatten|timestamp_[nl]tz|transient table|dynamic table|secure view)\b`, 4, 'snowflake'],
  [String.raw`\b(?:iff|object_construct|zeroifnull)\(|\bcreate (?:or replace )?(?:stage|task|pipe)\b`, 3, 'snowflake'],
  [String.raw`\bcopy into\b|\bvariant\b|\w:[a-z_][\w.]{0,80}::`, 2, 'snowflake', 'databricks'],
  [String.raw`\b(?:distkey|sortkey|diststyle|iam_role|no schema binding)\b|\bunload ?\(`, 6, 'redshift'],
  [String.raw`\b(?:read_(?:csv|parquet|json)\w{0,5}|list_\w{3,12}|struct_pack)\(|\b(?:hugeint|macro)\b`, 4, 'duckdb'],
  ['`\\w{1,64}`', 1, 'mysql', 'bigquery', 'spark', 'databricks', 'hive', 'clickhouse', 'mariadb'],
  [String.raw`\b(?:auto_increment|on duplicate key|engine ?= ?(?:innodb|myisam))\b|\ndelimiter `, 4, 'mysql'],
  [String.raw`\bautoincrement\b`, 2, 'sqlite', 'snowflake'],
  [String.raw`\b(?:without rowid|insert or (?:replace|ignore))\b|\npragma `, 3, 'sqlite', 'duckdb'],
  [
    String.raw`\ngo[ \t]{0,9}\r?\n|\b(?:nolock|nocount|uniqueidentifier|datetime2|declare @|create or alter proc)`,
    4,
    'tsql',
  ],
  [String.raw`\bdbo\b|\]\.\[[a-z]|\b(?:cross|outer) apply\b|\bselect top\b|\b(?:into|from|table) #\w`, 3, 'tsql'],
  [String.raw`\bnvarchar\b|\bgetdate\(`, 1, 'tsql', 'redshift'],
  [String.raw`\b(?:varchar2|from dual|rownum|dbms_\w{1,20})\b|\(\+\)`, 3, 'oracle'],
  [String.raw`\b(?:lateral view|insert overwrite table|tblproperties)\b`, 3, 'spark', 'hive', 'databricks'],
  [String.raw`\b(?:stored as|row format)\b`, 3, 'hive'],
  [String.raw`\b(?:using delta|zorder by|live table|streaming table)\b`, 4, 'databricks'],
  [String.raw`\b(?:approx_distinct|date_parse|from_iso8601_\w{4,9})\(|\bexternal_location\b`, 3, 'trino', 'athena'],
  [String.raw`mergetree\b|\b(?:lowcardinality|array join|prewhere|tostartof\w{3,9}|uniqexact)\b`, 5, 'clickhouse'],
  [String.raw`\b(?:multiset table|volatile table|primary index|collect stat)|\nsel `, 4, 'teradata'],
  [String.raw`\b(?:sysibm|with ur)\b`, 4, 'db2'],
  [String.raw`\b(?:watermark for|proctime\(|descriptor\()`, 5, 'flink'],
];

const PATTERNS = SIGNS.map(([pattern, weight, ...dialects]) => ({ pattern: new RegExp(pattern), weight, dialects }));

/**
 * The dialect that most texts show signs of. A sign counts once in each text, and the order of the
 * texts does not matter, so that editing one file seldom changes the answer. A `presumed` dialect
 * stands unless the texts show no sign of it and several show signs of another.
 */
export function detectDialect(texts: Iterable<string>, presumed?: DialectName): DialectName {
  const scores = new Map<DialectName, number>(PATTERNS.flatMap(({ dialects }) => dialects.map((name) => [name, 0])));
  const witnesses = new Map<DialectName, number>();
  for (const text of texts) {
    const shown = new Set<DialectName>();
    const code = `\n${text.slice(0, SAMPLE_LENGTH).toLowerCase().replace(COMMENTS_AND_STRINGS, ' ')}\n`;
    for (const { pattern, weight, dialects } of PATTERNS) {
      if (!pattern.test(code)) continue;
      // A sign that several dialects share leans a little toward the first of them.
      dialects.forEach((name, rank) => scores.set(name, (scores.get(name) ?? 0) + weight * (rank === 0 ? 10 : 9)));
      for (const name of dialects) shown.add(name);
    }
    for (const name of shown) witnesses.set(name, (witnesses.get(name) ?? 0) + 1);
  }
  // One weak sign is not enough to give up the generic dialect's tolerance.
  let best: [DialectName, number] = ['generic', 10];
  for (const entry of scores) if (entry[1] > best[1]) best = entry;
  const overruled = presumed === undefined || (!witnesses.has(presumed) && (witnesses.get(best[0]) ?? 0) >= WITNESSES);
  return overruled ? best[0] : presumed;
}
