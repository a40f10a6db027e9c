import type { Annotation } from '../report/annotations.js';
import { clip } from '../report/safe-text.js';
import type { Client } from './client.js';
import { retrying } from './errors.js';
import { REPO } from './rest.js';

const NAME = 'lineage-guard';
const BATCH = 50;
/** Twenty requests' worth. The comment has the rest. */
const MOST_ANNOTATIONS = 1000;
const SUMMARY_BYTES = 65_535;
const LEVELS = { error: 'failure', warning: 'warning', notice: 'notice' } as const;

export interface Check {
  readonly id: number;
  readonly externalId: string;
  readonly status: string;
  readonly completedAt?: string;
  readonly annotations: number;
}

export interface CheckResult {
  readonly conclusion: 'success' | 'failure' | 'cancelled';
  readonly title: string;
  readonly summary: string;
  readonly annotations?: readonly Annotation[];
  readonly externalId?: string;
}

interface CheckPayload {
  readonly id: number;
  readonly external_id: string | null;
  readonly status: string;
  readonly completed_at?: string | null;
  readonly output?: { readonly annotations_count?: number };
}

export const isOpen = (check: Check): boolean => check.status !== 'completed';

function toCheck({ id, external_id, status, completed_at, output }: CheckPayload): Check {
  const annotations = output?.annotations_count ?? 0;
  return { id, externalId: external_id ?? '', status, completedAt: completed_at ?? undefined, annotations };
}

function toPayload({ file, line, level, title, message }: Annotation): object {
  return { path: file, start_line: line, end_line: line, annotation_level: LEVELS[level], title, message };
}

/** The limit counts bytes. */
function fitted(summary: string): string {
  let text = summary;
  while (Buffer.byteLength(text) > SUMMARY_BYTES) text = clip(text, Math.floor(text.length * 0.9));
  return text;
}

/** This App's check runs in one repository. Each write can be repeated without doubling anything. */
export class Checks {
  constructor(
    private readonly client: Client,
    private readonly appId: number,
  ) {}

  /** Newest first. */
  async at(commit: string): Promise<Check[]> {
    const query = { commit, check_name: NAME, app_id: this.appId, filter: 'all' };
    const runs = await this.client.all<CheckPayload>(`GET ${REPO}/commits/{commit}/check-runs`, query, 'check_runs');
    return runs.map(toCheck).sort((a, b) => b.id - a.id);
  }

  /** The unfinished check that `isOurs` accepts, or else a new one. */
  open(
    commit: string,
    externalId: string,
    status: 'queued' | 'in_progress',
    isOurs: (check: Check) => boolean,
  ): Promise<Check> {
    return retrying(async () => {
      const found = (await this.at(commit)).filter(isOurs).find(isOpen);
      if (found?.status === 'queued' && status !== 'queued') await this.#update(found.id, { status });
      const fields = { name: NAME, head_sha: commit, external_id: externalId, status };
      return found ?? toCheck(await this.client.once(`POST ${REPO}/check-runs`, fields));
    }, this.client.signal);
  }

  /** Does nothing to a check that has ended. Annotations append, so each try starts from those that GitHub has. */
  finish(id: number, { conclusion, title, summary, annotations = [], externalId }: CheckResult): Promise<void> {
    const output = { title: clip(title, 255), summary: fitted(summary) };
    return retrying(async () => {
      const check = toCheck(await this.client.once(`GET ${REPO}/check-runs/{id}`, { id }));
      if (!isOpen(check)) return;
      const left = annotations.slice(check.annotations, MOST_ANNOTATIONS).map(toPayload);
      while (left.length > BATCH) await this.#update(id, { output: { ...output, annotations: left.splice(0, BATCH) } });
      await this.#update(id, {
        status: 'completed',
        conclusion,
        external_id: externalId,
        output: { ...output, annotations: left },
      });
    }, this.client.signal);
  }

  #update(id: number, fields: object): Promise<unknown> {
    return this.client.once(`PATCH ${REPO}/check-runs/{id}`, { id, ...fields });
  }
}
