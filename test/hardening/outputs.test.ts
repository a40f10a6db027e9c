import fs from 'node:fs';
import { parse as parseCsv } from 'csv-parse/sync';
import { marked, type Token } from 'marked';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { renderLineage, renderReview } from '../../src/api/render.js';
import { reviewTrees } from '../../src/api/review-trees.js';
import { cli } from '../cli/run.js';
import { AWKWARD_NAMES } from '../support/awkward-names.js';
import { commitAll, folderOf, writeFiles } from '../support/folder.js';
import { commandsIn, pullEvent, runAction } from '../support/github/runner.js';
import { FakeGitHub } from '../support/github/server.js';
import { treesOf } from '../support/review.js';

/** A change with a leak, a break, a changed column and faults, in which every name, comment and path holds the text. */
function changeFullOf(text: string, id = 'x') {
  const name = (tail: string) => `"${`${text} ${id}${tail}`.replaceAll('"', '""')}"`;
  const file = (tail: string) => `${text.replaceAll('/', '_')} ${id}${tail}.sql`;
  const literal = `'${text.replaceAll("'", "''")}'`;
  const note = `/* ${text} [owner: ${text.replace(/[[\],]/g, '')}] */`;
  const source = `CREATE TABLE ${name('a')} (\n${name('p')} text, /* [pii: true] */\n${name('n')} text ${note}\n);`;
  const middle = (...items: string[]) => `CREATE TABLE ${name('b')} AS SELECT\n${items.join(',\n')}\nFROM ${name('a')}`;
  return {
    both: {
      [file('a')]: source,
      [file('c')]: `CREATE VIEW ${name('c')} AS SELECT ${name('gone')} FROM ${name('b')}`,
      [file('d')]: `CREATE VIEW ${name('d')} AS SELECT ${name('v')} FROM ${name('b')}`,
    },
    base: { [file('b')]: middle(`${name('n')} AS ${name('v')}`, `1 AS ${name('gone')}`) },
    head: {
      [file('b')]: `${middle(`${name('n')} || ${literal} AS ${name('v')}`, name('p'))} WHERE ${name('n')} > ${literal}`,
      [file('e')]:
        `SELECT ${name('none')} /* [pii: ${text.replace(/[[\],]/g, '')} maybe] */\nFROM ${name('a')}; ${name('f')} ) ${literal}`,
    },
  };
}

async function outputsOf(text: string) {
  const { review, documents } = await reviewTrees(...treesOf(changeFullOf(text)), { dialect: 'postgres' });
  const { head } = await documents();
  const link = ({ file }: { file: string }) => `https://github.test/blob/${encodeURIComponent(file)}`;
  const ofReview = (format: 'markdown' | 'mermaid' | 'text' | 'json' | 'sarif' | 'html') =>
    renderReview(review, format, { link, documents });
  const ofLineage = (format: 'csv' | 'csv-tables' | 'dot' | 'mermaid' | 'table' | 'html') =>
    renderLineage(head, format, { columns: true });
  return { review, ofReview, ofLineage };
}

const STEERS_A_TERMINAL = /[^\P{Cc}\n]|\p{Bidi_Control}/u;
const tagsIn = (text: string) => [...new Set(text.match(/<[!/]?[\w-]+/g))].sort();

