import { nameColumns } from '../frames/steps.js';
import { joinTexts, asText, textOf } from '../run/text.js';
import { argument, type Call, listed, NONE, type Value } from '../run/values.js';
import { frameValue } from '../frames/frame.js';
import { readTable, writeFile, writeTable } from '../sql/places.js';
import type { Library } from './index.js';
import { framed } from './pandas.js';

/** Functions that load data into a table: the positions of the data and of the table. */
const LOADERS = new Map<string, readonly [data: number, table: number]>([
  ['load_table_from_dataframe', [0, 1]],
  ['load_table_from_json', [0, 1]],
  ['insert_rows_from_dataframe', [1, 0]],
  ['insert_rows_json', [1, 0]],
  ['insert_rows', [1, 0]],
  ['insert_df', [1, 0]],
  ['write_pandas', [1, 2]],
  ['to_gbq', [0, 1]],
  ['to_sql', [0, 2]],
  ['copy_from', [0, 1]],
]);

export const objectUrl = (scheme: string, bucket: Value, key: Value): Value =>
  joinTexts(textOf('/', 0), [textOf(`${scheme}:/`, 0), asText(bucket, 0), asText(key, 0)]);

export const loaders: Library = ({ label, path }, call) => {
  if (label === 'from_catalog')
    return frameValue(readTable([call.named.get('database'), call.named.get('table_name')], call), 'spark');
  if (label === 'fromDF') return call.args[0];
  const [dataAt = 0, tableAt] = LOADERS.get(label) ?? [];
  const saves = /^(to_(parquet|csv|json)|write_table|put_object)$/.test(label);
  const data =
    tableAt !== undefined || saves ? argument(call, dataAt, 'df', 'dataframe', 'rows', 'json_rows', 'Body') : undefined;
  const frame = data && framed(data, call);
  if (!frame) return undefined;
  if (saves) {
    const target = destination(call);
    if (target) writeFile(frame, target, call);
  }
  const table = argument(call, tableAt, 'destination', 'table', 'table_name', 'destination_table');
  const fields = listed(argument(call, undefined, 'target_fields', 'columns'));
  const schema = argument(call, undefined, 'schema', ...(path.startsWith('awswrangler') ? ['database'] : []));
  const mode = fields.length === 0 && /^(insert_rows|copy_from)$/.test(label) ? 'position' : 'append';
  if (table)
    writeTable(
      fields.length > 0 ? nameColumns(frame, fields) : frame,
      [schema?.kind === 'text' ? schema : undefined, table],
      mode,
      call,
    );
  return NONE;
};

function destination(call: Call): Value | undefined {
  const [bucket, key] = [call.named.get('Bucket'), call.named.get('Key')];
  return bucket && key ? objectUrl('s3', bucket, key) : argument(call, 1, 'path', 'where');
}
