import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { renderReview } from '../api/render.js';
import type { ReviewRenderOptions } from '../api/render.js';
import type { TreeReview } from '../api/review-refs.js';
import type { Context } from './context.js';
import type { Inputs } from './inputs.js';
import { orWarn, quietly } from './log.js';

/** The files of one run, in a folder outside the workspace that lasts for the job. */
export class ReportFolder {
  readonly #files: string[] = [];

  constructor(private readonly directory: string) {
    fs.mkdirSync(directory);
  }

  /** Gives the file's path. */
  write(name: string, content: string | Uint8Array): string {
    const file = path.join(this.directory, name);
    fs.writeFileSync(file, content);
    this.#files.push(file);
    return file;
  }

  /** Both lineage documents, the explorer and the pictures that were asked for. */
  async addLineage(result: TreeReview, { extras }: Inputs, options: ReviewRenderOptions): Promise<void> {
    const documents = await result.documents();
    for (const side of ['base', 'head'] as const) this.write(`${side}.json`, `${JSON.stringify(documents[side])}\n`);
    for (const format of ['html' as const, ...extras.filter((extra) => extra !== 'sarif')]) {
      await orWarn(`The artifact has no review.${format}.`, async () => {
        const content = await renderReview(result.review, format, { ...options, documents: () => documents });
        if (content.length > 0) this.write(`review.${format}`, content);
      });
    }
  }

  /** Gives the artifact's id. A name is taken for the whole run, by a matrix twin or an earlier attempt too. */
  async upload({ artifactName, retentionDays }: Inputs, { attempt }: Context): Promise<number | undefined> {
    const { DefaultArtifactClient } = await import('@actions/artifact');
    const uploadAs = async (name: string): Promise<number | undefined> =>
      (await new DefaultArtifactClient().uploadArtifact(name, this.#files, this.directory, { retentionDays })).id;
    // The client logs what the server says, and warns of a failure that we may yet mend.
    return quietly(() =>
      uploadAs(artifactName).catch((error: unknown) => {
        if (!(error instanceof Error) || !error.message.includes('(409)')) throw error;
        return uploadAs(`${artifactName}-${attempt}-${randomBytes(3).toString('hex')}`);
      }),
    );
  }
}
