import type { Body, Expression, FilterCall, MacroDefinition, Statement, Tag, Target, Template } from './ast.js';
import { tokenize } from './lexer.js';
import { ExpressionParser } from './parse-expression.js';
import { TokenStream } from './token-stream.js';

const IMPLICIT_PARAMETERS = ['varargs', 'kwargs', 'caller'];

/** Parses Jinja with `do` and loop controls. `firstLine` is where `source` starts in its file. */
export function parseTemplate(source: string, file: string, firstLine = 1): Template {
  const parser = new Parser(new TokenStream(tokenize(source, file, firstLine), file));
  return { file, body: parser.bodyUpTo([]), blocks: parser.blocks };
}

class Parser {
  readonly blocks = new Map<string, Body>();
  private readonly expressions: ExpressionParser;
  private inLoop = false;

  constructor(private readonly stream: TokenStream) {
    this.expressions = new ExpressionParser(stream);
  }

  /** Stops at the name of one of the `enders`, the last of which closes the tag that began on `line`. */
  bodyUpTo(enders: readonly string[], line?: number): Body {
    const { stream } = this;
    const body: Statement[] = [];
    for (;;) {
      const token = stream.next();
      if (token.kind === 'text' || token.kind === 'comment') {
        body.push({ kind: token.kind, text: token.text, line: token.line });
        continue;
      }
      if (token.kind === 'end')
        return enders.length > 0 ? stream.refuse(`{% ${enders.at(-1)} %} is missing`, line) : body;
      if (token.kind === 'tag' && enders.some((ender) => stream.is(ender))) return body;
      const tag: Tag = token.kind === 'tag' ? this.tag(token.line) : { kind: 'print', value: this.expressions.tuple() };
      body.push(Object.assign(tag, { line: token.line }));
      stream.close();
    }
  }

  private inner(line: number, ...enders: string[]): Body {
    this.stream.skip(':');
    this.stream.close();
    return this.stream.nested(() => this.bodyUpTo(enders, line));
  }

  private closedBy(ender: string, line: number): Body {
    const body = this.inner(line, ender);
    this.stream.next();
    return body;
  }

  private tag(line: number): Tag {
    const { stream, expressions } = this;
    const name = stream.name();
    switch (name) {
      case 'if':
        return this.branches(line);
      case 'for':
        return this.loop(line);
      case 'break':
      case 'continue':
        return this.inLoop ? { kind: name } : stream.refuse(`{% ${name} %} stands outside a loop`);
      case 'set': {
        const target = this.target();
        if (stream.skip('=')) return { kind: 'set', target, value: expressions.tuple() };
        return { kind: 'capture', target, filters: this.filters(), body: this.closedBy('endset', line) };
      }
      case 'filter': {
        const filters = [expressions.filterCall(), ...this.filters()];
        return { kind: 'capture', filters, body: this.closedBy('endfilter', line) };
      }
      case 'do':
      case 'print':
        return { kind: name, value: expressions.tuple() };
      case 'with':
        return { kind: 'with', bindings: this.bindings(), body: this.closedBy('endwith', line) };
      case 'autoescape':
        expressions.expression();
        return { kind: 'with', bindings: [], body: this.closedBy('endautoescape', line) };
      case 'macro':
        return { kind: 'macro', macro: this.macro(stream.name(), this.parameters(), 'endmacro', line) };
      case 'call': {
        const parameters = stream.is('(') ? this.parameters() : [];
        const call = expressions.expression();
        if (call.kind !== 'call') return stream.refuse('{% call %} needs a call');
        return { kind: 'call', call, caller: this.macro('caller', parameters, 'endcall', line) };
      }
      case 'block':
        return this.block(line);
      case 'extends':
        return { kind: 'extends', path: expressions.expression() };
      case 'include': {
        const path = expressions.expression();
        const optional = stream.skip('ignore') && stream.skip('missing');
        return { kind: 'include', path, optional, withContext: this.withContext() ?? true };
      }
      case 'import': {
        const path = expressions.expression();
        stream.expect('as');
        return { kind: 'import', path, as: stream.name(), withContext: this.withContext() ?? false };
      }
      case 'from':
        return this.importedNames();
      default:
        return stream.refuse(`{% ${name} %} is not expected here`, line);
    }
  }

