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
  hashNames: false,
  stages: false,
  declareSections: 'never',
  usePicksDatabase: false,
  niladic: niladic(''),
  datePart: 'first',
  grammar: 'postgresql',
  grammarFirst: false,
};

const postgres: SyntaxRules = {
  ...standard,
  keepsCase: 'quoted',
  declareSections: 'in-bodies',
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
  client: 'mysql',
};

const spark: SyntaxRules = {
  ...standard,
  doubleQuotes: 'string',
  backslashEscapes: true,
  nestedComments: true,
  arrow: 'lambda',
  colonPaths: true,
};

const trino: SyntaxRules = {
  ...standard,
  arrow: 'lambda',
  niladic: niladic('current_catalog current_schema current_path'),
  datePart: 'quoted',
};

const DUCKDB_METHODS =
  /^(?:lower|upper|[lr]?trim|[lr]pad|left|right|len(?:gth)?|replace|reverse|concat\w*|contains|md5|sha\d+|hash|abs|round|floor|ceil|sum|min|max|avg|count|year|month|day|unnest|apply|filter|split\w*|sub(?:str|string)|(?:starts|ends)_with|str\w+|(?:list|array|regexp|json|date|to)_\w+)$/;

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
    hashNames: true,
    declareSections: 'in-bodies',
    client: 'any',
  },
  postgres,
  redshift: {
    ...postgres,
    keepsCase: 'lower',
    bracketNames: 'guess',
    backslashEscapes: 'guess',
    niladic: niladic('user sysdate current_schema current_user_id current_aws_account current_namespace'),
    datePart: 'first',
    hashNames: true,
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
  },
  snowflake: {
    ...standard,
    keepsCase: 'upper',
    backslashEscapes: true,
    dollarQuotes: true,
    lineComment: '//',
    arrow: 'lambda',
    colonPaths: true,
    impliedSchema: 'public',
    stages: true,
    declareSections: 'always',
    usePicksDatabase: true,
  },
  duckdb: {
    ...postgres,
    methods: DUCKDB_METHODS,
    keepsCase: 'lower',
    arrow: 'either',
    niladic: niladic('current_schema current_catalog'),
  },
  mysql,
  mariadb: { ...mysql, grammar: 'mariadb', grammarFirst: true },
  sqlite: { ...standard, bracketNames: true, datePart: 'quoted' },
  tsql: {
    ...standard,
    bracketNames: true,
    nestedComments: true,
    optionalSemicolons: true,
    aliasBeforeEquals: true,
    selectIntoTable: true,
    niladic: niladic('user system_user'),
    hashNames: true,
    impliedSchema: 'dbo',
    methods:
      /^(?:value|query|exist|tostring|get(?:ancestor|descendant|level)|isdescendantof|st(?:as\w+|area|buffer|contains|distance|intersect\w+|length|within))$/,
    usePicksDatabase: true,
    client: 'sqlcmd',
  },
  oracle: {
    ...standard,
    keepsCase: 'upper',
    niladic: niladic('user uid sysdate systimestamp sessiontimezone dbtimezone'),
    hashNames: true,
    declareSections: 'always',
    client: 'sqlplus',
    methods: /^(?:extract|existsnode|get(?:string|clob|number)val)$/,
    datePart: 'quoted',
  },
  hive: { ...spark, nestedComments: false, colonPaths: false },
  spark,
  databricks: { ...spark, dollarQuotes: true },
  trino,
  athena: { ...trino },
  clickhouse: {
    ...standard,
    keepsCase: 'all',
    backslashEscapes: true,
    dollarQuotes: true,
    lineComment: '#',
    nestedComments: true,
    arrow: 'lambda',
    niladic: words('current_date current_timestamp inf nan'),
  },
  teradata: { ...standard, hashNames: true, niladic: niladic('user date time session current_role') },
  db2: {
    ...standard,
    keepsCase: 'upper',
    niladic: niladic('user sysdate system_user current_schema current_server current_timezone'),
    hashNames: true,
    grammar: 'db2',
    grammarFirst: true,
  },
  flink: { ...standard, arrow: 'lambda', grammar: 'flinksql', grammarFirst: true },
};
