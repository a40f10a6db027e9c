import fs from 'node:fs';
import { expect, test } from 'vitest';
import { describeSettings } from '../../src/app/settings.js';
import { STARTER_WORKFLOW } from '../../src/report/commands/starter-files.js';
import { ACTION } from '../support/github/runner.ts';

const missingFrom = (page: string, names: string[]) => {
  const text = fs.readFileSync(`docs/${page}`, 'utf8');
  return names.filter((name) => !text.includes(`\`${name}\``));
};

test('the manual names every input, output and setting', () => {
  expect(missingFrom('action.md', Object.keys({ ...ACTION.inputs, ...ACTION.outputs }))).toEqual([]);
  expect(missingFrom('app.md', describeSettings().match(/(?<=^ {2})\w+/gm)!)).toEqual([]);
});

test('the manual shows the workflow that `init` writes', () => {
  expect(fs.readFileSync('docs/action.md', 'utf8')).toContain(STARTER_WORKFLOW);
});
