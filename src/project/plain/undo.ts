import type { Issue } from '../../graph/model.js';
import type { CatalogSoFar, Production, Script } from '../../graph/unit.js';
import { mentions } from '../../lineage/mentions.js';
import type { Dialect } from '../../sql/dialect.js';
import { lineFinder } from '../../sql/lines.js';
import type { ParsedStatement, Span, TableName } from '../../sql/tree.js';
import type { Migration } from './migrations.js';
import { markersOf, undoSections } from './undo-sections.js';
import type { Markers } from './undo-sections.js';

export interface MigrationFile extends Migration {
  readonly file: string;
  readonly text: string;
}

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];
const COPYING = new Set(['insert', 'multi-insert', 'update', 'merge', 'create', 'export', 'unread']);

/**
 * Leaves the undo parts out of one series of migrations. An undo can only restore a table that its
 * own migration touched and an earlier one knew. A statement that copies data anywhere else is
 * analysed after all, so that an undo is no place to hide a leak.
 */
export class UndoFilter {
  private readonly applied: readonly MigrationFile[];
  private readonly markers: Markers | undefined;
  private firstUses?: Map<string, number>;

  /** `series` is in run order. */
  constructor(
    series: readonly MigrationFile[],
    private readonly dialect: Dialect,
  ) {
    this.applied = series.filter(({ undo }) => !undo);
    this.markers = markersOf(this.applied.map(({ text }) => text));
  }

  apply(migration: MigrationFile, production: Production, catalog: CatalogSoFar): Production {
    if (!migration.undo && !this.markers) return production;
    const issues = [...(production.issues ?? [])];
    const scripts = production.scripts.map((script) => this.filter(migration, script, catalog, issues));
    return { ...production, scripts, issues };
  }

  private filter(migration: MigrationFile, script: Script, catalog: CatalogSoFar, issues: Issue[]): Script {
    const { text } = script;
    const sections = this.sectionsOf(migration, text, catalog);
    if (sections.length === 0) return script;
    const restorable = this.restorableBy(migration, migration.undo ? undefined : blankOut(text, sections));
    const lineAt = script.lineAt ?? lineFinder(text);
    const left: Span[] = [];
    for (const section of sections) {
      const { statements } = catalog.read(text.slice(section.start, section.end));
      const copies = statements.map((statement) => ({ statement, targets: this.copyTargets(statement) }));
      // The section stands or falls whole, since its statements depend on each other.
      const stray = copies.find(({ targets }) => !targets.every(restorable));
      const noted =
        stray ?? copies.find(({ statement, targets }) => targets.length > 0 && statement.tree.kind !== 'create');
      if (noted) issues.push(undoIssue(migration.file, lineAt(section.start + noted.statement.span.start), !!stray));
      if (!stray) left.push(section);
      else for (const { statement } of copies) if (removes(statement)) left.push(shift(statement.span, section.start));
    }
    return { ...script, text: blankOut(text, left) };
  }

  private sectionsOf(migration: MigrationFile, text: string, catalog: CatalogSoFar): Span[] {
    if (migration.undo) return [{ start: 0, end: text.length }];
    if (!this.markers || text.search(this.markers.down) < 0) return [];
    const starts = new Set(catalog.read(text).comments.map(({ start }) => start));
    return undoSections(text, this.markers, (offset) => starts.has(offset) || starts.has(offset + '--'.length));
  }

  /** Where a statement copies data to. A file or a target that is not known has the empty name. */
  private copyTargets({ tree }: ParsedStatement): readonly TableName[] {
    if (!COPYING.has(tree.kind) || (tree.kind === 'create' && (!tree.query || tree.temporary))) return [];
    const { reads, writes } = mentions(tree, this.dialect);
    if (tree.kind === 'export') return [[]];
    return reads.length > 0 || tree.kind === 'update' ? writes : [];
  }

  private restorableBy(migration: MigrationFile, ownText: string | undefined): (table: TableName) => boolean {
    let known: { position: number; touched: Set<string> } | undefined;
    return (table) => {
      if (!known) {
        const position = this.applied.findIndex(({ pair }) => pair === migration.pair);
        known = { position, touched: new Set(wordsOf(ownText ?? this.applied[position]?.text ?? '')) };
      }
      const { position, touched } = known;
      const words = wordsOf(table.at(-1) ?? '');
      return words.length > 0 && words.every((word) => touched.has(word) && this.firstUse(word) < position);
    };
  }

  private firstUse(word: string): number {
    if (!this.firstUses) {
      const firstUses = (this.firstUses = new Map());
      this.applied.forEach(({ text }, at) =>
        wordsOf(text).forEach((used) => firstUses.has(used) || firstUses.set(used, at)),
      );
    }
    return this.firstUses.get(word) ?? Infinity;
  }
}

/** It would take away, or rename, what the migration has just made. */
function removes({ tree }: ParsedStatement): boolean {
  if (tree.kind === 'alter') return tree.actions.some(({ kind }) => kind !== 'add-column' && kind !== 'take-rows');
  return tree.kind === 'drop' || tree.kind === 'truncate';
}

const shift = ({ start, end }: Span, by: number): Span => ({ start: start + by, end: end + by });

function undoIssue(file: string, line: number, analysed: boolean): Issue {
  const message = analysed
    ? 'This undo copies data to a place that it does not restore, so it is analysed as if it ran.'
    : 'This undo copies data back. It is not applied, so its flows are not checked.';
  return { code: 'undo-copies-data', severity: 'info', message, file, line, subject: file };
}

/** Blanks these stretches, which are in order and apart. Every offset and line stays as it was. */
function blankOut(text: string, spans: readonly Span[]): string {
  let [result, at] = ['', 0];
  for (const { start, end } of spans) {
    result += text.slice(at, start) + text.slice(start, end).replace(/[^\n]/g, ' ');
    at = end;
  }
  return result + text.slice(at);
}
