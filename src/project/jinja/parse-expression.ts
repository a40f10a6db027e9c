import type { Arithmetic, CallArguments, Comparison, Constant, Expression, FilterCall } from './ast.js';
import type { TokenStream } from './token-stream.js';

const WORD_CONSTANTS = new Map<string, Constant>(
  Object.entries({ true: true, True: true, false: false, False: false, none: null, None: null }),
);
const COMPARISONS: readonly Comparison[] = ['==', '!=', '<', '<=', '>', '>=', 'in'];
const NO_ARGUMENTS: CallArguments = { positional: [], named: [] };

/** Jinja's grammar of expressions, from the loosest binding to the tightest. */
export class ExpressionParser {
  /** Every name that has been read, in order. */
  readonly names: string[] = [];

  constructor(private readonly stream: TokenStream) {}

  /** An expression, or several with commas and no brackets. */
  tuple(item = (): Expression => this.expression()): Expression {
    const { stream } = this;
    const first = item();
    if (!stream.is(',')) return first;
    const items = [first];
    while (stream.skip(',') && !stream.closing && !stream.is(')') && !stream.is('recursive')) items.push(item());
    return { kind: 'tuple', items };
  }

  expression(): Expression {
    return this.stream.nested(() => {
      let then = this.or();
      while (this.stream.skip('if')) {
        const test = this.or();
        then = { kind: 'conditional', test, then, otherwise: this.stream.skip('else') ? this.expression() : undefined };
      }
      return then;
    });
  }

  /** An expression in which `if` is not a conditional. */
  or(): Expression {
    let left = this.and();
    while (this.stream.skip('or')) left = { kind: 'or', left, right: this.and() };
    return left;
  }

  filterCall(): FilterCall {
    const name = this.dottedName();
    return { name, args: this.stream.is('(') ? this.callArguments() : NO_ARGUMENTS };
  }

  private and(): Expression {
    let left = this.not();
    while (this.stream.skip('and')) left = { kind: 'and', left, right: this.not() };
    return left;
  }

  private not(): Expression {
    return this.stream.skip('not') ? { kind: 'not', of: this.stream.nested(() => this.not()) } : this.comparison();
  }

  private comparison(): Expression {
    const { stream } = this;
    const first = this.sum();
    const rest: [Comparison, Expression][] = [];
    for (;;) {
      const negated = stream.is('in', 1) && stream.skip('not');
      const operator = COMPARISONS.find((candidate) => stream.skip(candidate));
      if (!operator) return rest.length === 0 ? first : { kind: 'compare', first, rest };
      rest.push([negated ? 'not in' : operator, this.sum()]);
    }
  }

  private sum(): Expression {
    return this.arithmetic(['+', '-'], () => this.concat());
  }

  private concat(): Expression {
    const first = this.product();
    const items = [first];
    while (this.stream.skip('~')) items.push(this.product());
    return items.length === 1 ? first : { kind: 'concat', items };
  }

  private product(): Expression {
    return this.arithmetic(['*', '/', '//', '%'], () => this.arithmetic(['**'], () => this.filtered(this.unary())));
  }

  private arithmetic(operators: readonly Arithmetic[], operand: () => Expression): Expression {
    for (let left = operand(); ;) {
      const operator = operators.find((candidate) => this.stream.skip(candidate));
      if (!operator) return left;
      left = { kind: 'arithmetic', operator, left, right: operand() };
    }
  }

  private unary(): Expression {
    const kind = this.stream.skip('-') ? 'negative' : this.stream.skip('+') ? 'positive' : undefined;
    return this.postfix(kind ? { kind, of: this.stream.nested(() => this.unary()) } : this.primary());
  }

  private primary(): Expression {
    const { stream } = this;
    if (stream.current.kind === 'name') {
      const name = stream.name();
      const value = WORD_CONSTANTS.get(name);
      if (value !== undefined) return { kind: 'constant', value };
      this.names.push(name);
      return { kind: 'name', name };
    }
    if (stream.current.kind === 'constant') {
      let value = stream.next().value ?? null;
      while (typeof value === 'string' && typeof stream.current.value === 'string') value += stream.next().value;
      return { kind: 'constant', value };
    }
    if (stream.skip('[')) return { kind: 'list', items: stream.listUpTo(']', () => this.expression()) };
    if (stream.skip('{')) return { kind: 'dict', entries: stream.listUpTo('}', () => this.entry()) };
    if (!stream.skip('(')) return stream.unexpected('a value');
    const inner: Expression = stream.is(')') ? { kind: 'tuple', items: [] } : this.tuple();
    stream.expect(')');
    return inner;
  }

  private entry(): [Expression, Expression] {
    const key = this.expression();
    this.stream.expect(':');
    return [key, this.expression()];
  }

  private postfix(start: Expression): Expression {
    const { stream } = this;
    for (let of = start; ;) {
      if (stream.is('(')) of = { kind: 'call', callee: of, args: this.callArguments() };
      else if (stream.skip('[')) of = this.subscript(of);
      else if (!stream.skip('.')) return of;
      else if (typeof stream.current.value === 'bigint') of = { kind: 'item', of, key: this.primary() };
      else of = { kind: 'attribute', of, name: stream.name() };
    }
  }

  private subscript(of: Expression): Expression {
    const { stream } = this;
    const bound = (): Expression | undefined => (stream.is(':') || stream.is(']') ? undefined : this.tuple());
    const bounds = [bound()];
    while (bounds.length < 3 && stream.skip(':')) bounds.push(bound());
    stream.expect(']');
    if (bounds.length > 1) return { kind: 'slice', of, bounds };
    return { kind: 'item', of, key: bounds[0] ?? { kind: 'tuple', items: [] } };
  }

  private filtered(start: Expression): Expression {
    const { stream } = this;
    for (let of = start; ;) {
      if (stream.skip('|')) of = { kind: 'filter', of, ...this.filterCall() };
      else if (stream.skip('is')) of = this.test(of);
      else if (stream.is('(')) of = { kind: 'call', callee: of, args: this.callArguments() };
      else return of;
    }
  }

  private test(of: Expression): Expression {
    const { stream } = this;
    const negated = stream.skip('not');
    const name = this.dottedName();
    const { kind, text } = stream.current;
    const bare =
      kind === 'name' ? !['else', 'or', 'and'].includes(text) : kind === 'constant' || stream.is('[') || stream.is('{');
    const args = stream.is('(')
      ? this.callArguments()
      : { positional: bare ? [this.postfix(this.primary())] : [], named: [] };
    const test: Expression = { kind: 'test', of, name, args };
    return negated ? { kind: 'not', of: test } : test;
  }

  private dottedName(): string {
    let name = this.stream.name();
    while (this.stream.skip('.')) name += `.${this.stream.name()}`;
    return name;
  }

  private callArguments(): CallArguments {
    const { stream } = this;
    const positional: Expression[] = [];
    const named: [string, Expression][] = [];
    let spread: Expression | undefined;
    let spreadNamed: Expression | undefined;
    stream.expect('(');
    stream.listUpTo(')', () => {
      if (spreadNamed) stream.refuse('nothing may follow ** in a call');
      if (stream.skip('**')) spreadNamed = this.expression();
      else if (!spread && stream.skip('*')) spread = this.expression();
      else if (stream.is('=', 1)) {
        const name = stream.name();
        stream.next();
        named.push([name, this.expression()]);
      } else if (spread || named.length > 0) stream.refuse('an argument with no name follows a named one');
      else positional.push(this.expression());
    });
    return { positional, named, spread, spreadNamed };
  }
}
