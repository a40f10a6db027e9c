import type { DialectName, NameRules } from '../dialect.js';
import { words } from '../words.js';

const standard: NameRules = {
  lateralAliases: 'none',
  aliasesInWhere: false,
  groupingPrefers: 'column',
  wholeRowReferences: false,
  rowBeatsColumn: false,
  dottedFields: false,
  implicitUnnest: false,
  unnestSpreadsStructs: false,
  implicitRecursion: false,
  quotedNamesMayBeStrings: false,
  usingKeepsPosition: false,
  shortInserts: 'error',
  writesThroughCtes: false,
  createAddsColumns: false,
  mergesRowByPosition: false,
  pivotAggregateFirst: false,
  unpivotValuesFirst: false,
  pseudoColumns: words(''),
  defaultNames: 'text',
  valuesColumns: { stem: 'column', first: 1 },
};

const lateral = { lateralAliases: 'column-first', aliasesInWhere: true } as const;

const mysql: NameRules = {
  ...standard,
  createAddsColumns: true,
  pseudoColumns: words('_rowid'),
  valuesColumns: { stem: 'column_', first: 0 },
};

const spark: NameRules = {
  ...standard,
  lateralAliases: 'column-first',
  dottedFields: true,
  pseudoColumns: words('_metadata grouping__id _change_type _commit_version _commit_timestamp'),
  valuesColumns: { stem: 'col', first: 1 },
};

const trino: NameRules = {
  ...standard,
  dottedFields: true,
  unnestSpreadsStructs: true,
  pseudoColumns: words('$path $bucket $partition $file_size $file_modified_time'),
  defaultNames: '_col0',
  valuesColumns: { stem: '_col', first: 0 },
};

export const NAME_RULES: Readonly<Record<DialectName, NameRules>> = {
  generic: {
    ...standard,
    shortInserts: 'pad',
    ...lateral,
    wholeRowReferences: true,
    dottedFields: true,
    implicitUnnest: true,
    quotedNamesMayBeStrings: true,
    pseudoColumns: words('rownum rowid ctid _partitiontime _partitiondate _table_suffix'),
  },
  postgres: {
    ...standard,
    shortInserts: 'pad',
    wholeRowReferences: true,
    pseudoColumns: words('ctid oid tableoid xmin xmax cmin cmax tg_op tg_name tg_table_name tg_table_schema sqlerrm'),
    defaultNames: 'function',
  },
  redshift: {
    ...standard,
    shortInserts: 'pad',
    ...lateral,
    dottedFields: true,
    implicitUnnest: true,
    pseudoColumns: words('oid $path $size $spectrum_oid'),
    defaultNames: 'function',
  },
  bigquery: {
    ...standard,
    groupingPrefers: 'alias',
    wholeRowReferences: true,
    rowBeatsColumn: true,
    dottedFields: true,
    implicitUnnest: true,
    unnestSpreadsStructs: true,
    mergesRowByPosition: true,
    pivotAggregateFirst: true,
    unpivotValuesFirst: true,
    pseudoColumns: words('_partitiontime _partitiondate _table_suffix _file_name _change_type _change_timestamp'),
    defaultNames: 'f0_',
  },
  snowflake: {
    ...standard,
    ...lateral,
    implicitRecursion: true,
    pseudoColumns: words(`level metadata$action metadata$isupdate metadata$row_id metadata$filename
      metadata$file_row_number metadata$file_content_key metadata$file_last_modified metadata$start_scan_time`),
  },
  duckdb: {
    ...standard,
    usingKeepsPosition: true,
    ...lateral,
    wholeRowReferences: true,
    dottedFields: true,
    pseudoColumns: words('rowid'),
    valuesColumns: { stem: 'col', first: 0 },
  },
  mysql,
  mariadb: mysql,
  sqlite: {
    ...standard,
    usingKeepsPosition: true,
    aliasesInWhere: true,
    implicitRecursion: true,
    quotedNamesMayBeStrings: true,
    pseudoColumns: words('rowid oid _rowid_'),
  },
  tsql: {
    ...standard,
    shortInserts: 'identity',
    implicitRecursion: true,
    writesThroughCtes: true,
    unpivotValuesFirst: true,
  },
  oracle: {
    ...standard,
    writesThroughCtes: true,
    dottedFields: true,
    implicitRecursion: true,
    pseudoColumns: words('rownum rowid level ora_rowscn connect_by_isleaf connect_by_iscycle column_value sqlerrm'),
  },
  hive: {
    ...spark,
    lateralAliases: 'none',
    pseudoColumns: words('input__file__name block__offset__inside__file row__id grouping__id'),
    defaultNames: '_c0',
  },
  spark,
  databricks: spark,
  trino,
  athena: trino,
  clickhouse: {
    ...standard,
    usingKeepsPosition: true,
    lateralAliases: 'alias-first',
    aliasesInWhere: true,
    groupingPrefers: 'alias',
    dottedFields: true,
    pseudoColumns: words('_part _part_index _part_offset _partition_id _table _shard_num _file _path _sample_factor'),
    valuesColumns: { stem: 'c', first: 1 },
  },
  teradata: { ...standard, ...lateral, pseudoColumns: words('rowid partition') },
  db2: { ...standard, implicitRecursion: true, pseudoColumns: words('rowid rownum level') },
  flink: { ...standard, dottedFields: true, unnestSpreadsStructs: true },
};