function expectInertMarkdown(markdown: string) {
  const tokens: Token[] = [];
  marked.walkTokens(marked.lexer(markdown), (token) => void tokens.push(token));
  const ofType = (type: string) => tokens.filter((token) => token.type === type) as any[];
  const tags = tagsIn(
    ofType('html')
      .map(({ raw }) => raw)
      .join(),
  );
  expect(tags.filter((tag) => !/^<\/?(details|summary|sub|br|b)$/.test(tag))).toEqual([]);
  expect([...ofType('image'), ...ofType('del')]).toEqual([]);
  expect(ofType('link').filter(({ href }) => href.includes('//example.') || href.includes('//www.'))).toEqual([]);
  const prose = ofType('text').flatMap(({ raw, tokens }) => (tokens ? [] : raw));
  expect(prose.join(' ')).not.toMatch(/@|#\d|GH-\d|:\w+:|\$|www\./);
  expect(ofType('code').filter(({ lang }) => !['mermaid', 'diff', 'sh', 'sql', 'yaml'].includes(lang))).toEqual([]);
  for (const { lang, text } of ofType('code')) if (lang === 'mermaid') expectInertMermaid(text);
}

/** A label holds only letters, digits, plain signs and entity codes, and nothing but our own words stands outside one. */
function expectInertMermaid(source: string) {
  const body = source.slice(source.indexOf('flowchart LR'));
  for (const label of body.match(/"[^"]*"/g)!)
    expect(label.replace(/<\/?(small|br)>|#\d+;/g, '')).toMatch(/^"[\p{L}\p{N} ._,()…]*"$/u);
  expect(body.replace(/"[^"]*"/g, '')).not.toMatch(/click|%%|"|\bx[a-z]\b/);
}

const plain = await outputsOf('plain');

test.each(AWKWARD_NAMES)('%j stays text in every format', async (text) => {
  const { review, ofReview, ofLineage } = await outputsOf(text);
  expect(review.failedOn).toEqual(['pii', 'breaking']);
  expect(review.impact.columns).not.toEqual([]);

  expectInertMarkdown(await ofReview('markdown'));
  expectInertMermaid(await ofReview('mermaid'));
  expectInertMermaid(await ofLineage('mermaid'));

  const printed = [ofReview('text'), ofReview('json'), ofReview('sarif'), ofLineage('table'), ofLineage('csv')];
  for (const output of await Promise.all(printed)) {
    expect(commandsIn(output)).toEqual([]);
    expect(output).not.toMatch(STEERS_A_TERMINAL);
  }
  expect(JSON.parse(await ofReview('json'))).toEqual(review);

  for (const { message, locations } of JSON.parse(await ofReview('sarif')).runs[0].results) {
    expect(message.text).not.toMatch(/(?<!\\)\]\(\D/);
    const { uri } = locations[0].physicalLocation.artifactLocation;
    expect(new URL(uri, 'file:///root/')).toMatchObject({ protocol: 'file:', search: '', hash: '' });
    expect(decodeURIComponent(uri)).toContain(text.replaceAll('/', '_'));
  }

  for (const format of ['csv', 'csv-tables'] as const) {
    const rows: string[][] = parseCsv(await ofLineage(format));
    expect(rows.flat().filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
  }

  expect(tagsIn(await ofReview('html'))).toEqual(tagsIn(await plain.ofReview('html')));
  expect((await ofLineage('html')).split('</script')).toHaveLength(
    (await plain.ofLineage('html')).split('</script').length,
  );

  const dot = await ofLineage('dot');
  expect(tagsIn(dot)).toEqual(tagsIn(await plain.ofLineage('dot')));
  expect(dot.replaceAll('\\\\', '')).not.toContain('\\');
});

const GIT_OPTIONS = ['--output=made', '-c', ':(exclude)a', ':!a', '*', '$(touch made)'];
/** The loopback's git takes a path as JSON, which has other escapes for control characters. */
const TEXTS = [...GIT_OPTIONS, ...AWKWARD_NAMES.map((text) => text.replace('\u001b', ''))];
const everything = (side: 'both' | 'base' | 'head'): Record<string, string> =>
  Object.assign({}, ...TEXTS.map((text, index) => changeFullOf(text, `x${index}`)[side]));

let github: FakeGitHub;
beforeAll(async () => void (github = await FakeGitHub.start()));
afterAll(() => github.stop());

test("the Action's log, annotations, summary and comment", { timeout: 180_000 }, async () => {
  const repository = github.create({ ...everything('both'), ...everything('base') });
  const pull = repository.open(everything('head'));
  // With the base ahead in a file, its lines are mapped by `git diff`, which is given the path.
  const moved = Object.entries(everything('both')).map(([file, text]) => [file, `\n${text}`]);
  repository.origin.commit('main', Object.fromEntries(moved));
  repository.sync(pull);
  const inputs = { dialect: 'postgres', 'upload-artifact': 'false' };
  const run = await runAction(github, repository, pullEvent(repository, pull), { inputs });

  expect(run.outputs).toMatchObject({ verdict: 'fail', 'broken-tables': String(TEXTS.length) });
  expect(run.warnings).toBe('');
  const commands = run.commands.filter(({ name, file }) => !file && !['debug', 'add-mask'].includes(name));
  expect(commands).toMatchObject([{ name: 'error', message: expect.stringContaining('PII leaks') }]);
  const files = Object.keys({ ...everything('both'), ...everything('head') });
  expect(run.annotations).not.toEqual([]);
  for (const { file } of run.annotations) expect(files).toContain(file);
  expectInertMarkdown(run.summary);
  expectInertMarkdown(pull.comments[0]!.body.replace(/^(<!-- (lineage-guard.*|\w+ as of \d+|has failed) -->\n)+/, ''));
  expect(fs.existsSync(`${run.workspace}/made`)).toBe(false);
});

test('no path or ref becomes an option of git', { timeout: 180_000 }, async () => {
  const cwd = commitAll(folderOf({ ...everything('both'), ...everything('base') }));
  writeFiles(cwd, everything('head'));
  const [review, refused] = await Promise.all([
    cli(['diff', '--base', 'main', '--dialect', 'postgres', '-f', 'json'], { cwd }),
    cli(['diff', '--base=--output=made'], { cwd }),
  ]);
  expect(JSON.parse(review.stdout).impact.broken).toHaveLength(TEXTS.length);
  expect(refused.status).toBe(2);
  expect(fs.readdirSync(cwd).filter((name) => name.startsWith('made'))).toEqual([]);
});
