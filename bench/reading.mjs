// How many untemplated files of a folder are read with no gap: `node bench/reading.mjs FOLDER DIALECT [NAME_PATTERN]`.
import fs from 'node:fs';
import path from 'node:path';
import { DIALECTS, lineFinder, reader } from './reader-build.mjs';

const [folder, dialect, pattern = '\\.sql$'] = process.argv.slice(2);
if (!folder || !DIALECTS[dialect]) throw new Error('Usage: bench/reading.mjs FOLDER DIALECT [NAME_PATTERN]');
const wanted = new RegExp(pattern);
const counts = { files: 0, whole: 0, characters: 0, seconds: 0 };
for (const file of fs.readdirSync(folder, { recursive: true }).filter((each) => wanted.test(path.basename(each)))) {
  const text = fs.readFileSync(path.join(folder, file), 'utf8');
  if (/\{[{%#]/.test(text)) continue;
  const before = performance.now();
  const { statements } = reader.read(text, DIALECTS[dialect]);
  counts.seconds += (performance.now() - before) / 1000;
  const flawed = statements.find(
    ({ tree, gaps }) => tree.kind === 'unread' || gaps || JSON.stringify(tree).includes('"kind":"unknown"'),
  );
  if (flawed)
    console.error(
      `${file}:${lineFinder(text)(flawed.tree.start ?? flawed.span.start)} ${flawed.tree.reason ?? 'partial'}`,
    );
  else counts.whole++;
  counts.files++;
  counts.characters += text.length;
}
console.log(counts);
