import * as core from '@actions/core';
import { isRefusal } from '../github/errors.js';
import type { Annotation, Level } from '../report/annotations.js';
import { clip, logSafe } from '../report/safe-text.js';
import { count } from '../report/words.js';

/** The runner keeps ten of each level for a step. The verdict takes one error, and our own warnings need room. */
const MOST_ANNOTATIONS: Readonly<Record<Level, number>> = { error: 9, warning: 7, notice: 9 };
const MESSAGE_LENGTH = 4000;

const safe = (message: string): string => clip(logSafe(message), MESSAGE_LENGTH);

/** Every line of ours goes through here, so that no text from a pull request is taken for a workflow command. */
export const log = {
  debug: (message: string): void => core.debug(safe(message)),
  info: (message: string): void => core.info(logSafe(message)),
  notice: (message: string): void => core.notice(safe(message)),
  warning: (message: string): void => core.warning(safe(message)),
  fail: (message: string): void => core.setFailed(safe(message)),
};

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs a step that must not change the verdict. `permission` is what GitHub wants for it. */
export async function orWarn<T>(failure: string, step: () => Promise<T>, permission?: string): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    const denied = permission !== undefined && isRefusal(error) && [403, 404].includes(error.status);
    log.warning(`${failure} ${messageOf(error)}${denied ? `. The job needs the permission \`${permission}\`.` : ''}`);
    return undefined;
  }
}

/**
 * Turns what a toolkit client prints into debug lines. `stop-commands` would not do: the client's own `add-mask` must
 * still hide its signed URLs.
 */
export async function quietly<T>(step: () => Promise<T>): Promise<T> {
  const { write } = process.stdout;
  process.stdout.write = (chunk: string | Uint8Array): boolean => {
    const text = chunk.toString();
    if (/^::(add-mask|debug)::/.test(text)) return write.call(process.stdout, text);
    core.debug(text.trimEnd());
    return true;
  };
  try {
    return await step();
  } finally {
    process.stdout.write = write;
  }
}

export function annotate(annotations: readonly Annotation[]): void {
  const room = { ...MOST_ANNOTATIONS };
  const shown = annotations.filter(({ level }) => room[level]-- > 0);
  for (const { level, message, title, file, line } of shown) core[level](message, { title, file, startLine: line });
  const rest = annotations.length - shown.length;
  if (rest > 0) log.info(`GitHub has no room for ${count(rest, 'more annotation')}. The job summary has the findings.`);
}
