import type { Query, Statement, TableName } from '../../../sql/tree.js';
import { type Frame, framesBehind, newFrame, selectFrom, sourceFrame, STAR, tableSource } from '../frames/frame.js';

import { asText, known, spell } from '../run/text.js';
import { isNone, type Site, type Value } from '../run/values.js';
import { normalisePath } from '../sources.js';
import { isUnknownPart, placeholder, withoutUnknownQualifiers } from './render.js';

/** A table's name from its parts, outermost first, each of which may be dotted itself. */
function spelledName(parts: readonly (Value | undefined)[], reads: boolean): TableName {
  const given = parts.flatMap((part) =>
    part && !isNone(part) ? spell(asText(part, 0), (hole) => `{${placeholder(hole)}}`) : [],
  );
  return withoutUnknownQualifiers(
    given
      .join('.')
      .replace(/[`"[\]]|\$.*$/g, '')
      .split(/[.:]/)
      .filter(Boolean),
    reads,
  );
}

function tableName(
  parts: readonly (Value | undefined)[],
  { machine: { ledger, speculating } }: Site,
  reads: boolean,
): TableName {
  const name = spelledName(parts, reads);
  if (reads && isUnknownPart(name.at(-1)) && !speculating) {
    ledger.warn(
      'dynamic-sql',
      `The table that ${name.join('.')} stands for is only known at run time. Set it under variables in the config.`,
    );
  }
  return name.map((part) => ledger.dialect.foldTable(part.replace(/[{}]/g, '')));
}

function fileName(path: Value): string {
  const text = spell(asText(path, 0));
  return text.includes('://') ? text : normalisePath(text);
}

export function readTable(parts: readonly (Value | undefined)[], site: Site): Frame {
  const { ledger } = site.machine;
  const name = tableName(parts, site, true);
  const frame = sourceFrame(ledger, name, site.span);
  return parts.some((part) => part?.kind === 'text') && !ledger.views.has(name.join('.'))
    ? ledger.noteRead(frame)
    : frame;
}

export function readFile(path: Value, site: Site): Frame {
  const { ledger } = site.machine;
  const frame = sourceFrame(ledger, [fileName(path)], site.span, true);
  return known(path) === undefined ? frame : ledger.noteRead(frame);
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
  const name = tableName(parts, site, false);
  // A helper that writes any frame to any table says nothing until something calls it.
  if (name.length === 0 || (site.machine.speculating && isUnsourced(frame) && parts.at(-1)?.kind !== 'text')) return;
  // Other scripts may call other tables by the same variable, so a guessed name gets no fixed list of columns.
  const guessed = isUnknownPart(spelledName(parts, false).at(-1));
  record(frame, site, (query) => {
    if (mode === 'create' && !guessed) return { kind: 'create', name, object: 'table', columns: [], query };
    const byName = mode !== 'position' && { columns: frame.columns, byName: !frame.columns };
    return { kind: 'insert', target: tableSource(name), query, ...byName };
  });
}

export function writeFile(frame: Frame, path: Value, site: Site): void {
  if (isUnsourced(frame) && known(path) === undefined) return;
  record(frame, site, (query) => ({ kind: 'export', destination: fileName(path), query }));
}

function isUnsourced(frame: Frame): boolean {
  return framesBehind([frame]).every(({ needs, unsourced }) => unsourced ?? needs.length > 0);
}
