import type { MappedText } from '../jinja/output.js';
import { edited } from '../templates/edits.js';
import { mappingOf, textOf, textsOf } from './data.js';
import type { Mapping } from './data.js';

/** A snapshot's table holds its query's columns, and those by which dbt keeps their history. */
export function asSnapshot(query: MappedText, settings: Mapping): MappedText {
  const names = mappingOf(settings.snapshot_meta_column_names);
  const changedAt = textOf(settings.updated_at) ?? 'current_timestamp';
  const columns = {
    dbt_scd_id: `md5(concat(${[...textsOf(settings.unique_key), changedAt].join(', ')}))`,
    dbt_updated_at: changedAt,
    dbt_valid_from: changedAt,
    dbt_valid_to: 'null',
    ...(settings.hard_deletes === 'new_record' && { dbt_is_deleted: "'False'" }),
  };
  const items = Object.entries(columns).map(([name, value]) => `${value} as ${textOf(names[name]) ?? name}`);
  const trimmed = query.text.trimEnd();
  const [start, end] = [Math.max(0, query.text.search(/\S/)), trimmed.length - Number(trimmed.endsWith(';'))];
  return edited(query, [
    { start, end: start, text: `select *, ${items.join(', ')} from (\n` },
    { start: end, end: query.text.length, text: '\n) as snapshot_rows' },
  ]);
}
