import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, EXAMPLE } from './run.js';

const samples = [...readFileSync('docs/command.md', 'utf8').matchAll(/```console\n\$ lineage-guard (.+)\n([^`]+)```/g)];

test.each(samples.map(([, command, output]) => [command!, output!]))(
  'the manual shows what `%s` prints',
  async (command, output) => {
    const { stdout } = await cli(command.split(' '), { cwd: command.startsWith('diff') ? EXAMPLE : `${EXAMPLE}/base` });
    const shown = output.replace(/…\n$/, '');
    expect(shown === output ? stdout : stdout.slice(0, shown.length)).toBe(shown);
  },
);
