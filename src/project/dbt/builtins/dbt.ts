/**
 * Our stand-ins for dbt's cross-database macros. They keep the inputs and the form of the real ones, in SQL
 * that any dialect's grammar reads. None of it is ever run.
 */
export const DBT_MACROS = String.raw`
{% macro type_string() %}{{ api.Column.translate_type('string') }}{% endmacro %}
{% macro type_timestamp() %}timestamp{% endmacro %}
{% macro type_float() %}{{ api.Column.translate_type('float') }}{% endmacro %}
{% macro type_numeric() %}numeric{{ '(28,6)' if target.type != 'bigquery' }}{% endmacro %}
{% macro type_bigint() %}bigint{% endmacro %}
{% macro type_int() %}{{ api.Column.translate_type('integer') }}{% endmacro %}
{% macro type_boolean() %}boolean{% endmacro %}

{% macro cast(field, type) %}cast({{ field }} as {{ type }}){% endmacro %}
{% macro safe_cast(field, type) -%}
  {{ {'bigquery': 'safe_', 'snowflake': 'try_'}.get(target.type, '') }}cast({{ field }} as {{ type }})
{%- endmacro %}
{% macro cast_bool_to_text(field) %}cast({{ field }} as {{ dbt.type_string() }}){% endmacro %}

{% macro concat(fields) -%}
  {% if target.type in ['mysql', 'mariadb', 'sqlserver', 'fabric', 'synapse', 'spark', 'databricks'] -%}
    concat({{ fields | join(', ') }})
  {%- else %}{{ fields | join(' || ') }}{% endif %}
{%- endmacro %}
{% macro hash(field) %}md5(cast({{ field }} as {{ dbt.type_string() }})){% endmacro %}
{% macro length(expression) %}length({{ expression }}){% endmacro %}
{% macro position(substring_text, string_text) %}position({{ substring_text }} in {{ string_text }}){% endmacro %}
{% macro replace(field, old_chars, new_chars) %}replace({{ field }}, {{ old_chars }}, {{ new_chars }}){% endmacro %}
{% macro right(string_text, length_expression) %}right({{ string_text }}, {{ length_expression }}){% endmacro %}
{% macro split_part(string_text, delimiter_text, part_number) -%}
  split_part({{ string_text }}, {{ delimiter_text }}, {{ part_number }})
{%- endmacro %}
{% macro string_literal(value) %}'{{ value }}'{% endmacro %}
{% macro escape_single_quotes(expression) -%}
  {{ expression | replace("'", "\\'" if target.type in ['bigquery', 'spark', 'databricks'] else "''") }}
{%- endmacro %}
{% macro equals(expr1, expr2) %}(({{ expr1 }}) is not distinct from ({{ expr2 }})){% endmacro %}

{% macro any_value(expression) %}any_value({{ expression }}){% endmacro %}
{% macro bool_or(expression) %}bool_or({{ expression }}){% endmacro %}
{% macro listagg(measure, delimiter_text="','", order_by_clause=none, limit_num=none) -%}
  {% set all %}string_agg({{ measure }}, {{ delimiter_text }} {{ order_by_clause or '' }}){% endset -%}
  {{ 'coalesce(' ~ all ~ ', ' ~ limit_num ~ ')' if limit_num else all }}
{%- endmacro %}

{% macro array_construct(inputs=[], data_type='integer') %}array_construct({{ inputs | join(', ') }}){% endmacro %}
{% macro array_append(array, new_element) %}array_append({{ array }}, {{ new_element }}){% endmacro %}
{% macro array_concat(array_1, array_2) %}array_concat({{ array_1 }}, {{ array_2 }}){% endmacro %}

{% macro except() %}except{{ ' distinct' if target.type == 'bigquery' }}{% endmacro %}
{% macro intersect() %}intersect{{ ' distinct' if target.type == 'bigquery' }}{% endmacro %}

{% macro current_timestamp() %}current_timestamp{% endmacro %}
{% macro current_timestamp_backcompat() %}current_timestamp{% endmacro %}
{% macro current_timestamp_in_utc_backcompat() %}current_timestamp{% endmacro %}
{% macro snapshot_get_time() %}current_timestamp{% endmacro %}
{% macro date(year, month, day) %}make_date({{ year }}, {{ month }}, {{ day }}){% endmacro %}
{% macro dateadd(datepart, interval, from_date_or_timestamp) -%}
  dateadd('{{ datepart | replace("'", '') }}', {{ interval }}, {{ from_date_or_timestamp }})
{%- endmacro %}
{% macro datediff(first_date, second_date, datepart) -%}
  datediff('{{ datepart | replace("'", '') }}', {{ first_date }}, {{ second_date }})
{%- endmacro %}
{% macro date_trunc(datepart, date) -%}
  {% if target.type == 'bigquery' %}timestamp_trunc(cast({{ date }} as timestamp), {{ datepart }})
  {%- else %}date_trunc('{{ datepart }}', {{ date }}){% endif %}
{%- endmacro %}
{% macro last_day(date, datepart) %}last_day({{ date }}, '{{ datepart }}'){% endmacro %}
{% macro generate_series(upper_bound) -%}
  select cast({{ upper_bound }} as {{ dbt.type_int() }}) as generated_number
{%- endmacro %}
{% macro date_spine(datepart, start_date, end_date) -%}
  select date_{{ datepart }}
  from (select {{ dbt.dateadd(datepart, 'row_number() over (order by 1)', start_date) }} as date_{{ datepart }}) as spine
  where date_{{ datepart }} <= {{ end_date }}
{%- endmacro %}

{% macro before_begin(sql) %}{{ sql }}{% endmacro %}
{% macro in_transaction(sql) %}{{ sql }}{% endmacro %}
{% macro after_commit(sql) %}{{ sql }}{% endmacro %}
{% macro set_sql_header(config) %}{{ config.set('sql_header', caller()) }}{% endmacro %}
{% macro statement(name=none, fetch_result=false, auto_begin=true, language='sql') -%}
  {% if execute %}{% do store_result(name, agate_table=run_query(caller())) %}{% endif %}
{%- endmacro %}
{% macro should_full_refresh() %}{{ return(flags.FULL_REFRESH) }}{% endmacro %}
{% macro should_store_failures() %}{{ return(false) }}{% endmacro %}
{% macro get_columns_in_relation(relation) %}{{ return(adapter.get_columns_in_relation(relation)) }}{% endmacro %}
{% macro load_relation(relation) -%}
  {{ return(adapter.get_relation(relation.database, relation.schema, relation.identifier)) }}
{%- endmacro %}
{% macro load_cached_relation(relation) %}{{ return(dbt.load_relation(relation)) }}{% endmacro %}
{% macro make_temp_relation(base_relation, suffix='__dbt_tmp') -%}
  {{ return(base_relation.replace_path(identifier=base_relation.identifier ~ suffix)) }}
{%- endmacro %}
{% macro create_table_as(temporary, relation, compiled_code, language='sql') -%}
  create {{ 'temporary' if temporary }} table {{ relation }} as {{ compiled_code }}
{%- endmacro %}
{% macro get_create_table_as_sql(temporary, relation, sql) %}{{ dbt.create_table_as(temporary, relation, sql) }}{% endmacro %}
{% macro create_view_as(relation, sql) %}create view {{ relation }} as {{ sql }}{% endmacro %}
{% macro get_create_view_as_sql(relation, sql) %}{{ dbt.create_view_as(relation, sql) }}{% endmacro %}

{% macro generate_schema_name(custom_schema_name=none, node=none) -%}
  {{ target.schema }}{{ '_' ~ custom_schema_name | trim if custom_schema_name is not none }}
{%- endmacro %}
{% macro generate_schema_name_for_env(custom_schema_name=none, node=none) -%}
  {{ custom_schema_name | trim if custom_schema_name is not none and target.name == 'prod' else target.schema }}
{%- endmacro %}
{% macro generate_database_name(custom_database_name=none, node=none) -%}
  {{ custom_database_name or target.database }}
{%- endmacro %}
{% macro generate_alias_name(custom_alias_name=none, node=none) -%}
  {{ custom_alias_name or node.name ~ ('_v' ~ node.version | replace('.', '_') if node.version is not none) }}
{%- endmacro %}
`;
