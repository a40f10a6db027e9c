// The SQL reader and the mark parser, built from source for the scripts that try them alone.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const root = path.join(import.meta.dirname, '..');
const outfile = path.join(root, '.cache', `reader-${process.pid}.mjs`);
const contents = `export { reader } from './test/support/read.ts'; export { DIALECTS } from './src/sql/dialects/index.ts';
  export { parseMark } from './src/lineage/marks.ts'; export { lineFinder } from './src/sql/lines.ts'; export { mutated, faultsOf } from './test/sql/mutation.ts'; export { CONSTRUCTS } from './test/sql/constructs.ts';`;
await build({
  stdin: { contents, resolveDir: root },
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
});
export const { parseMark, reader, DIALECTS, lineFinder, mutated, faultsOf, CONSTRUCTS } = await import(
  pathToFileURL(outfile)
);
fs.rmSync(outfile);
