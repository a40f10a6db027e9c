import type { Dialect } from '../dialect.js';
import { Ladder, type Outcome } from '../ladder.js';
import { asRefusal, PastLimit, SQL_LIMITS, unscanned } from '../limits.js';
import type { Parser } from '../parsers/parser.js';
import { Refusal } from '../refusal.js';
import { readFunction } from '../statements/functions.js';
import { readStatement } from '../statements/index.js';
import { readDeclaration, readFetch, readLoopRows } from '../statements/variables.js';
import { Comments } from '../tokens/comments.js';
import type { Cursor } from '../tokens/cursor.js';
import { scan } from '../tokens/scanner.js';
import { flatten, isQuery, nest, spanOf, type Token } from '../tokens/token.js';
import type { ParsedScript, ParsedStatement, Statement } from '../tree.js';
import { readControl } from './control.js';
import { BuiltStrings, dynamicText } from './dynamic.js';
import { ProceduralFunction } from './procedural-function.js';
import { readRoutine, type Routine } from './routines.js';
import { Triggers } from './triggers.js';
import { missingTerminator, splitUnterminated } from './unterminated.js';

export function readScript(text: string, dialect: Dialect, parsers: readonly [Parser, ...Parser[]]): ParsedScript {
  const comments = new Comments(text);
  const script = new Script(new Ladder(text, dialect, comments, parsers));
  try {
    script.readText(text, 0);
  } catch (error) {
    if (!(error instanceof PastLimit)) throw error;
    const span = { start: 0, end: text.length };
    return { statements: [{ tree: unscanned(error), reader: 'names-only', span }], comments: [] };
  }
  return { statements: script.triggers.apply(script.statements, text), comments: comments.all() };
}

/** The outermost routine or block that is open. */
interface Block {
  readonly span: { start: number; end: number };
  /** How many `BEGIN`s await their `END`. */
  depth: number;
  declaring: boolean;
  /** What closes it: its last `END`, or only the end of its batch or string. */
  readonly closer: 'end' | 'batch' | 'string';
}

/** Walks a script's statements, into its routines and blocks. */
class Script {
  readonly statements: ParsedStatement[] = [];
  readonly triggers = new Triggers();
  private readonly strings = new BuiltStrings();
  private block?: Block;
  private nesting = 0;
  /** The function whose statements are being read, the block that it is in, and where its last `RETURN` was added. */
  private inFunction?: { readonly body: ProceduralFunction; readonly block?: Block; returnedAt?: number };

  constructor(private readonly ladder: Ladder) {}

  readText(text: string, offset: number): void {
    const { tokens, comments } = scan(text, this.ladder.dialect.syntax, offset);
    this.ladder.comments.add(comments);
    let from = 0;
    for (let at = 0; at <= tokens.length; at++) {
      const next = tokens[at];
      if (next && next.kind !== 'terminator') continue;
      if (at > from) this.readRun(tokens.slice(from, at));
      from = at + 1;
      const { block } = this;
      const ended = block?.closer === 'end' && block.depth <= 0 && !block.declaring;
      if (ended || (next?.key === 'go' && block?.closer !== 'string')) this.block = undefined;
    }
  }

  /** The tokens between two terminators. */
  private readRun(flat: readonly Token[]): void {
    const nested = nest(flat);
    if (nested.fault) return this.add([this.ladder.unread(flat, nested.fault)], flat);
    try {
      const cursor = this.ladder.cursor(nested.tokens);
      this.enterRoutine(cursor);
      const runs = cursor.syntax.optionalSemicolons ? splitUnterminated(cursor.rest()) : [cursor.rest().tokens];
      for (const run of runs) this.readSteps(this.ladder.cursor(run));
    } catch (error) {
      this.add([this.ladder.unread(flat, asRefusal(error, flat[0]?.start))], flat);
    }
  }

  private open(start: number, closer: Block['closer']): Block {
    return (this.block ??= { span: { start, end: start }, depth: 0, declaring: false, closer });
  }

