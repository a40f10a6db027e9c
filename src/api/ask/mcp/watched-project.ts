import { createHash } from 'node:crypto';
import type { LocatedProject } from '../../../host/disk-project.js';
import type { FileTree } from '../../../project/file-tree.js';
import { type AnalyseOptions, analyseTree, lineageDocument } from '../../analyse.js';
import { Lineage } from '../lineage.js';

interface Snapshot {
  readonly lineage: Lineage;
  /** The files that the analysis read. */
  readonly files: readonly string[];
  readonly digest: string;
}

/**
 * The lineage of a project on disk as it is now. Content is compared, since clocks can miss a quick edit,
 * and it is analysed again only when something differs.
 */
export function watchedProject(
  locate: () => LocatedProject,
  options: Pick<AnalyseOptions, 'dialect' | 'variables'>,
): () => Promise<Lineage> {
  let snapshot: Snapshot | undefined;
  let turn: Promise<unknown> = Promise.resolve();

  const current = async (): Promise<Lineage> => {
    const { tree, paths, configFile } = locate();
    if (snapshot && snapshot.digest === (await digestOf(tree, digestsOf(await tree.read(snapshot.files)))))
      return snapshot.lineage;
    snapshot = undefined;
    const digests = new Map<string, string>();
    const read: FileTree['read'] = async (files) => {
      const contents = await tree.read(files);
      for (const [file, digest] of digestsOf(contents)) digests.set(file, digest);
      return contents;
    };
    const lineage = new Lineage(
      lineageDocument(await analyseTree({ ...tree, read }, { ...options, paths, configFile })),
    );
    snapshot = { lineage, files: [...digests.keys()], digest: await digestOf(tree, digests) };
    return lineage;
  };
  // Calls that come together share one analysis.
  return () => (turn = turn.then(current, current)) as Promise<Lineage>;
}

const hash = (content: string | Uint8Array): string => createHash('sha1').update(content).digest('hex');

function digestsOf(contents: ReadonlyMap<string, Uint8Array>): Map<string, string> {
  return new Map([...contents].map(([file, bytes]) => [file, hash(bytes)]));
}

async function digestOf(tree: FileTree, digests: ReadonlyMap<string, string>): Promise<string> {
  return hash((await tree.list()).map(({ path, size }) => `${path}\0${digests.get(path) ?? size}`).join('\0'));
}
