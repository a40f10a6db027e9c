import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { examplesProgram } from './examples.js';
import { folderOf } from '../support/folder.js';

test('the examples of docs/library.md give what they say', async () => {
  const { program, checks } = examplesProgram();
  const library = JSON.stringify(path.resolve('src/index.ts'));
  const metadata = JSON.stringify(path.join(folderOf(), 'metadata.json'));
  const source = program.replaceAll("'lineage-guard'", library).replaceAll("'metadata.json'", metadata);
  vi.stubGlobal('check', (actual: unknown, expected: unknown) => expect(actual).toEqual(expected));
  onTestFinished(() => void vi.unstubAllGlobals());
  expect.assertions(checks);
  await import(pathToFileURL(path.join(folderOf({ 'examples.ts': source }), 'examples.ts')).href);
});
