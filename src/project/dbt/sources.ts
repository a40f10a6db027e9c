import type { Place } from '../../graph/model.js';
import type { Build } from './build.js';
import { configOf, folderLayers, mergeSettings, settingsOf } from './config.js';
import { flagOf, textOf } from './data.js';
import type { Mapping } from './data.js';
import { placeOf } from './model.js';
import type { Entry, Location } from './model.js';
import { entriesUnder } from './nodes.js';
import type { Package } from './package.js';
import { UNKNOWN_DATABASE, UNKNOWN_SCHEMA } from './relation.js';

/** One table of a source. */
export interface Source {
  readonly package: Package;
  readonly uniqueId: string;
  readonly source: string;
  readonly name: string;
  readonly location: Location;
  /** What describes it, weakest first. */
  readonly layers: readonly Mapping[];
  readonly columns: readonly Entry[];
  /** Its marks count even when it is not. */
  readonly enabled: boolean;
  readonly place: Place;
}

export function sourcesOf(owner: Package, build: Build): Source[] {
  const text = (entry: Entry, ...keys: string[]): string | undefined => {
    const value = keys.map((key) => textOf(entry.content[key])).find(Boolean);
    const rendered = value === undefined ? undefined : build.rendered(value, owner)[0]?.trim();
    return rendered === UNKNOWN_DATABASE || rendered === '' ? undefined : rendered?.replace(`${UNKNOWN_SCHEMA}_`, '');
  };
  return owner.properties.flatMap((file) =>
    entriesUnder({ in: file, content: file.content }, 'sources').flatMap((parent) => {
      const source = text(parent, 'name') ?? '';
      const [database, schema] = [
        text(parent, 'database', 'project', 'catalog'),
        text(parent, 'schema', 'dataset') ?? source,
      ];
      return entriesUnder(parent, 'tables').flatMap((entry): Source[] => {
        const name = text(entry, 'name');
        if (!source || !name) return [];
        const fqn = [owner.name, ...file.folders, source, name];
        const overruling = owner === build.root ? [] : folderLayers(build.root, 'source', fqn);
        const settings = mergeSettings(
          [...folderLayers(owner, 'source', fqn), configOf(parent), configOf(entry), ...overruling].map(settingsOf),
        );
        const flags =
          typeof settings.enabled === 'string' ? build.rendered(settings.enabled, owner) : [settings.enabled];
        return [
          {
            package: owner,
            uniqueId: ['source', owner.name, source, name].join('.'),
            source,
            name,
            location: {
              database,
              schema: schema === UNKNOWN_SCHEMA ? undefined : schema,
              identifier: text(entry, 'identifier') ?? name,
            },
            layers: [
              { tags: parent.content.tags, meta: parent.content.meta },
              { tags: settings.tags, meta: settings.meta },
              entry.content,
            ],
            columns: entriesUnder(entry, 'columns'),
            enabled: flags.some((flag) => flagOf(flag) !== false),
            place: placeOf(entry),
          },
        ];
      });
    }),
  );
}
