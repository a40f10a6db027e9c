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
  readonly standsAlone?: (file: string) => boolean;
  /** Whether another script has recorded a statement, so that one which several reach counts once. */
  readonly recordedElsewhere?: (key: string) => boolean;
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
  /** The keys of its statements. */
  readonly recorded = new Set<string>();
  /** The tables, files and SQL that it has named. */
  readonly places = new Set<string>();
  private created = new Set<string>();
  private readonly used = new Set<string>();
  private readonly reads: { readonly frame: Frame; readonly span: Span }[] = [];

  constructor(readonly options: LedgerOptions) {
    ({ file: this.file, dialect: this.dialect } = options);
  }

  /** It grows whenever the script comes to data or to trouble. */
  get findings(): number {
    return this.frames + this.issues.length;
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

  /** The name of a table that is only known at run time. Another script's variable of that name is another table. */
  placeholderTable(label: string): string {
    const script = this.file
      .replace(/\.\w+$/, '')
      .split('/')
      .slice(-3)
      .join('_');
    return `${script}__${label}`
      .replace(/\W+/g, '_')
      .replace(/^(?=\d)/, '_')
      .toLowerCase();
  }

  /** `called` is false in a function that nothing calls, where nothing can be known of the arguments. */
  noteUnknownSource(label: string, called: boolean): void {
    const message = `The table that {${label}} stands for is only known at run time. Set it under variables in the config.`;
    const subject = this.placeholderTable(label);
    if (this.issues.some((issue) => issue.subject === subject && (!called || issue.severity === 'warning'))) return;
    this.warn('dynamic-table', message, { subject, severity: called ? 'warning' : 'info' });
  }

  warn(code: string, message: string, details?: Pick<Issue, 'subject' | 'severity'>): void {
    if (this.isMuted) return;
    this.issues.push({
      code,
      severity: 'warning',
      message,
      subject: message,
      file: this.file,
      line: this.text.lineAt(this.site.start),
      ...details,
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
    if (this.recorded.has(key) || this.options.recordedElsewhere?.(key)) return;
    this.recorded.add(key);
    const gaps = [...new Set([...(statement.gaps ?? []), ...frames.flatMap((frame) => frame.gaps ?? [])])];
    this.statements.push({ ...statement, tree, gaps });
  }

  /** Records the reads whose result went into no statement. */
  finish(): void {
    for (const { frame, span } of this.reads) {
      if (this.used.has(frame.name) || frame.files?.some((file) => this.options.standsAlone?.(file))) continue;
      this.record({ tree: frame.query, reader: 'python', span, gaps: frame.gaps }, frame.needs, this.file);
    }
  }
}
