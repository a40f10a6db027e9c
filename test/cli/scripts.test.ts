import { expect, test } from 'vitest';
import { folderOf } from '../support/folder.js';
import { cli, json } from './run.js';

test('reports a script that accesses data, and no other', async () => {
  const cwd = folderOf({
    'load.py':
      'import os\nimport pandas as pd\ndf = pd.read_sql_table("users", con)\ndf[["email"]].to_sql("crm", con)\n',
    'idle.py': 'import os\n',
  });
  expect((await json(['scripts'], { cwd })).scripts).toMatchObject([
    { file: 'load.py', reads: [{ table: 'users' }], writes: [{ table: 'crm' }], unusedImports: [{ name: 'os' }] },
  ]);
  expect((await cli(['scripts'], { cwd })).stdout).toMatch(/reads users.*writes crm.*unused imports: os/s);
});
