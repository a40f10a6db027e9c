import type { Statement, Step } from '../../run/model.js';
import { words } from '../../sql/words.js';

const LONGEST = 80;

/** Python's keywords, the names that the exports use themselves, and those that Dagster keeps for itself. */
const RESERVED = words(`and as assert async await break class continue def del elif else except finally for from
  global if import in is lambda nonlocal not or pass raise return try while with yield
  os datetime timedelta timezone duckdb psycopg dag task flow dg defs job schedule deployment future serve wait run_sql
  execute list str bool context conf config meta arg_dict input input_dict output output_dict print result type exec tasks`);

/** A name for an identifier, from any text. */
export function identifier(text: string): string {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const name = (plain.match(/[a-z\d]+/g) ?? []).join('_').slice(0, LONGEST);
  return /^[a-z]/.test(name) && !RESERVED.has(name) ? name : `sql_${name}`.replace(/_$/, '');
}

/** The task that last fills a table has its name. Others are named for what they do to it, or after their file. */
export function nameTasks(groups: readonly (readonly Step[])[], verbOf: (statement: Statement) => string): string[] {
  const mainSteps = groups.map((steps) => (steps.findLast(({ builds }) => builds) ?? steps.at(-1)) as Step);
  const lastBuilders = new Map(mainSteps.filter(({ builds }) => builds).map((step) => [step.table, step]));
  const counts = new Map<string, number>();
  return mainSteps.map((step, index) => {
    const { table, statements } = step;
    const verb = verbOf(statements[0])
      .replace(/^create (?:table|view)$/, 'create')
      .replace(/^create .*index$/, 'index');
    const stem = statements[0].file.replace(/^.*\/|\.sql$/gi, '');
    const setUp = groups[index]?.length === 1 ? statements[0].summary : `set up ${stem}`;
    const label = table === undefined ? setUp : lastBuilders.get(table) === step ? table : `${verb} ${table}`;
    const base = identifier(label);
    let name = base;
    while (counts.has(name)) {
      counts.set(base, (counts.get(base) ?? 1) + 1);
      name = `${base}_${counts.get(base)}`;
    }
    counts.set(name, 1);
    return name;
  });
}
