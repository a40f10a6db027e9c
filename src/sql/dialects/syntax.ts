import type { DialectName, SyntaxRules } from '../dialect.js';
import { words } from '../words.js';

const niladic = (more: string): ReadonlySet<string> =>
  words(`current_date current_time current_timestamp current_user session_user localtime localtimestamp ${more}`);

const standard: SyntaxRules = {
  keepsCase: 'lower',
  doubleQuotes: 'name',
  bracketNames: false,
  backslashEscapes: false,
  tripleQuotes: false,
  dollarQuotes: false,
  nestedComments: false,
  pathsInNames: false,
  optionalSemicolons: false,
  arrow: 'json',
  colonPaths: false,
  aliasBeforeEquals: false,
  selectIntoTable: false,
  niladic: niladic(''),
  datePart: 'first',
  grammar: 'postgresql',
  grammarFirst: false,
};

const postgres: SyntaxRules = {
  ...standard,
  keepsCase: 'quoted',
  dollarQuotes: true,
  nestedComments: true,
  selectIntoTable: true,
  niladic: niladic('user current_role current_schema current_catalog system_user'),
  datePart: 'quoted',
};

const mysql: SyntaxRules = {
  ...standard,
  doubleQuotes: 'string',
  backslashEscapes: true,
  lineComment: '#',
  niladic: niladic('utc_date utc_time utc_timestamp current_role'),
  grammar: 'mysql',
};

const spark: SyntaxRules = {
  ...standard,
  doubleQuotes: 'string',
  backslashEscapes: true,
  nestedComments: true,
  arrow: 'lambda',
  colonPaths: true,
  grammar: 'hive',
};

const trino: SyntaxRules = {
  ...standard,
  arrow: 'lambda',
  niladic: niladic('current_catalog current_schema current_path'),
  datePart: 'quoted',
  grammar: 'trino',
};

export const SYNTAX_RULES: Readonly<Record<DialectName, SyntaxRules>> = {
  generic: {
    ...standard,
    bracketNames: 'guess',
    backslashEscapes: 'guess',
    dollarQuotes: true,
    pathsInNames: true,
    arrow: 'either',
    colonPaths: true,
    selectIntoTable: true,
    niladic: niladic('sysdate systimestamp current_role current_schema current_catalog system_user'),
    datePart: 'either',
  },
  postgres,
  redshift: {
    ...postgres,
    keepsCase: 'lower',
    bracketNames: 'guess',
    backslashEscapes: 'guess',
    niladic: niladic('user sysdate current_schema current_user_id current_aws_account current_namespace'),
    datePart: 'first',
    grammar: 'redshift',
  },
  bigquery: {
    ...standard,
    keepsCase: 'tables',
    doubleQuotes: 'string',
    backslashEscapes: true,
    tripleQuotes: true,
    lineComment: '#',
    pathsInNames: true,
    arrow: 'lambda',
    niladic: words('current_date current_time current_timestamp current_datetime'),
    datePart: 'last',
    grammar: 'bigquery',
  },
  snowflake: {
    ...standard,
    keepsCase: 'upper',
    backslashEscapes: true,
    dollarQuotes: true,
    lineComment: '//',
    arrow: 'lambda',
    colonPaths: true,
    grammar: 'snowflake',
  },
  duckdb: { ...postgres, keepsCase: 'lower', arrow: 'either', niladic: niladic('current_schema current_catalog') },
  mysql,
  mariadb: { ...mysql, grammar: 'mariadb', grammarFirst: true },
  sqlite: { ...standard, bracketNames: true, datePart: 'quoted', grammar: 'sqlite' },
  tsql: {
    ...standard,
    bracketNames: true,
    nestedComments: true,
    optionalSemicolons: true,
    aliasBeforeEquals: true,
    selectIntoTable: true,
    niladic: niladic('user system_user'),
    grammar: 'transactsql',
  },
  oracle: {
    ...standard,
    keepsCase: 'upper',
    niladic: niladic('user uid sysdate systimestamp sessiontimezone dbtimezone'),
    datePart: 'quoted',
  },
  hive: { ...spark, nestedComments: false, colonPaths: false },
  spark,
  databricks: { ...spark, dollarQuotes: true },
  trino,
  athena: { ...trino, grammar: 'athena' },
  clickhouse: {
    ...standard,
    keepsCase: 'all',
    backslashEscapes: true,
    dollarQuotes: true,
    lineComment: '#',
    nestedComments: true,
    arrow: 'lambda',
    niladic: words('current_date current_timestamp inf nan'),
    grammar: 'mysql',
  },
  teradata: { ...standard, niladic: niladic('user date time session current_role') },
  db2: {
    ...standard,
    keepsCase: 'upper',
    niladic: niladic('user sysdate system_user current_schema current_server current_timezone'),
    grammar: 'db2',
    grammarFirst: true,
  },
  flink: { ...standard, grammar: 'flinksql', grammarFirst: true },
};
