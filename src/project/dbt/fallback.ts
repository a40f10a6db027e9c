import { reachable } from '../../graph/collections.js';
import type { CatalogSoFar, Script } from '../../graph/unit.js';
import { type Unrenderable, unreadScript } from '../templates/unrenderable.js';
import type { Build } from './build.js';
import type { Subject, Tables } from './context.js';
import type { Code, Reference, Table } from './model.js';
import { spelled } from './relation.js';
import { refOf } from './settings.js';

const REFERENCE =
  /\b(ref|source)\s*\(\s*(['"])([^'"]{1,300})\2(?:\s*,\s*(['"])([^'"]{1,300})\4)?(?:\s*,\s*v(?:ersion)?\s*=\s*['"]?([\w.]{1,20}))?/g;

function referencesWritten(text: string): Reference[] {
  return Array.from(text.matchAll(REFERENCE), ([, kind, , first = '', , second, version]) =>
    kind === 'source'
      ? { kind, source: first, name: second ?? '' }
      : refOf(second === undefined ? [first] : [first, second], version),
  );
}

/** Stands for dbt code that cannot be rendered. It reads whatever it, or a macro that it may call, refers to. */
export function fallbackScript(
  code: Code,
  build: Build,
  subject: Subject & { readonly tables: Tables; readonly catalog: CatalogSoFar },
  met: readonly Reference[],
  outcome: Pick<Unrenderable, 'result' | 'pastLimit'>,
): Script {
  const { dialect } = build.target;
  const tableOf = (reference: Reference): Table =>
    subject.tables.find(reference, subject.package) ?? build.missingTable(reference);
  const called = (text: string): string[] =>
    [...new Set(text.match(/\w+/g))].flatMap((name) => build.namespaces.sourcesOf(name));
  const texts = [...reachable([code.text], called)];
  const print = (expression: string): string | undefined => {
    if (/^config\s*\(/.test(expression)) return '';
    const [reference] = /^(?:ref|source)\s*\([^()]*\)$/.test(expression) ? referencesWritten(expression) : [];
    const table = expression === 'this' ? subject.table : reference && tableOf(reference);
    return table && spelled(table.handle, dialect);
  };
  const tables = [
    ...new Set([...texts.flatMap(referencesWritten), ...met].map((reference) => tableOf(reference).handle)),
  ];
  return unreadScript({
    source: code.text,
    firstLine: code.line,
    macros: texts.slice(1),
    dialect,
    read: subject.catalog.read,
    print,
    tables,
    ...outcome,
  });
}
