import { REST } from '../../lineage/model.js';
import type { Run } from '../jinja/run.js';
import type { Value } from '../jinja/values.js';
import { OPTION_WORDS } from '../templates/arguments.js';
import type { Surroundings } from '../templates/placeholders.js';
import { unlistedEdit } from './columns.js';
import type { Context, Tables } from './context.js';
import { Relation, spelled } from './relation.js';

const QUERY = /^\s*\(?\s*(?:select|with)\s/i;

/** What the tables that a rendering referred to tell of the unknown macros in it. */
export function surroundingsOf(context: Context, tables: Tables, run: Run, isQuery: boolean): Surroundings {
  const { dialect } = context.build.target;
  let columns: ReadonlySet<string> | undefined;
  const upstreamColumns = (): ReadonlySet<string> => {
    const read = new Set(
      context.references.map(({ reference, table }) => table ?? context.build.missingTable(reference)),
    );
    const names = [...read].flatMap((table) => context.lookups.namesOf(table));
    return new Set(read.size === 0 ? [REST] : names.map((name) => name.toLowerCase()));
  };
  const isListed = (name: string): boolean => (columns ??= upstreamColumns()).has(name);
  /** Some packages take a model by its name. */
  const sourceOf = (value: Value): string | undefined => {
    if (value instanceof Relation) return value.text();
    if (typeof value !== 'string') return undefined;
    if (QUERY.test(value)) return `(${value}\n)`;
    const model = tables.find({ kind: 'ref', name: value }, context.package);
    return model && model.id !== context.table?.id ? spelled(model.handle, dialect) : undefined;
  };
  return {
    dialect,
    isQuery,
    isListed,
    isColumn: (name, inText) => isListed(name) || (!OPTION_WORDS.has(name) && (inText || isListed(REST))),
    queryOver(values) {
      const sources = [...new Set([...values].flatMap((value) => sourceOf(value) ?? []))];
      return sources.length === 0
        ? undefined
        : `select * from ${sources.map((source, at) => `${source} as given_${at}`).join(' cross join ')}`;
    },
    special: (unknown, tokens, at) => unlistedEdit(unknown, tokens, at, dialect, run),
  };
}