  private enterRoutine(cursor: Cursor): void {
    const { start } = cursor;
    const from = cursor.at;

    const routine = readRoutine(cursor);
    if (!routine) return;
    this.inFunction = undefined;
    const tokens = cursor.tokens.slice(from);
    this.triggers.note(cursor.over(tokens));
    if (routine.body === 'statements') {
      const isPackage = cursor.since(from).some(({ key }) => key === 'package');
      this.open(start, cursor.syntax.optionalSemicolons || isPackage ? 'batch' : 'end').declaring = routine.declares;
      this.add(SKIPPED, cursor.since(from));
      if (routine.head.object === 'function')
        this.inFunction = { body: new ProceduralFunction(routine.head, cursor.since(routine.name)), block: this.block };
      // A package's first member follows its header with no semicolon between.
      if (isPackage) this.enterRoutine(cursor);
    } else if (routine.body === 'foreign') this.readForeign(routine, tokens);
    else this.readBody(routine, cursor, tokens);
  }

  /** A procedure in another language may still run SQL, which its strings give away. */
  private readForeign({ code, language }: Routine & { body: 'foreign' }, tokens: readonly Token[]): void {
    const runsSql =
      code &&
      /\b(?:insert\s+into|merge\s+into|create\s+(?:or\s+replace\s+)?(?:table|view)|update\s+\S+\s+set)\b/i.test(
        code.text,
      );
    if (!runsSql) return this.add(SKIPPED, tokens);
    const words = scan(code.text.replace(/['"`]/g, ' '), this.ladder.dialect.syntax, code.start).tokens;
    this.add(
      [this.ladder.unread(words, new Refusal(`its body is in ${language ?? 'another language'}`, code.start))],
      tokens,
    );
  }

  private readBody(routine: Routine & { body: 'string' | 'value' }, cursor: Cursor, tokens: readonly Token[]): void {
    const header = cursor.since(routine.name);
    const rest = cursor.rest().tokens;
    const isFunction = routine.head.object === 'function' || routine.head.object === 'macro';
    const body =
      routine.body === 'value'
        ? cursor.over(rest).until('options (').tokens
        : isFunction
          ? this.valueIn(routine.code)
          : undefined;
    if (body) return this.read(tokens, (whole) => [readFunction(routine.head, whole.over(header), body)]);
    this.add(SKIPPED, tokens);
    if (isFunction) this.inFunction = { body: new ProceduralFunction(routine.head, header) };
    this.readString(rest[0] as Token, tokens);
    this.inFunction = undefined;
  }

  /** The one query or expression that a function's quoted body is, if it is no more. */
  private valueIn(code: Token): readonly Token[] | undefined {
    const { tokens } = scan(code.text, this.ladder.dialect.syntax, this.contentStart(code));
    const single = tokens.at(-1)?.kind === 'terminator' ? tokens.slice(0, -1) : tokens;
    const nested = single.some(({ kind }) => kind === 'terminator') ? undefined : nest(single);
    if (!nested || nested.fault) return undefined;
    const changes = nested.tokens.some(
      ({ key }, index) => STATEMENT_VERBS.includes(key) && nested.tokens[index + 1]?.key !== '(',
    );
    return changes || nested.tokens.length === 0
      ? undefined
      : nested.tokens.slice(nested.tokens[0]?.key === 'return' ? 1 : 0);
  }

  private contentStart({ start }: Token): number {
    return start + (/^\$\w*\$|^\w*(?:"""|'''|['"])/.exec(this.ladder.text.slice(start, start + 70))?.[0].length ?? 1);
  }

  /** Reads a string as statements of the routine or block that `whole` is. */
  private readString(code: Token, whole: readonly Token[]): void {
    if (this.nesting >= SQL_LIMITS.strings)
      return this.add([this.ladder.unread(flatten(whole), PastLimit.tooDeep(code.start))], whole);
    const outer = this.block;
    this.block = { span: outer?.span ?? { ...spanOf(whole) }, depth: 0, declaring: false, closer: 'string' };
    this.nesting++;
    this.readText(code.text, this.contentStart(code));
    this.nesting--;
    this.block = outer;
  }

  /** Any control phrases, and then at most one statement. */
  private readSteps(cursor: Cursor): void {
    while (!cursor.done) {
      const { start } = cursor;
      const control = readControl(cursor, this.block !== undefined);
      if (!control) {
        const rest = cursor.over(cursor.tokens.slice(cursor.at));
        const length = missingTerminator(rest);
        cursor.at += length;
        this.readPlain(rest.over(rest.tokens.slice(0, length)));
        continue;
      }
      if (control.kind === 'rows') this.readRows(control.name, control.query);
      if (control.kind === 'rows' || control.kind === 'flow') continue;
      const block = this.open(start, 'end');
      block.span.end = Math.max(block.span.end, cursor.peek(-1)?.end ?? start);
      block.declaring = control.kind === 'declare';
      block.depth += control.kind === 'begin' ? 1 : control.kind === 'end' ? -1 : 0;
      if (block.closer === 'end' && block.depth <= 0 && control.kind === 'end') this.block = undefined;
      if (block.declaring) this.enterRoutine(cursor);
    }
  }

  private readRows(name: readonly Token[], query: readonly Token[]): void {
    const text =
      dynamicText(this.ladder.cursor(query), true) ??
      (query[0]?.kind === 'string' || query[1]?.key === 'using' ? query.slice(0, 1) : undefined);
    if (text) this.readDynamic(text, query);
    else this.read(query, (cursor) => [readLoopRows(cursor.over(name), cursor)]);
  }

  private readPlain(cursor: Cursor): void {
    const { tokens } = cursor;
    const text = dynamicText(cursor, this.block !== undefined);
    if (text) return this.readDynamic(text, tokens);
    const body = this.openFunction?.body;
    const returns = body && cursor.sees('return <any>') && !cursor.sees('new|old|next|null', 1);
    if (returns && cursor.take('return query?'))
      return this.read(tokens, (whole) => [body.read(whole, tokens.slice(cursor.at))]);
    if (this.block?.declaring) return this.read(tokens, readDeclaration);
    const code = cursor.sees('do')
      ? tokens.find(({ kind, text }) => kind === 'string' && text !== 'plpgsql')
      : undefined;
    if (code) return this.readString(code, tokens);
    if (cursor.sees('fetch') && tokens.some(({ key }) => key === 'into')) return this.read(tokens, readFetch);
    // What is prepared or returned is a statement in its own right.
    const wraps =
      cursor.takeAny(['prepare <name> (? as|from', 'return query']) ||
      (cursor.sees('return') && isQuery(tokens.slice(1)) && cursor.next());
    this.read(wraps ? cursor.rest().tokens : tokens, readStatement);
  }

  /** SQL in one constant string is read as any other. Of the rest only the names are known. */
  private readDynamic(text: readonly Token[], statement: readonly Token[]): void {
    const [only] = text;
    if (only?.kind === 'string' && text.length === 1) return this.readString(only, statement);
    const { syntax } = this.ladder.dialect;
    const words = this.strings
      .within(text)
      .flatMap((string) => scan(string.text, syntax, this.contentStart(string)).tokens);
    const refusal = new Refusal('it runs SQL that is built at run time', statement[0]?.start);
    this.add([this.ladder.unread([...words, ...flatten(statement)], refusal)], statement);
  }

  private read(tokens: readonly Token[], read: (cursor: Cursor) => Statement[]): void {
    const outcomes = this.ladder.read(tokens, this.block !== undefined, read);
    for (const { tree } of outcomes) if (tree.kind === 'set-variables') this.strings.note(tree.names, tokens);
    this.add(outcomes, tokens);
  }

  private add(outcomes: readonly Outcome[], tokens: readonly Token[]): void {
    const span = spanOf(tokens);
    if (this.statements.length >= SQL_LIMITS.statements)
      throw PastLimit.tooMany(SQL_LIMITS.statements, 'statements', span.start);
    const within = this.block?.span;
    if (within) within.end = Math.max(within.end, span.end);
    const comments = this.ladder.comments.above(span);
    for (const outcome of outcomes)
      this.statements.push({ ...outcome, tree: this.asPartOfFunction(outcome.tree), span, comments, within });
  }

  private get openFunction(): Script['inFunction'] {
    const block = this.inFunction?.block;
    return !block || block.span === this.block?.span ? this.inFunction : undefined;
  }

  /** Only a function's last `RETURN` defines it, and does so for them all. */
  private asPartOfFunction(tree: Statement): Statement {
    const open = this.openFunction;
    open?.body.note(tree);
    if (!open || tree.kind !== 'function') return tree;
    const earlier = this.statements[open.returnedAt ?? -1];
    if (earlier) this.statements[open.returnedAt ?? -1] = { ...earlier, ...SKIPPED[0] };
    open.returnedAt = this.statements.length;
    return open.body.complete(tree);
  }
}

const SKIPPED: readonly Outcome[] = [{ tree: { kind: 'skipped' }, reader: 'scanner' }];
const STATEMENT_VERBS = ['begin', 'declare', 'insert', 'update', 'delete', 'merge', 'create', 'drop', 'truncate'];
