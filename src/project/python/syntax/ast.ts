import type { Comment, Span } from '../../../sql/tree.js';

/** Decoded text that stands on one source line. */
export interface Chunk {
  readonly kind: 'chunk';
  readonly text: string;
  readonly start: number;
}

export interface Argument {
  readonly name?: string;
  readonly spread?: '*' | '**';
  readonly value: Expr;
}

export interface Parameter {
  readonly name: string;
  readonly spread?: '*' | '**';
  readonly fallback?: Expr;
  readonly annotation?: Expr;
}

export interface Generator {
  readonly target: Expr;
  readonly over: Expr;
  readonly conditions: Expr[];
}

export type Expr = Span &
  (
    | { readonly kind: 'name'; readonly name: string }
    | { readonly kind: 'constant'; readonly value: number | boolean | null }
    | { readonly kind: 'string'; readonly parts: readonly (Chunk | Expr)[] }
    | { readonly kind: 'attribute'; readonly of: Expr; readonly name: string }
    | { readonly kind: 'index'; readonly of: Expr; readonly index: Expr }
    | { readonly kind: 'slice'; readonly bounds: readonly (Expr | undefined)[] }
    | { readonly kind: 'call'; readonly callee: Expr; readonly args: readonly Argument[] }
    /** A left-leaning chain is flat: `operators[i]` stands between operands `i` and `i + 1`. */
    | { readonly kind: 'binary'; readonly operators: readonly string[]; readonly operands: readonly Expr[] }
    | { readonly kind: 'unary'; readonly operator: string; readonly value: Expr }
    | { readonly kind: 'conditional'; readonly test: Expr; readonly then: Expr; readonly otherwise: Expr }
    | { readonly kind: 'list'; readonly items: readonly Expr[] }
    /** An entry with no key is `**value`. */
    | { readonly kind: 'dict'; readonly entries: readonly { readonly key?: Expr; readonly value: Expr }[] }
    | { readonly kind: 'comprehension'; readonly key?: Expr; readonly value: Expr; readonly loops: Generator[] }
    | { readonly kind: 'walrus'; readonly target: Expr; readonly value: Expr }
    | { readonly kind: 'function'; readonly parameters: readonly Parameter[]; readonly body: Block }
    | { readonly kind: 'other'; readonly parts: readonly Expr[] }
  );

export type ExprOf<Kind extends Expr['kind']> = Extract<Expr, { kind: Kind }>;

export interface ImportedName extends Span {
  /** Dotted, or `*`. */
  readonly name: string;
  readonly alias?: string;
}

export interface Handler {
  readonly type?: Expr;
  readonly target?: Expr;
  readonly body: Block;
}

export type Stmt = Span &
  (
    | { readonly kind: 'expression'; readonly value: Expr }
    | { readonly kind: 'assign'; readonly targets: readonly Expr[]; readonly value?: Expr; readonly annotation?: Expr }
    | { readonly kind: 'update'; readonly target: Expr; readonly operator: string; readonly value: Expr }
    | { readonly kind: 'delete'; readonly targets: readonly Expr[] }
    | { readonly kind: 'jump'; readonly how: 'return' | 'raise' | 'break' | 'continue'; readonly value?: Expr }
    /** `from` keeps the leading dots of a relative import. */
    | { readonly kind: 'import'; readonly from?: string; readonly names: readonly ImportedName[] }
    | { readonly kind: 'scope'; readonly global: boolean; readonly names: readonly string[] }
    /** Also `match`. An arm with no test is `else`. */
    | { readonly kind: 'if'; readonly arms: readonly { readonly test?: Expr; readonly body: Block }[] }
    /** With no target, a `while`. */
    | {
        readonly kind: 'loop';
        readonly target?: Expr;
        readonly over: Expr;
        readonly body: Block;
        readonly after: Block;
      }
    | { readonly kind: 'try'; readonly body: Block; readonly handlers: readonly Handler[]; readonly last: Block }
    | { readonly kind: 'with'; readonly items: readonly { value: Expr; target?: Expr }[]; readonly body: Block }
    | {
        readonly kind: 'def';
        readonly name: string;
        readonly value: ExprOf<'function'>;
        readonly decorators: readonly Expr[];
        readonly returns?: Expr;
      }
    | {
        readonly kind: 'class';
        readonly name: string;
        readonly bases: readonly Expr[];
        readonly decorators: readonly Expr[];
        readonly body: Block;
      }
  );

export type StmtOf<Kind extends Stmt['kind']> = Extract<Stmt, { kind: Kind }>;

export type Block = readonly Stmt[];

export interface Program {
  readonly body: Block;
  readonly comments: readonly Comment[];
  /** Where the grammar first had to skip something. */
  readonly fault?: number;
}

/** A limit on steps, size or depth was reached; the message says which. */
export class OverBudget extends Error {}
