import { blocksIn } from '../blocks.js';
import { MacroLibrary } from '../macros.js';
import { DBT_UTILS_MACROS } from './dbt-utils.js';
import { DBT_MACROS } from './dbt.js';

/** The macros of other packages that shape a whole query or select list, which no guess from arguments could. */
const DBT_DATE_MACROS = String.raw`
{% macro get_base_dates(start_date=none, end_date=none, n_dateparts=none, datepart='day') -%}
  {% set first = dbt.string_literal(start_date) if start_date else dbt.dateadd(datepart, -n_dateparts, 'current_date') -%}
  {{ dbt.date_spine(datepart, first, dbt.string_literal(end_date) if end_date else 'current_date') }}
{%- endmacro %}
{% macro now(tz=none) %}current_timestamp{% endmacro %}
{% macro today(tz=none) %}current_date{% endmacro %}
`;

const FIVETRAN_MACROS = String.raw`
{% macro fill_staging_columns(source_columns, staging_columns) -%}
  {% set present = source_columns | map(attribute='name') | map('lower') | list -%}
  {% for column in staging_columns -%}
    {{ column.name if column.name | lower in present else 'null' }} as {{ column.alias or column.name }}{{ ', ' if not loop.last }}
  {%- endfor %}
{%- endmacro %}
{% macro fill_pass_through_columns(pass_through_variable) -%}
  {% for field in var(pass_through_variable, []) or [] -%}
    , {{ field if field is string else (field.transform_sql or field.alias or field.name) ~ ' as ' ~ (field.alias or field.name) }}
  {%- endfor %}
{%- endmacro %}
{% macro add_pass_through_columns(base_columns, pass_through_var) -%}
  {% for field in pass_through_var or [] %}{% do base_columns.append({'name': field} if field is string else field) %}{% endfor %}
{%- endmacro %}
{% macro source_relation(union_schema_variable=none, union_database_variable=none) %}, '' as source_relation{% endmacro %}
{% macro string_agg(field_to_agg, delimiter) %}string_agg({{ field_to_agg }}, {{ delimiter }}){% endmacro %}
`;

/** By package. Before its version 1, dbt_utils had the cross-database macros too. */
export function builtinMacros(): ReadonlyMap<string, MacroLibrary> {
  const texts = {
    dbt: DBT_MACROS,
    dbt_utils: DBT_MACROS + DBT_UTILS_MACROS,
    dbt_date: DBT_DATE_MACROS,
    fivetran_utils: FIVETRAN_MACROS,
  };
  return new Map(
    Object.entries(texts).map(([name, text]) => [name, new MacroLibrary(blocksIn(text, `built-in ${name}`))]),
  );
}
