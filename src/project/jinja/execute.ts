import type { Body, Import, Loop, MacroDefinition, Statement, Template } from './ast.js';
import { Callable, Members } from './callable.js';
import { fail, TemplateError } from './error.js';
import { evaluate, evaluateArguments, evaluateCall } from './evaluate.js';
import { applyFilter } from './filters.js';
import { LoopState } from './loop.js';
import { Output } from './output.js';
import type { Run } from './run.js';
import { Scope } from './scope.js';
import { itemsOf } from './sequences.js';
import { str } from './text.js';
import { Dict, Instance, isTruthy, sequenceOf, Tuple, Undefined } from './values.js';
import type { Arguments, Value } from './values.js';

type Jump = 'break' | 'continue' | undefined;

/** Thrown to leave a macro with a value, as dbt's `return()` does. It is no `Error`, which would cost a stack trace. */
export class Return {
  constructor(readonly value: Value) {}
}

export class Macro extends Instance {
  readonly type = 'macro';

  constructor(
    private readonly definition: MacroDefinition,
    private readonly closure: Scope,
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    if (name === 'name') return this.definition.name;
    return name === 'arguments' ? new Tuple(this.definition.parameters.map((parameter) => parameter.name)) : undefined;
  }

  override call(args: Arguments, run: Run): Value {
    const { line } = run;
    try {
      const text = run.budget.nested(() => capture(this.definition.body, this.bind(args, run), run));
      run.line = line;
      return text;
    } catch (thrown) {
      if (!(thrown instanceof Return) || this.definition.name === 'caller') throw thrown;
      run.line = line;
      return thrown.value;
    }
  }

  private bind({ positional, named }: Arguments, run: Run): Scope {
    const { name: macro, parameters, accepts } = this.definition;
    run.budget.allocateItems(parameters.length + named.size + positional.length);
    const scope = this.closure.inner();
    const spare = new Map(named);
    parameters.forEach(({ name, fallback }, at) => {
      const given = at < positional.length ? positional[at] : named.get(name);
      if (at >= positional.length) spare.delete(name);
      scope.variables.set(
        name,
        given !== undefined ? given : fallback ? evaluate(fallback, scope, run) : new Undefined(name),
      );
    });
    if (accepts.has('caller')) {
      scope.variables.set('caller', spare.get('caller') ?? new Undefined('caller'));
      spare.delete('caller');
    }
    if (accepts.has('kwargs')) scope.variables.set('kwargs', new Dict(spare));
    else for (const name of spare.keys()) fail(`macro ${macro} takes no argument ${name}`);
    if (accepts.has('varargs')) scope.variables.set('varargs', new Tuple(positional.slice(parameters.length)));
    else if (positional.length > parameters.length) fail(`macro ${macro} takes at most ${parameters.length} arguments`);
    return scope;
  }
}

/** Runs a whole template. Once it extends another, only its definitions count, and the other is printed. */
export function executeTemplate(template: Template, scope: Scope, output: Output, run: Run): void {
  for (const [name, body] of template.blocks)
    scope.blocks.set(name, [...(scope.blocks.get(name) ?? []), { template, body }]);
  const at = template.body.findIndex(({ kind }) => kind === 'extends');
  const link = template.body[at];
  if (link?.kind !== 'extends') return void execute(template.body, scope, output, run);
  execute(template.body.slice(0, at), scope, output, run);
  execute(
    template.body.slice(at + 1).filter(({ kind }) => kind !== 'block'),
    scope,
    new Output(run),
    run,
  );
  const parent = load(link, scope, run);
  if (parent) run.budget.nested(() => executeTemplate(parent, new Scope(parent.file, scope), output, run));
}

function capture(body: Body, scope: Scope, run: Run): string {
  const output = new Output(run);
  execute(body, scope, output, run);
  return output.captured();
}

function execute(body: Body, scope: Scope, output: Output, run: Run): Jump {
  for (const statement of body) {
    if (scope.file === run.file) run.line = statement.line;
    try {
      run.budget.step();
      const jump = executeOne(statement, scope, output, run);
      if (jump) return jump;
    } catch (thrown) {
      if (thrown instanceof TemplateError) thrown.place ??= { file: scope.file, line: statement.line };
      throw thrown;
    }
  }
  return undefined;
}

