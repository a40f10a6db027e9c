/** Our stand-ins for the common macros of dbt_utils, for projects that do not have it installed in the repository. */
export const DBT_UTILS_MACROS = String.raw`
{% macro get_filtered_columns_in_relation(from, except=[]) %}
  {% set unwanted = ([except] if except is string else except) | map('lower') | list %}
  {% set kept = [] %}
  {% for column in adapter.get_columns_in_relation(from) if column.name | lower not in unwanted %}
    {% do kept.append(column.name) %}
  {% endfor %}
  {{ return(kept) }}
{% endmacro %}

{% macro star(from, relation_alias=false, except=[], prefix='', suffix='', quote_identifiers=true, unquote_aliases=false) -%}
  {% for name in dbt_utils.default__get_filtered_columns_in_relation(from, except) -%}
    {% set alias = prefix ~ name ~ suffix -%}
    {{ relation_alias ~ '.' if relation_alias }}{{ adapter.quote(name) }}
    {%- if alias != name %} as {{ alias if alias.isidentifier() else adapter.quote(alias) }}{% endif %}
    {{- ', ' if not loop.last }}
  {%- else %}null as no_columns{% endfor %}
{%- endmacro %}

{% macro union_relations(relations, column_override=none, include=[], exclude=[], source_column_name='_dbt_source_relation', where=none) -%}
  {% set wanted, unwanted = (include or []) | map('lower') | list, (exclude or []) | map('lower') | list -%}
  {% set names, sides = {}, [] -%}
  {% for relation in relations -%}
    {% set own = {} -%}
    {% for column in adapter.get_columns_in_relation(relation) -%}
      {% set key = column.name | lower -%}
      {% if key not in unwanted and (not wanted or key in wanted) -%}
        {% do own.update({key: column}) %}{% do names.setdefault(key, column) -%}
      {% endif -%}
    {% endfor -%}
    {# The first side decides whether the union has room for unlisted columns. -#}
    {% do sides.insert(0 if own.values() | selectattr('unlisted') | list else sides | length, (relation, own)) -%}
  {% endfor -%}
  {% for relation, own in sides -%}
    {% set items = [] if source_column_name is none else [dbt.string_literal(relation.identifier) ~ ' as ' ~ source_column_name] -%}
    {% set open = own.values() | selectattr('unlisted') | list -%}
    {% for key, column in names.items() if not column.unlisted -%}
      {% set value = own[key].quoted if key in own else column.quoted if open else 'null' -%}
      {% if key not in own and open %}{% do open[0].name == key %}{% endif -%}
      {% set type = (column_override or {}).get(column.name) -%}
      {% do items.append((dbt.cast(value, type) if type else value) ~ ' as ' ~ column.quoted) -%}
    {% endfor -%}
    (select {{ (items + open | map(attribute='name') | list) | join(', ') or 'null as no_columns' }} from {{ relation }}{{ ' where ' ~ where if where }})
    {{- ' union all ' if not loop.last }}
  {%- endfor %}
{%- endmacro %}

{% macro unpivot(relation=none, cast_to='varchar', exclude=none, remove=none, field_name='field_name', value_name='value', quote_identifiers=false) -%}
  {% for name in dbt_utils.default__get_filtered_columns_in_relation(relation, (exclude or []) + (remove or [])) -%}
    select {% for kept in exclude or [] %}{{ adapter.quote(kept) if quote_identifiers else kept }}, {% endfor -%}
    '{{ name }}' as {{ field_name }}, cast({{ adapter.quote(name) }} as {{ cast_to }}) as {{ value_name }} from {{ relation }}
    {{- ' union all ' if not loop.last }}
  {%- endfor %}
{%- endmacro %}

{% macro pivot(column, values, alias=true, agg='sum', cmp='=', prefix='', suffix='', then_value=1, else_value=0, quote_identifiers=true, distinct=false) -%}
  {% for value in values -%}
    {% set name = prefix ~ value ~ suffix -%}
    {{ agg }}({{ 'distinct ' if distinct }}case when {{ column }} {{ cmp }} '{{ dbt.escape_single_quotes(value) }}' then {{ then_value }} else {{ else_value }} end)
    {%- if alias %} as {{ adapter.quote(name) if quote_identifiers else dbt_utils.slugify(name) }}{% endif %}
    {{- ', ' if not loop.last }}
  {%- endfor %}
{%- endmacro %}

{% macro slugify(string) %}
  {% set kept = [] %}
  {% for letter in (string ~ '') | lower | replace(' ', '_') | replace('-', '_') if letter == '_' or (letter.isascii() and letter.isalnum()) %}
    {% do kept.append(letter) %}
  {% endfor %}
  {{ return(('_' if kept and kept[0].isdigit() else '') ~ kept | join) }}
{% endmacro %}

{% macro generate_surrogate_key(field_list) -%}
  {% set parts = [] -%}
  {% for field in field_list -%}
    {% do parts.extend(["'-'"] if parts else []) -%}
    {% do parts.append('coalesce(' ~ dbt.cast(field, dbt.type_string()) ~ ", '_dbt_utils_surrogate_key_null_')") -%}
  {% endfor -%}
  {{ dbt.hash(dbt.concat(parts)) }}
{%- endmacro %}
{% macro surrogate_key(field_list) -%}
  {{ dbt_utils.generate_surrogate_key([field_list] + varargs | list if field_list is string else field_list) }}
{%- endmacro %}

{% macro group_by(n) %}group by {{ range(1, n + 1) | join(', ') }}{% endmacro %}
{% macro safe_add(field_list) -%}
  {% for field in field_list %}coalesce({{ field }}, 0){{ ' + ' if not loop.last }}{% endfor %}
{%- endmacro %}
{% macro safe_subtract(field_list) -%}
  {% for field in field_list %}coalesce({{ field }}, 0){{ ' - ' if not loop.last }}{% endfor %}
{%- endmacro %}
{% macro safe_divide(numerator, denominator) %}({{ numerator }}) / nullif(({{ denominator }}), 0){% endmacro %}
{% macro width_bucket(expr, min_value, max_value, num_buckets) -%}
  width_bucket({{ expr }}, {{ min_value }}, {{ max_value }}, {{ num_buckets }})
{%- endmacro %}
{% macro haversine_distance(lat1, lon1, lat2, lon2, unit='mi') -%}
  haversine({{ lat1 }}, {{ lon1 }}, {{ lat2 }}, {{ lon2 }}, '{{ unit }}')
{%- endmacro %}
{% macro get_url_host(field) %}url_host({{ field }}){% endmacro %}
{% macro get_url_path(field) %}url_path({{ field }}){% endmacro %}
{% macro get_url_parameter(field, url_parameter) %}url_parameter({{ field }}, '{{ url_parameter }}'){% endmacro %}
{% macro current_timestamp_in_utc() %}current_timestamp{% endmacro %}

{% macro deduplicate(relation, partition_by, order_by) -%}
  select * except (row_in_partition)
  from (
    select candidates.*, row_number() over (partition by {{ partition_by }} order by {{ order_by }}) as row_in_partition
    from {{ relation }} as candidates
  ) as ranked
  where row_in_partition = 1
{%- endmacro %}
{% macro nullcheck(cols) -%}
  {% for column in cols %}nullif({{ column.name }}, '') as {{ column.name }}{{ ', ' if not loop.last }}{% endfor %}
{%- endmacro %}
{% macro nullcheck_table(relation) -%}
  select {{ dbt_utils.nullcheck(adapter.get_columns_in_relation(relation)) }} from {{ relation }}
{%- endmacro %}

{% macro get_column_values(table, column, order_by=none, max_records=none, default=none, where=none) %}
  {{ return(adapter.known_values(table, column) or run_query('select ' ~ column ~ ' from ' ~ table).values) }}
{% endmacro %}
{% macro get_single_value(query, default=none) %}{{ return(run_query(query).value) }}{% endmacro %}
{% macro get_query_results_as_dict(query) %}{{ return(run_query(query)) }}{% endmacro %}
{% macro get_relations_by_pattern(schema_pattern, table_pattern, exclude='', database=none) %}
  {{ return(adapter.relations_like(schema_pattern, table_pattern, exclude)) }}
{% endmacro %}
{% macro get_relations_by_prefix(schema, prefix, exclude='', database=none) %}
  {{ return(adapter.relations_like(schema, prefix ~ '%', exclude)) }}
{% endmacro %}

{% macro _is_relation(obj, macro) %}{% endmacro %}
{% macro _is_ephemeral(obj, macro) %}{% endmacro %}
{% macro log_info(message) %}{% endmacro %}
{% macro pretty_time(format='') %}{{ return(run_started_at) }}{% endmacro %}
{% macro pretty_log_format(message) %}{{ message }}{% endmacro %}
`;
