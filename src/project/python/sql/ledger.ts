import type { Issue } from '../../../graph/model.js';
import type { Dialect } from '../../../sql/dialect.js';
import type { Comment, ParsedScript, ParsedStatement, Span, TableName } from '../../../sql/tree.js';
import { asCte, type Frame, framesBehind } from '../frames/frame.js';
import { Journal } from '../run/journal.js';
import { ScriptText } from './script-text.js';
import { signature, withCtes } from './trees.js';

export interface LedgerOptions {
  readonly file: string;
  readonly dialect: Dialect;
  /** Absent on the first pass, which only finds out which files the script needs. */
  readonly read?: (sql: string) => ParsedScript;
  /** Whether a SQL file is analysed as a file of its own. */
  readonly standsAlone: (file: string) => boolean;
  /** The script that has recorded each statement, so that one which several scripts reach counts once. */
  readonly recordedBy: Map<string, string>;
}

/** Collects what a script does to data, as statements. */
export class Ledger {
  readonly text = new ScriptText();
  readonly journal = new Journal();
  readonly statements: ParsedStatement[] = [];
  readonly comments: Comment[] = [];
  readonly issues: Issue[] = [];
  /** Frames that SQL can name, such as Spark's temporary views. */
  readonly views = new Map<string, Frame>();
  /** SQL files whose text the script completes, or whose result it writes. */
  readonly claimed = new Set<string>();
  /** The engines that its SQL goes to. */
  readonly engines = new Set<'spark' | 'bigquery' | 'duckdb' | 'other'>();
  readonly file: string;
  readonly dialect: Dialect;
  /** The statement of the script itself that is being followed. */
  site: Span = { start: 0, end: 0 };
  isMuted = false;
  /** How many frames have been made. */
  frames = 0;
  private created = new Set<string>();
  private readonly seen = new Set<string>();
  private readonly used = new Set<string>();
  private readonly reads: { readonly frame: Frame; readonly span: Span }[] = [];

  constructor(readonly options: LedgerOptions) {
    ({ file: this.file, dialect: this.dialect } = options);
  }

  nextFrameName(): string {
    return `frame_${++this.frames}`;
  }

  muted(run: () => unknown): void {
    const before = this.isMuted;
    this.isMuted = true;
    try {
      run();
    } finally {
      this.isMuted = before;
    }
  }

  /** For code that need not run together with the rest, so that its `DROP` makes no table a scratch table. */
  apart<T>(run: () => T): T {
    const before = this.created;
    this.created = new Set();
    try {
      return run();
    } finally {
      this.created = before;
    }
  }

  warn(code: string, message: string): void {
    if (this.isMuted) return;
    this.issues.push({
      code,
      severity: 'warning',
      message,
      subject: message,
      file: this.file,
      line: this.text.lineAt(this.site.start),
    });
  }

  /** Notes a frame that reads something, which counts even if it is written nowhere. */
  noteRead(frame: Frame): Frame {
    if (!this.isMuted) this.reads.push({ frame, span: this.site });
    return frame;
  }

  /** `origin` tells apart equal statements that were written in different places. */
  record(statement: ParsedStatement, needs: readonly Frame[], origin: string): void {
    if (this.isMuted) return;
    const frames = framesBehind(needs);
    const tree = withCtes(statement.tree, frames.map(asCte));
    for (const { name, files = [] } of frames) {
      this.used.add(name);
      if (tree.kind !== 'query') for (const file of files) this.claimed.add(file);
    }
    if (tree.kind === 'create') this.created.add(tree.name.join('.'));
    if (tree.kind === 'drop' && !tree.names.some((name: TableName) => this.created.has(name.join('.')))) return;
    if (!this.options.read) return;
    const key = `${origin} ${signature(tree)}`;
    const { recordedBy } = this.options;
    if (this.seen.has(key) || (recordedBy.get(key) ?? this.file) !== this.file) return;
    this.seen.add(key);
    recordedBy.set(key, this.file);
    const gaps = [...new Set([...(statement.gaps ?? []), ...frames.flatMap((frame) => frame.gaps ?? [])])];
    this.statements.push({ ...statement, tree, gaps });
  }

  /** Records the reads whose result went into no statement. */
  finish(): void {
    for (const { frame, span } of this.reads) {
      if (this.used.has(frame.name) || frame.files?.some(this.options.standsAlone)) continue;
      this.record({ tree: frame.query, reader: 'python', span, gaps: frame.gaps }, frame.needs, this.file);
    }
  }
}
