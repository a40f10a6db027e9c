export type Constant = string | bigint | number | boolean | null;
export type Arithmetic = '+' | '-' | '*' | '/' | '//' | '%' | '**';
export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'not in';

export interface CallArguments {
  readonly positional: readonly Expression[];
  readonly named: readonly (readonly [string, Expression])[];
  readonly spread?: Expression;
  readonly spreadNamed?: Expression;
}

export interface FilterCall {
  readonly name: string;
  readonly args: CallArguments;
}

export interface Call {
  readonly kind: 'call';
  readonly callee: Expression;
  readonly args: CallArguments;
}

export type Expression =
  | { readonly kind: 'constant'; readonly value: Constant }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'list' | 'tuple' | 'concat'; readonly items: readonly Expression[] }
  | { readonly kind: 'dict'; readonly entries: readonly (readonly [Expression, Expression])[] }
  | { readonly kind: 'attribute'; readonly of: Expression; readonly name: string }
  | { readonly kind: 'item'; readonly of: Expression; readonly key: Expression }
  | { readonly kind: 'slice'; readonly of: Expression; readonly bounds: readonly (Expression | undefined)[] }
  | Call
  | ({ readonly kind: 'filter' | 'test'; readonly of: Expression } & FilterCall)
  | { readonly kind: 'not' | 'negative' | 'positive'; readonly of: Expression }
  | { readonly kind: 'and' | 'or'; readonly left: Expression; readonly right: Expression }
  | {
      readonly kind: 'arithmetic';
      readonly operator: Arithmetic;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: 'compare';
      readonly first: Expression;
      readonly rest: readonly (readonly [Comparison, Expression])[];
    }
  | {
      readonly kind: 'conditional';
      readonly test: Expression;
      readonly then: Expression;
      readonly otherwise?: Expression;
    };

export type Target =
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'member'; readonly name: string; readonly member: string }
  | { readonly kind: 'tuple'; readonly items: readonly Target[] };

export type Body = readonly Statement[];

export interface MacroDefinition {
  readonly name: string;
  readonly parameters: readonly { readonly name: string; readonly fallback?: Expression }[];
  readonly body: Body;
  /** Which of `varargs`, `kwargs` and `caller` its body names, and so accepts. */
  readonly accepts: ReadonlySet<string>;
}

export interface Loop {
  readonly kind: 'for';
  readonly target: Target;
  readonly over: Expression;
  readonly filter?: Expression;
  readonly recursive: boolean;
  readonly body: Body;
  readonly otherwise: Body;
}

export type Import =
  | { readonly kind: 'include'; readonly path: Expression; readonly optional: boolean; readonly withContext: boolean }
  | { readonly kind: 'import'; readonly path: Expression; readonly as: string; readonly withContext: boolean }
  | {
      readonly kind: 'from';
      readonly path: Expression;
      readonly names: readonly (readonly [name: string, as: string])[];
      readonly withContext: boolean;
    }
  | { readonly kind: 'extends'; readonly path: Expression };

export type Tag =
  | { readonly kind: 'text' | 'comment'; readonly text: string }
  | { readonly kind: 'print' | 'do'; readonly value: Expression }
  | { readonly kind: 'if'; readonly branches: readonly (readonly [Expression, Body])[]; readonly otherwise: Body }
  | Loop
  | { readonly kind: 'break' | 'continue' }
  | { readonly kind: 'set'; readonly target: Target; readonly value: Expression }
  /** `{% set x %}` with a target, `{% filter %}` without. */
  | { readonly kind: 'capture'; readonly target?: Target; readonly filters: readonly FilterCall[]; readonly body: Body }
  | { readonly kind: 'with'; readonly bindings: readonly (readonly [Target, Expression])[]; readonly body: Body }
  | { readonly kind: 'macro'; readonly macro: MacroDefinition }
  | { readonly kind: 'call'; readonly call: Call; readonly caller: MacroDefinition }
  | { readonly kind: 'block'; readonly name: string; readonly scoped: boolean }
  | Import;

export type Statement = Tag & { readonly line: number };

export interface Template {
  readonly file: string;
  readonly body: Body;
  readonly blocks: ReadonlyMap<string, Body>;
}
