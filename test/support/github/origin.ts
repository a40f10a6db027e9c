import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** `null` deletes a file. */
export type Files = Record<string, string | null>;

const WHO = { NAME: 'Test', EMAIL: 'test@example.com' };
const ENVIRONMENT = {
  PATH: process.env.PATH,
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_CONFIG_GLOBAL: os.devNull,
  ...Object.fromEntries(
    ['AUTHOR', 'COMMITTER'].flatMap((role) => Object.entries(WHO).map(([key, value]) => [`GIT_${role}_${key}`, value])),
  ),
};

export function git(directory: string, args: string[], input?: string): string {
  const options = { cwd: directory, env: ENVIRONMENT, input, stdio: 'pipe', maxBuffer: 2 ** 28 } as const;
  return execFileSync('git', args, options).toString().trim();
}

export const temporaryFolder = () => fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'lineage-guard-test-')));

/** A bare repository that allows what GitHub's do, and that tests commit to directly. */
export class Origin {
  readonly directory: string;
  #clock = 1_700_000_000;

  constructor(directory: string, objectFormat = 'sha1') {
    this.directory = directory;
    fs.mkdirSync(directory, { recursive: true });
    this.git('init', '--bare', '--template=', '--initial-branch=main', `--object-format=${objectFormat}`);
    fs.appendFileSync(`${directory}/config`, '[uploadpack]\nallowFilter = true\nallowAnySHA1InWant = true\n');
  }

  git(...args: string[]): string {
    return git(this.directory, args);
  }

  tip(ref: string): string | undefined {
    const file = path.join(this.directory, ref.startsWith('refs/') ? ref : `refs/heads/${ref}`);
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim() : undefined;
  }

  setRef(ref: string, commit: string): string {
    const file = path.join(this.directory, ref.startsWith('refs/') ? ref : `refs/heads/${ref}`);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(`${file}.lock`, `${commit}\n`);
    fs.renameSync(`${file}.lock`, file);
    return commit;
  }

  /** A branch that does not exist yet starts from main. */
  commit(branch: string, files: Files, parent = this.tip(branch) ?? this.tip('main')): string {
    const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
    const changes = Object.entries(files).map(([file, text]) =>
      text === null ? `D ${JSON.stringify(file)}\n` : `M 100644 inline ${JSON.stringify(file)}\n${data(text)}`,
    );
    const header = `commit refs/heads/${branch}\ncommitter ${WHO.NAME} <${WHO.EMAIL}> ${this.#clock++} +0000\n`;
    const stream = header + data('Change') + (parent ? `from ${parent}\n` : '') + changes.join('');
    git(this.directory, ['fast-import', '--quiet', '--force'], stream);
    return this.tip(branch)!;
  }

  /** A merge commit on no branch, or nothing when the two conflict. */
  merge(base: string, head: string, { squash = false } = {}): string | undefined {
    let tree: string;
    try {
      tree = this.git('merge-tree', '--write-tree', base, head);
    } catch (error: any) {
      if (error.status === 1) return undefined;
      throw error;
    }
    return this.git('commit-tree', tree, '-p', base, ...(squash ? [] : ['-p', head]), '-m', 'Merge');
  }
}
