import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export type FolderFiles = Record<string, string | Uint8Array | { link: string }>;

/** A folder of these files, which goes when the test ends. */
export function folderOf(files: FolderFiles = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'lineage-guard-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  return writeFiles(root, files);
}

export function writeFiles(root: string, files: FolderFiles) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (typeof content === 'object' && 'link' in content) fs.symlinkSync(content.link, file);
    else fs.writeFileSync(file, content);
  }
  return root;
}

/** Commits all that is in a folder, making it a repository first if need be. */
export function commitAll(root: string) {
  const env = { ...process.env, GIT_CONFIG_GLOBAL: os.devNull };
  const git = (...args: string[]) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], {
      cwd: root,
      env,
      stdio: 'pipe',
    });
  if (!fs.existsSync(path.join(root, '.git'))) git('init', '-q', '-b', 'main');
  git('add', '-A');
  git('commit', '-q', '--allow-empty', '-m', 'change');
  return root;
}