function executeOne(node: Statement, scope: Scope, output: Output, run: Run): Jump {
  switch (node.kind) {
    case 'text':
      return void output.literal(node.text, scope.file === run.file ? node.line : undefined);
    case 'comment':
      run.budget.scan(node.text.length);
      return void output.value(run.host.comment?.(node.text) ?? '');
    case 'print':
      return void output.value(str(evaluate(node.value, scope, run), run));
    case 'do':
      return void evaluate(node.value, scope, run);
    case 'if': {
      const taken = node.branches.find(([test]) => isTruthy(evaluate(test, scope, run), run));
      return execute(taken?.[1] ?? node.otherwise, scope, output, run);
    }
    case 'for':
      return loop(node, evaluate(node.over, scope, run), 0, scope, output, run);
    case 'break':
    case 'continue':
      return node.kind;
    case 'set':
      return void scope.assign(node.target, evaluate(node.value, scope, run), run);
    case 'capture': {
      const inner = new Output(run);
      const jump = execute(node.body, scope.inner(), inner, run);
      if (jump) return jump;
      const value = node.filters.reduce<Value>(
        (of, { name, args }) => applyFilter(name, of, evaluateArguments(args, scope, run), run),
        inner.captured(),
      );
      return void (node.target ? scope.assign(node.target, value, run) : output.value(str(value, run)));
    }
    case 'with': {
      const inner = scope.inner();
      for (const [target, value] of node.bindings) inner.assign(target, evaluate(value, scope, run), run);
      return execute(node.body, inner, output, run);
    }
    case 'macro':
      return void scope.variables.set(node.macro.name, new Macro(node.macro, scope));
    case 'call':
      return void output.value(str(evaluateCall(node.call, scope, run, new Macro(node.caller, scope)), run));
    case 'block':
      return void output.value(block(node.name, 0, scope, run));
    default:
      return void bringIn(node, scope, output, run);
  }
}

function loop(node: Loop, over: Value, depth: number, scope: Scope, output: Output, run: Run): Jump {
  const turn = (item: Value): Scope => {
    run.budget.step();
    const inner = scope.inner();
    inner.assign(node.target, item, run);
    return inner;
  };
  const recurse = (items: Value): string => {
    const inner = new Output(run);
    run.budget.nested(() => loop(node, items, depth + 1, scope, inner, run));
    return inner.captured();
  };
  const { filter } = node;
  // A list is not copied: as in Python, the loop also visits what is appended on the way.
  const all = Array.isArray(over) ? over : itemsOf(over, run);
  const passes = (item: Value): boolean => !filter || isTruthy(evaluate(filter, turn(item), run), run);
  const state = new LoopState(all, passes, depth, node.recursive ? recurse : undefined);
  let completed = false;
  for (let item = state.itemAt(0); item !== undefined; item = state.itemAt(++state.at)) {
    const inner = turn(item);
    inner.variables.set('loop', state);
    const jump = execute(node.body, inner, output, run);
    if (jump === 'break') break;
    // Jinja runs the `else` unless some turn reached the end of the body.
    completed ||= !jump;
  }
  return completed ? undefined : execute(node.otherwise, scope.inner(), output, run);
}

function block(name: string, level: number, scope: Scope, run: Run): string {
  const { template, body } = scope.blocks.get(name)?.[level] ?? fail(`block ${name} has no parent`);
  const inner = new Scope(template.file, scope);
  inner.variables.set('super', new Callable(() => block(name, level + 1, scope, run)));
  return run.budget.nested(() => capture(body, inner, run));
}

function load(node: Import, scope: Scope, run: Run): Template | undefined {
  const value = evaluate(node.path, scope, run);
  const paths = (sequenceOf(value) ?? [value]).map((path) => str(path, run));
  for (const path of paths) {
    const template = run.host.template?.(path, scope.file);
    if (template) return template;
  }
  return node.kind === 'include' && node.optional
    ? undefined
    : fail(`the template ${paths.join(' or ').slice(0, 200)} was not found`);
}

function bringIn(node: Import, scope: Scope, output: Output, run: Run): void {
  if (node.kind === 'extends') fail('{% extends %} is read only at the top level');
  const template = load(node, scope, run);
  if (!template) return;
  const inner = new Scope(template.file, node.withContext ? scope : undefined, new Map());
  run.budget.nested(() => executeTemplate(template, inner, node.kind === 'include' ? output : new Output(run), run));
  if (node.kind === 'import')
    scope.variables.set(node.as, new Members('module', {}, (name) => inner.variables.get(name)));
  if (node.kind !== 'from') return;
  for (const [name, as] of node.names) {
    const value = inner.variables.get(name);
    scope.variables.set(as, value === undefined ? new Undefined(name) : value);
  }
}
