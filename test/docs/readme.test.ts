import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

const readme = fs.readFileSync('README.md', 'utf8');
const pages = ['README.md', ...fs.readdirSync('docs').map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);

test("the README's command prints the README's comment", () => {
  const command = /^node (dist\/cli\.js .*)$/m.exec(readme)![1]!.split(' ');
  const { stdout, status } = spawnSync(process.execPath, [...command, '-f', 'markdown'], { encoding: 'utf8' });
  const quoted = readme.match(/^>.*$/gm)!.map((line) => line.replace(/^> ?/, ''));
  expect(status).toBe(1);
  expect(stdout.split('\n').slice(0, quoted.length)).toEqual(quoted);
});

test("the README's workflow is the Action's", () => {
  const workflow = (text: string) => /```yaml\n[^`]*```/.exec(text)![0];
  expect(workflow(readme)).toBe(workflow(fs.readFileSync('docs/action.md', 'utf8')));
});

test('the README lists every page', () => {
  expect(pages.slice(1).filter((page) => !readme.includes(`(${page})`))).toEqual([]);
});

function anchorsOf(page: string): string[] {
  const headings = fs.readFileSync(page, 'utf8').match(/^#+ .*$/gm) ?? [];
  return headings.map((heading) =>
    heading
      .replace(/^#+ /, '')
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test.each(pages)('the links in %s lead somewhere', (page) => {
  const prose = fs.readFileSync(page, 'utf8').replace(/```[^]*?```|`[^`\n]*`/g, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? path.join(path.dirname(page), file) : page;
    return !fs.existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
