import fs from 'node:fs';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CLI } from '../cli/run.js';
import { commitAll, folderOf, writeFiles } from '../support/folder.js';

const USERS = 'CREATE TABLE users (\n  id int,\n  email text -- [pii: true]\n);';

async function serve(folder: string) {
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(new StdioClientTransport({ command: process.execPath, args: [CLI, 'mcp', folder] }));
  onTestFinished(() => client.close());
  const call = (name: string, args = {}): Promise<any> => client.callTool({ name, arguments: args });
  const tables = async () => (await call('list_tables')).structuredContent.data.map(({ id }: any) => id);
  return { client, call, tables };
}

describe('mcp', () => {
  it('lists read-only tools, answers, and notices edited, new and deleted files', async () => {
    const root = folderOf({ 'users.sql': USERS, 'a.sql': 'CREATE TABLE a AS SELECT id FROM users;' });
    const { client, call, tables } = await serve(root);
    const { tools } = await client.listTools();
    expect(tools).toHaveLength(13);
    for (const { name, annotations } of tools) {
      expect(name).toMatch(/^[a-z_]+$/);
      expect(annotations).toMatchObject({ readOnlyHint: true, openWorldHint: false });
    }
    expect((await call('trace_forward', { table: 'users', column: 'id' })).content[0].text).toBe(
      'users.id feeds 1 column:\n  a.id',
    );
    expect(await call('get_table_schema', { table: 'nowhere' })).toMatchObject({ isError: true });
    expect(await call('list_tables', { path: '..' })).toMatchObject({ isError: true });

    // The size stays the same.
    writeFiles(root, { 'a.sql': 'CREATE TABLE b AS SELECT id FROM users;' });
    expect(await tables()).toEqual(['b', 'users']);
    writeFiles(root, { 'lineage-guard.yml': 'dialect: [' });
    expect((await call('list_tables')).content[0].text).toContain('lineage-guard.yml');
    writeFiles(root, { 'lineage-guard.yml': 'dialect: postgres', 'c.sql': 'SELECT id FROM users' });
    fs.rmSync(`${root}/a.sql`);
    expect(await tables()).toEqual(['c', 'users']);
  });

  it('stays inside its folder, and reviews the work tree there', async () => {
    const outside = folderOf({ 'far.sql': 'CREATE TABLE far (x int);' });
    const root = commitAll(
      folderOf({
        'in/users.sql': USERS,
        'in/link.sql': { link: `${outside}/far.sql` },
        'out/secret.sql': 'CREATE TABLE secret (x int);',
      }),
    );
    const { call, tables } = await serve(`${root}/in`);
    expect(await tables()).toEqual(['users']);
    writeFiles(root, { 'in/leak.sql': 'SELECT email FROM users', 'out/other.sql': 'SELECT email FROM users' });
    const { data } = (await call('review_changes', { base: 'main' })).structuredContent;
    expect(data).toMatchObject({ verdict: 'fail', pii: { flows: [{ column: 'leak.email' }] } });
    expect((await call('review_changes', { base: 'nope' })).content[0].text).toContain('names no commit');
    expect(await call('review_changes', { base: '--all' })).toMatchObject({ isError: true });
  });

  it('bounds its replies, and pages through the rest', async () => {
    const root = commitAll(folderOf({ 'users.sql': USERS }));
    const columns = Array.from({ length: 1500 }, (_, at) => `email AS copy_${at}`);
    writeFiles(root, { 'wide.sql': `SELECT ${columns.join(',\n')} FROM users` });
    const { call } = await serve(root);
    const page = await call('find_pii_columns', { limit: 100_000 });
    const { total, nextOffset, data } = page.structuredContent;
    expect([total, nextOffset]).toEqual([1501, data.length]);
    expect((await call('find_pii_columns', { offset: 1500 })).structuredContent.data).toMatchObject([
      { id: 'wide.copy_1499' },
    ]);
    const review = await call('review_changes');
    expect(review.structuredContent).toMatchObject({ truncated: true, data: { verdict: 'fail' } });
    for (const reply of [page, review]) expect(JSON.stringify(reply).length).toBeLessThan(52_000);
  });
});
