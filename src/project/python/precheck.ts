import { isPythonFile } from '../files/paths.js';

const DATA_ACCESS = new RegExp(
  [
    String.raw`\b(read_(sql\w*|gbq|csv|parquet|table|excel|json)|to_(sql|gbq|csv|parquet|excel|feather|orc|pickle))\b`,
    String.raw`\b(pandas|pyspark|duckdb|awsglue|snowpark|write_pandas|saveAsTable|insertInto|writeTo|load_table_from_\w+)\b`,
    String.raw`\b(spark|sqlContext|session)\s*\.\s*(sql|table|read)|\.write(Stream)?[\s\\]*\.`,
    String.raw`\.(execute(many|script|_string)?|exec_driver_sql|copy_expert|get_pandas_df)\s*\(|\bexecute_(values|batch)\b`,
    String.raw`\.(query(_and_wait)?|scalars)\s*\(|(Operator|Sensor|Transfer|Hook)\w{0,5}(\.partial)?\s*\(|%(sql|bigquery)\b|\b(polars|DeltaTable|awswrangler|dlt|insert_rows\w*)\b`,
    String.raw`(exec|query|sql|run|fetch)\w{0,30}\(\s{0,40}[fr]?["']{1,3}\s{0,40}(?:[Ss][Ee][Ll][Ee][Cc][Tt]|INSERT|insert|CREATE|MERGE|WITH)\s`,
  ].join('|'),
);

const TEST_FILE = /(^|\/)(tests?\/|conftest\.py$|tests\.py$|test_[^/]*\.py$)|_test\.py$/;
const INSTALLED = /(^|\/)(site-packages|\.venv|venv|\.ipynb_checkpoints)\//;

/** A script or notebook of the project's own. Tests build throwaway tables, which are no lineage. */
export function isScriptPath(path: string): boolean {
  return isPythonFile(path) && !TEST_FILE.test(path) && !INSTALLED.test(path);
}

/** Decides from the text alone, so that Python with no data access loads no grammar. */
export function mayAccessData(text: string): boolean {
  return DATA_ACCESS.test(text);
}
