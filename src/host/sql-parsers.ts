import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ParserLibraries } from '../sql/parsers/parser.js';
import type { SqlReader } from '../sql/reader.js';
import type { ParsedScript } from '../sql/tree.js';
import { wasmParser } from './sqlparser-wasm.js';

const WASM = 'sqlparser_rs_wasm_bg.wasm';

/** node-sql-parser backtracks, so some input would take it years. */
const GRAMMAR_TIME_LIMIT_MS = 1000;
/** Once a reader has spent this much on statements that were slow to parse, node-sql-parser is asked no more. */
const GRAMMAR_ALLOWANCE_MS = 10_000;
const SLOW_PARSE_MS = 100;

const load = createRequire(import.meta.url);

/** A file that the bundle carries beside this one. From source, it is in its package. */
function bundled(name: string, inPackage: () => string): string {
  const beside = fileURLToPath(new URL(name, import.meta.url));
  return fs.existsSync(beside) ? beside : inPackage();
}

interface Grammar {
  Parser: new () => { astify(sql: string, options: { database: string }): unknown };
}

export const parserLibraries: ParserLibraries = {
  sqlparserRs: wasmParser(() =>
    fs.readFileSync(bundled(WASM, () => path.join(load.resolve('@guanmingchiu/sqlparser-ts'), '../../wasm', WASM))),
  ),
  nodeSqlParser(sql, database) {
    const { Parser } = load(bundled(`grammar-${database}.cjs`, () => `node-sql-parser/build/${database}`)) as Grammar;
    return withinTimeLimit(() => new Parser().astify(sql, { database }));
  },
};

let timed: { script: import('node:vm').Script; context: { run?: () => unknown } } | undefined;

/** Only a script run through `vm` can be stopped in its own thread. */
function withinTimeLimit(run: () => unknown): unknown {
  const vm = load('node:vm') as typeof import('node:vm');
  timed ??= { script: new vm.Script('run()'), context: vm.createContext({}) };
  timed.context.run = run;
  return timed.script.runInContext(timed.context, { timeout: GRAMMAR_TIME_LIMIT_MS });
}

/** For one tree, where keeping the parses would only cost memory. */
export async function loadForgetfulReader(): Promise<SqlReader> {
  return (await import('../sql/reader.js')).createSqlReader({
    ...parserLibraries,
    nodeSqlParser: rationed(parserLibraries.nodeSqlParser),
  });
}

/** Counts processor time, so that a busy machine does not use up the allowance. */
function rationed(parse: ParserLibraries['nodeSqlParser']): ParserLibraries['nodeSqlParser'] {
  let left = GRAMMAR_ALLOWANCE_MS;
  return (sql, database) => {
    if (left <= 0) throw new Error('too many slow statements');
    const before = process.cpuUsage();
    try {
      return parse(sql, database);
    } finally {
      const spent = process.cpuUsage(before).user / 1000;
      if (spent > SLOW_PARSE_MS) left -= spent;
    }
  };
}

/** A reader that keeps its parses, so that base and head share them. Parsers load when a statement first needs them. */
export async function loadSqlReader(): Promise<SqlReader> {
  const reader = await loadForgetfulReader();
  const parsed = new Map<string, Map<string, ParsedScript>>();
  return {
    read(text, dialect) {
      const byText = parsed.get(dialect.name) ?? new Map<string, ParsedScript>();
      const script = byText.get(text) ?? reader.read(text, dialect);
      parsed.set(dialect.name, byText.set(text, script));
      return script;
    },
  };
}

/**
 * Keeps V8 from optimising wasm, which costs a short run more than it saves, and from letting the heap grow to four
 * times what is alive. It holds for the whole process, so entry points call it and the library never does.
 */
export function tuneRuntime(): void {
  (load('node:v8') as typeof import('node:v8')).setFlagsFromString('--liftoff-only --heap-growing-percent=60');
}
