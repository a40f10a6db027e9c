import { ROLES, type Role } from './inputs.js';

function names(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

const COUNTS = names(`
  count count_big countif count_if countdistinct count_distinct approx_count_distinct approximate_count_distinct
  approx_distinct regr_count ndv hll hll_count.init hll_count.merge hll_count.merge_partial hll_count.extract
  hll_accumulate hll_sketch_agg approx_set uniq uniqexact uniqcombined uniqcombined64 uniqhll12 uniqif uniqexactif`);

/** Aggregates whose result is one of their inputs, or a list of them. */
const COLLECTORS = names(`
  any any_value anyvalue arbitrary first last min max mode array_agg arrayagg array_concat_agg array_union_agg
  array_unique_agg list collect collect_list collect_set grouparray groupuniqarray anylast json_agg jsonb_agg
  json_arrayagg json_group_array max_by min_by maxby minby arg_max arg_min argmax argmin`);

const JOINERS = names(`
  string_agg listagg group_concat xmlagg json_object_agg jsonb_object_agg json_objectagg json_group_object object_agg
  map_agg multimap_agg histogram approx_top_count approx_top_k approx_top_sum topk`);

const STATISTICS = names(`
  sum avg mean median product stddev stddev_pop stddev_samp stdev stdevp variance var var_pop var_samp varp corr
  covar_pop covar_samp regr_slope regr_intercept regr_r2 skewness kurtosis percentile percentile_cont percentile_disc
  percentile_approx approx_percentile approx_quantiles approx_quantile quantile quantiles quantile_cont quantile_disc
  bool_and bool_or booland_agg boolor_agg every logical_and logical_or bit_and bit_or bit_xor sumif avgif minif maxif
  total hash_agg checksum_agg`);

const HASHES = names(`
  md5 md5_hex md5_binary md5_number md5_number_lower64 md5_number_upper64 sha sha1 sha1_hex sha1_binary sha2 sha2_hex
  sha2_binary sha224 sha256 sha384 sha512 hash hash_agg hashbytes hashtext hash_md5 hash_sha256 hashrow digest hmac
  hmac_md5 hmac_sha1 hmac_sha256 hmac_sha512 crypt farm_fingerprint farmfingerprint64 farmhash64 fnv_hash crc32
  xxhash32 xxhash64 murmur3 murmur_hash murmurhash3_64 murmurhash3_128 cityhash64 siphash64 siphash128 halfmd5
  standard_hash ora_hash checksum binary_checksum func_sha1 mask_hash`);

/** Their result is one of their arguments, or the same elements in another order. */
const SELECTORS = names(`
  coalesce ifnull nvl isnull greatest least first_value last_value nth_value lag lead array array_construct list_value
  array_concat array_cat list_concat array_append array_prepend array_reverse array_sort sort_array array_distinct
  array_compact array_first array_last array_slice slice flatten array_flatten unnest explode explode_outer arrayjoin
  element_at offset safe_offset ordinal safe_ordinal parse_json try_parse_json to_variant to_json to_jsonb row_to_json
  to_json_string from_json json json_parse jsonb_array_elements json_array_elements assumenotnull tonullable`);

/** The whole input can still be read from the result, so removing one of these exposes nothing more. */
const REVERSIBLE = names(`
  lower upper lcase ucase initcap trim ltrim rtrim btrim lpad rpad concat concat_ws format printf reverse normalize
  collate convert try_convert safe_cast to_char to_varchar tostring to_date to_timestamp string text quote
  quote_literal quote_ident hex to_hex to_base64 base64 base64_encode encode array_to_string array_join json_array
  json_build_array jsonb_build_array json_format json_serialize map hstore xmlelement xmlforest`);

const NULL_TESTS = names(
  'is_null isnotnull is_not_null is_null_value notnull num_nulls num_nonnulls grouping grouping_id',
);

/** Counts of an array's elements. */
const SIZES = names('array_length array_size cardinality size json_array_length jsonb_array_length');

const ROW_TAKERS = names(`
  to_json to_jsonb to_json_string row_to_json json_agg jsonb_agg array_agg list any_value hstore max_by min_by
  arg_max arg_min format`);

const KEYED = names('max_by min_by maxby minby arg_max arg_min argmax argmin');
const MAPPERS = names('transform list_transform array_transform list_apply array_apply apply arraymap');
const SIFTERS = names('filter list_filter array_filter arrayfilter array_sort arraysort arrayfirst');

/** In a select list, these give a row for each element. */
const GENERATORS = names(`
  unnest explode explode_outer posexplode posexplode_outer inline inline_outer stack arrayjoin generate_series
  generate_subscripts regexp_split_to_table regexp_matches string_to_table json_array_elements jsonb_array_elements
  json_array_elements_text jsonb_array_elements_text json_each jsonb_each json_each_text jsonb_each_text
  json_object_keys jsonb_object_keys jsonb_path_query`);

export function generatesRows(name: string): boolean {
  return GENERATORS.has(name);
}

export function isAggregate(name: string): boolean {
  return COUNTS.has(name) || COLLECTORS.has(name) || JOINERS.has(name) || STATISTICS.has(name);
}

export function takesRows(name: string): boolean {
  return ROW_TAKERS.has(name);
}

/** The role of an argument that a function treats unlike its others. */
function specialRole(name: string, index: number, arity: number, isLambda: boolean): Role | undefined {
  if (MAPPERS.has(name)) return isLambda ? ROLES.same : ROLES.hidden;
  if (SIFTERS.has(name)) return isLambda ? ROLES.condition : ROLES.same;
  if (KEYED.has(name) && index > 0) return ROLES.key;
  switch (name) {
    case 'if':
    case 'iff':
    case 'iif':
      return index === 0 ? ROLES.condition : ROLES.same;
    case 'multiif':
      return index % 2 === 0 && index < arity - 1 ? ROLES.condition : ROLES.same;
    case 'decode':
      return arity > 2 && (index === 0 || (index % 2 === 1 && index < arity - 1)) ? ROLES.condition : ROLES.readable;
    case 'nullif':
      return index === 0 ? ROLES.same : ROLES.condition;
    case 'nvl2':
      return index === 0 ? ROLES.nullTest : ROLES.same;
    case 'isnull':
      return arity === 1 ? ROLES.hidden : undefined;
    default:
      return undefined;
  }
}

function commonRole(name: string): Role {
  if (COUNTS.has(name) || NULL_TESTS.has(name) || SIZES.has(name)) return ROLES.hidden;
  if (HASHES.has(name)) return ROLES.hashed;
  if (COLLECTORS.has(name) || SELECTORS.has(name)) return ROLES.same;
  return JOINERS.has(name) || REVERSIBLE.has(name) ? ROLES.readable : ROLES.derived;
}

/** How an argument shows in the result of a built-in function. Of one that is unknown, the result is derived. */
export function argumentRole(name: string, index: number, arity: number, isLambda: boolean): Role {
  const special = specialRole(name, index, arity, isLambda);
  if (special) return special;
  return isAggregate(name) ? { ...commonRole(name), kind: 'aggregate' } : commonRole(name);
}
