import type { Query, Statement, TableName } from '../../../sql/tree.js';
import { type Frame, framesBehind, newFrame, selectFrom, sourceFrame, STAR, tableSource } from '../frames/frame.js';

import { asText, known, spell } from '../run/text.js';
import { isNone, type Site, type Value } from '../run/values.js';
import { normalisePath } from '../sources.js';
import { placeholder, settleName } from './render.js';

/** A table's name from its parts, outermost first, each of which may be dotted itself. */
function tableName(
  parts: readonly (Value | undefined)[],
  { machine: { ledger, speculating } }: Site,
  reads: boolean,
): { name: TableName; guessed: boolean } {
  const given = parts
    .flatMap((part) => (part && !isNone(part) ? spell(asText(part, 0), (hole) => `{${placeholder(hole)}}`) : []))
    .join('.')
    .replace(/[`"[\]]|\$.*$/g, '');
  ledger.places.add(given);
  const { name, label } = settleName(given.split(/[.:]/).filter(Boolean), reads, (own) => ledger.placeholderTable(own));
  if (reads && label !== undefined) ledger.noteUnknownSource(label, !speculating);
  return {
    name: name.map((part) => ledger.dialect.foldTable(part.replace(/[{}]/g, ''))),
    guessed: label !== undefined,
  };
}

function fileName(path: Value, { machine }: Site): string {
  const text = spell(asText(path, 0));
  machine.ledger.places.add(text);
  return text.includes('://') ? text : normalisePath(text);
}

export function readTable(parts: readonly (Value | undefined)[], site: Site): Frame {
  const { ledger } = site.machine;
  const { name } = tableName(parts, site, true);
  const frame = sourceFrame(ledger, name, site.span);
  return parts.some((part) => part?.kind === 'text') && !ledger.views.has(name.join('.'))
    ? ledger.noteRead(frame)
    : frame;
}

export function readFile(path: Value, site: Site): Frame {
  const { ledger } = site.machine;
  const frame = sourceFrame(ledger, [fileName(path, site)], site.span, true);
  return known(path) === undefined ? frame : ledger.noteRead(frame);
}

/** The result of a query that is only known at run time. */
export function readUnknown(label: string, { machine: { ledger, speculating }, span }: Site): Frame {
  ledger.noteUnknownSource(label, !speculating);
  return sourceFrame(ledger, [ledger.dialect.foldTable(ledger.placeholderTable(label))], span);
}

/** Data that comes from no table or file that we can name: a web service, or a caller. */
export function readMemory({ machine: { ledger } }: Site): Frame {
  const source = tableSource(
    [
      `memory:${ledger.file
        .split('/')
        .slice(-2)
        .join('/')
        .replace(/\.\w+$/, '')}`,
    ],
    true,
  );
  return newFrame(ledger, selectFrom(source), { unsourced: true, gaps: ['a data frame whose source is not known'] });
}

function record(frame: Frame, { machine: { ledger }, scope, span }: Site, make: (query: Query) => Statement): void {
  if (frame.empty) return;
  const place = span.start < ledger.text.ownLength ? span : ledger.site;
  const query = selectFrom(tableSource([frame.name]), { items: [{ value: STAR, span: place }] });
  ledger.record({ tree: make(query), reader: 'python', span: place }, [frame], scope.module.path);
}

/** `create` defines the table, `append` fills it by name, and `position` by the order of the columns. */
export type WriteMode = 'create' | 'append' | 'position';

export function writeTable(frame: Frame, parts: readonly (Value | undefined)[], mode: WriteMode, site: Site): void {
  const { name, guessed } = tableName(parts, site, false);
  // A helper that writes any frame to any table says nothing until something calls it.
  if (name.length === 0 || (site.machine.speculating && isUnsourced(frame) && parts.at(-1)?.kind !== 'text')) return;
  // One variable may stand for several tables, so a guessed name gets no fixed list of columns.
  record(frame, site, (query) => {
    if (mode === 'create' && !guessed) return { kind: 'create', name, object: 'table', columns: [], query };
    const byName = mode !== 'position' && { columns: frame.columns, byName: !frame.columns };
    return { kind: 'insert', target: tableSource(name), query, ...byName };
  });
}

export function writeFile(frame: Frame, path: Value, site: Site): void {
  if (isUnsourced(frame) && known(path) === undefined) return;
  record(frame, site, (query) => ({ kind: 'export', destination: fileName(path, site), query }));
}

function isUnsourced(frame: Frame): boolean {
  return framesBehind([frame]).every(({ needs, unsourced }) => unsourced ?? needs.length > 0);
}
