import { groupBy } from '../../graph/collections.js';
import { nameOf } from '../files/paths.js';
import { blocksIn } from './blocks.js';
import { listOf, mappingsOf, textOf, textsOf } from './data.js';
import { placeOf } from './model.js';
import type { Entry, Node, NodeKind } from './model.js';
import type { Package, SourceFile } from './package.js';

const SECTIONS: Readonly<Record<NodeKind, readonly string[]>> = {
  model: ['models'],
  snapshot: ['snapshots', 'models'],
  seed: ['seeds', 'models'],
  analysis: ['analyses'],
  test: ['data_tests'],
};

export function entriesUnder(parent: Entry, key: string): Entry[] {
  return mappingsOf(parent.content[key]).map((content) => ({ in: parent.in, content }));
}

export function sectionOf(owner: Package, section: string): Entry[] {
  return owner.properties.flatMap((file) => entriesUnder({ in: file, content: file.content }, section));
}

export const nameOfEntry = ({ content }: Entry): string => textOf(content.name) ?? '';

/** The nodes that a package's files define, enabled or not. */
export function nodesOf(owner: Package): Node[] {
  const sections = new Map(
    [...new Set(Object.values(SECTIONS).flat())].map((name) => [name, groupBy(sectionOf(owner, name), nameOfEntry)]),
  );
  const entriesOf = (kind: NodeKind, name: string): Entry[] =>
    SECTIONS[kind].flatMap((section) => sections.get(section)?.get(name) ?? []);
  const versions = versionsIn(sectionOf(owner, 'models'), new Set(owner.sources.map(stemOf)));
  const node = (
    kind: NodeKind,
    name: string,
    folders: readonly string[],
    code: Node['code'],
    language: Node['language'],
  ): Node => {
    const entries = entriesOf(kind, name);
    const columns = entries.flatMap((entry) => entriesUnder(entry, 'columns'));
    return { kind, package: owner, name, fqn: [owner.name, ...folders, name], code, language, entries, columns };
  };

  const fromFiles = owner.sources.flatMap((source): Node[] => {
    const { kind, file, text, folders } = source;
    if (kind === 'macro' || kind === 'docs') return [];
    const stem = stemOf(source);
    if (kind === 'snapshot') {
      return blocksIn(text, file)
        .filter((block) => block.kind === 'snapshot')
        .map(({ name, body, bodyLine }) =>
          node(kind, name, [...folders, stem], { file, line: bodyLine, text: body }, 'sql'),
        );
    }
    const language = kind === 'seed' ? 'csv' : /\.py$/i.test(file) ? 'python' : 'sql';
    const versioned = kind === 'model' ? versions.get(stem) : undefined;
    const plain = node(kind, versioned?.name ?? stem, folders, { file, line: 1, text }, language);
    return [versioned ? asVersion(plain, versioned) : plain];
  });
  const fromYaml = owner.properties.flatMap((file) =>
    entriesUnder({ in: file, content: file.content }, 'snapshots').flatMap((entry) => {
      const relation = textOf(entry.content.relation);
      if (relation === undefined) return [];
      const code = { ...placeOf(entry, 'relation'), text: `select * from {{ ${relation} }}` };
      return node('snapshot', nameOfEntry(entry), file.folders, code, 'sql');
    }),
  );
  return [...fromFiles, ...fromYaml];
}

const stemOf = ({ file }: SourceFile): string => nameOf(file).replace(/\.(sql(\.\w+)?|py|csv)$/i, '');

interface Version {
  readonly name: string;
  readonly v: string;
  readonly latest: boolean;
  readonly entry: Entry;
}

/** The versions of models, by the stem of the file that defines each. */
function versionsIn(models: readonly Entry[], stems: ReadonlySet<string>): Map<string, Version> {
  const byStem = new Map<string, Version>();
  for (const model of models) {
    const name = nameOfEntry(model);
    const entries = entriesUnder(model, 'versions').map((entry) => ({ entry, v: textOf(entry.content.v) ?? '' }));
    const greatest = entries
      .map(({ v }) => v)
      .sort((a, b) => Number(a) - Number(b) || (a < b ? -1 : 1))
      .at(-1);
    for (const { entry, v } of entries) {
      const latest = v === (textOf(model.content.latest_version) ?? greatest);
      const stem = textOf(entry.content.defined_in) ?? (latest && !stems.has(`${name}_v${v}`) ? name : `${name}_v${v}`);
      byStem.set(stem, { name, v, latest, entry });
    }
  }
  return byStem;
}

/** A version has the model's columns, as its `include` and `exclude` choose them, and then its own. */
function asVersion(node: Node, { v, latest, entry }: Version): Node {
  const own = entriesUnder(entry, 'columns');
  const choice = own.find(({ content }) => 'include' in content || 'exclude' in content)?.content;
  const everything = listOf(choice?.include ?? 'all').some((word) => word === 'all' || word === '*');
  const [included, excluded] = [new Set(textsOf(choice?.include)), new Set(textsOf(choice?.exclude))];
  const inherited = node.columns.filter(
    (column) => (everything || included.has(nameOfEntry(column))) && !excluded.has(nameOfEntry(column)),
  );
  return {
    ...node,
    version: { v, latest },
    fqn: [...node.fqn, `v${v}`],
    entries: [...node.entries, entry],
    columns: [...inherited, ...own],
  };
}
