import { simpleGit, type SimpleGit } from 'simple-git';

export interface GitSettings {
  /** Handed over in the environment, so that a token never shows in arguments or reaches the disk. */
  readonly config?: readonly (readonly [key: string, value: string])[];
  readonly signal?: AbortSignal;
}

export class GitError extends Error {
  override readonly name = 'GitError';

  constructor(
    message: string,
    /** Absent when git could not be started. */
    readonly exitCode?: number,
  ) {
    super(message);
  }
}

/** simple-git strips every `GIT_*` variable but these, which say how to find git's files and reach a remote. */
const INHERITED = /^GIT_(SSL_\w+|SSH|SSH_COMMAND|EXEC_PATH|CEILING_DIRECTORIES|CONFIG_(GLOBAL|SYSTEM|NOSYSTEM))$/;

/** All else that an unattended git needs. The secrets of this process stay out of its reach. */
export const UNATTENDED_VARIABLE =
  /^(PATH|PATHEXT|HOME\w*|USERPROFILE|SYSTEMROOT|XDG_\w+|TMPDIR|TE?MP|LD_LIBRARY_PATH|SSH_AUTH_SOCK|SSL_CERT_\w+|CURL_CA_BUNDLE|\w+_PROXY)$/i;

/** A transfer that is silent for this long has stalled. */
const STALL_MS = 10 * 60_000;

function unattendedEnvironment(config: NonNullable<GitSettings['config']>): Record<string, string | undefined> {
  return Object.fromEntries([
    ...Object.entries(process.env).filter(([name]) => INHERITED.test(name) || UNATTENDED_VARIABLE.test(name)),
    ['LC_ALL', 'C'],
    ['GIT_TERMINAL_PROMPT', '0'],
    ['GIT_CONFIG_COUNT', String(config.length)],
    ...config.flatMap(([key, value], index) => [
      [`GIT_CONFIG_KEY_${index}`, key],
      [`GIT_CONFIG_VALUE_${index}`, value],
    ]),
  ]);
}

/** Runs git in one folder. Any exit status but zero is a `GitError`. */
export class Git {
  constructor(
    readonly directory: string,
    readonly settings: GitSettings = {},
  ) {}

  /** `input` must not be empty: git would wait for it. */
  text(args: readonly string[], input?: string): Promise<string> {
    return this.#run((git) => git.raw([...args]), input);
  }

  /** The trimmed answer, or nothing when git says no (exit status 1). */
  async ask(args: readonly string[]): Promise<string | undefined> {
    try {
      return (await this.text(args)).trim();
    } catch (error) {
      if (error instanceof GitError && error.exitCode === 1) return undefined;
      throw error;
    }
  }

  catFile(mode: '--batch' | '--batch-check', ids: readonly string[]): Promise<Buffer> {
    if (ids.length === 0) return Promise.resolve(Buffer.alloc(0));
    return this.#run((git) => git.binaryCatFile([mode, '--buffer']), `${ids.join('\n')}\n`);
  }

  async #run<T>(task: (git: SimpleGit) => Promise<T>, input?: string): Promise<T> {
    const { config, signal } = this.settings;
    const environment = config && unattendedEnvironment(config);
    let failure: GitError | undefined;
    const git = simpleGit({
      baseDir: this.directory,
      abort: signal,
      timeout: { block: STALL_MS },
      // By default the output is cut 50 ms after the exit, which loses data on a busy machine.
      completion: { onClose: true, onExit: false },
      allowConfig: [...(config ?? []).map(([key]) => key), 'fetch.negotiationAlgorithm', 'remote.*'],
      allowEnvironment: Object.keys(environment ?? process.env).filter((name) => environment || INHERITED.test(name)),
      input: () => input,
      errors(error, { exitCode, stdErr }) {
        if (exitCode !== 0) failure = describeFailure(exitCode, Buffer.concat(stdErr).toString());
        return error ?? failure;
      },
    });
    try {
      return await task(environment ? git.env(environment) : git);
    } catch (error) {
      signal?.throwIfAborted();
      throw failure ?? error;
    }
  }
}

function describeFailure(exitCode: number, output: string): GitError {
  if (exitCode < 0 && output.includes('ENOENT')) return new GitError('git is not installed, or is not on the PATH');
  const message = output.replace(/^(fatal|error): /gm, '').trim();
  return new GitError(message || `git ended with status ${exitCode}`, exitCode);
}