  private branches(line: number): Tag {
    const branches: [Expression, Body][] = [];
    let ender: string;
    do {
      branches.push([this.expressions.tuple(() => this.expressions.or()), this.inner(line, 'elif', 'else', 'endif')]);
      ender = this.stream.name();
    } while (ender === 'elif');
    return { kind: 'if', branches, otherwise: ender === 'else' ? this.closedBy('endif', line) : [] };
  }

  private loop(line: number): Tag {
    const { stream, expressions } = this;
    const target = this.target();
    stream.expect('in');
    const over = expressions.tuple(() => expressions.or());
    const filter = stream.skip('if') ? expressions.expression() : undefined;
    const recursive = stream.skip('recursive');
    const body = this.withLoopControls(true, () => this.inner(line, 'else', 'endfor'));
    const otherwise = stream.name() === 'else' ? this.closedBy('endfor', line) : [];
    return { kind: 'for', target, over, filter, recursive, body, otherwise };
  }

  private withLoopControls(allowed: boolean, parse: () => Body): Body {
    const outer = this.inLoop;
    this.inLoop = allowed;
    const body = parse();
    this.inLoop = outer;
    return body;
  }

  private target(): Target {
    const { stream } = this;
    const first = this.singleTarget();
    if (!stream.is(',')) return first;
    const items = [first];
    while (stream.skip(',') && !['in', '=', ')'].some((text) => stream.is(text))) items.push(this.singleTarget());
    return { kind: 'tuple', items };
  }

  private singleTarget(): Target {
    const { stream } = this;
    if (stream.skip('(')) {
      const inner = stream.nested(() => this.target());
      stream.expect(')');
      return inner;
    }
    const name = stream.name();
    return stream.skip('.') ? { kind: 'member', name, member: stream.name() } : { kind: 'name', name };
  }

  private bindings(): [Target, Expression][] {
    const bindings: [Target, Expression][] = [];
    while (!this.stream.closing) {
      if (bindings.length > 0) this.stream.expect(',');
      const target = this.target();
      this.stream.expect('=');
      bindings.push([target, this.expressions.expression()]);
    }
    return bindings;
  }

  private filters(): FilterCall[] {
    const filters: FilterCall[] = [];
    while (this.stream.skip('|')) filters.push(this.expressions.filterCall());
    return filters;
  }

  private parameters(): MacroDefinition['parameters'] {
    const { stream } = this;
    stream.expect('(');
    return stream.listUpTo(')', () => ({
      name: stream.name(),
      fallback: stream.skip('=') ? this.expressions.expression() : undefined,
    }));
  }

  private macro(name: string, parameters: MacroDefinition['parameters'], ender: string, line: number): MacroDefinition {
    const { names } = this.expressions;
    const start = names.length;
    const body = this.withLoopControls(false, () => this.closedBy(ender, line));
    const implicit = IMPLICIT_PARAMETERS.filter((word) => !parameters.some((parameter) => parameter.name === word));
    return { name, parameters, body, accepts: new Set(implicit.filter((word) => names.includes(word, start))) };
  }

  private block(line: number): Tag {
    const { stream } = this;
    const name = stream.name();
    const scoped = stream.skip('scoped');
    stream.skip('required');
    const body = this.withLoopControls(false, () => this.closedBy('endblock', line));
    stream.skip(name);
    if (this.blocks.has(name)) stream.refuse(`block ${name} is defined twice`, line);
    this.blocks.set(name, body);
    return { kind: 'block', name, scoped };
  }

  private importedNames(): Tag {
    const { stream } = this;
    const path = this.expressions.expression();
    stream.expect('import');
    const names: [string, string][] = [];
    do {
      if (stream.closing || stream.is('context', 1)) break;
      const name = stream.name();
      names.push([name, stream.skip('as') ? stream.name() : name]);
    } while (stream.skip(','));
    return { kind: 'from', path, names, withContext: this.withContext() ?? false };
  }

  private withContext(): boolean | undefined {
    const { stream } = this;
    if (!stream.is('context', 1) || !(stream.is('with') || stream.is('without'))) return undefined;
    const granted = stream.name() === 'with';
    stream.next();
    return granted;
  }
}
