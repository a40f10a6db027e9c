// flowscope.mjs PACKAGE_FOLDER DIALECT SQL_FOLDER. The package's own loader needs a bundler, so this calls its wasm module.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const [installed, dialect, folder] = process.argv.slice(2);
const engine = await import(pathToFileURL(path.join(installed, 'wasm/flowscope_wasm.js')));
engine.initSync({ module: fs.readFileSync(path.join(installed, 'wasm/flowscope_wasm_bg.wasm')) });
const files = fs
  .readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith('.sql'))
  .sort()
  .map((name) => ({ name, content: fs.readFileSync(path.join(folder, name), 'utf8') }));
try {
  process.stdout.write(engine.analyze_sql_json(JSON.stringify({ sql: '', files, dialect })));
} catch (error) {
  process.on('exit', () => console.error(String(error)));
  process.exitCode = 2;
}
