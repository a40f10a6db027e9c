import { frameValue } from '../frames/frame.js';
import { decorate } from '../libraries/decorators.js';
import { declareModel } from '../libraries/sqlalchemy.js';
import type { Block, Expr, Stmt, StmtOf } from '../syntax/ast.js';
import { removeItem, setAttribute, setItem, unpack } from './access.js';
import { dottedName, evaluate, makeClosure } from './expressions.js';
import { runImport } from './imports.js';
import { forEach } from './iteration.js';
import { functionId, type Machine, spanIn } from './machine.js';
import { decide, operate } from './operators.js';
import type { Scope } from './scope.js';
import { type Class, listed, NONE, type Site, unknown, type Value } from './values.js';

export interface Activation {
  readonly machine: Machine;
  readonly scope: Scope;
  readonly returns: Value[];
  /** The class whose body this is. */
  readonly owner?: Class;
  /** It is inside a branch that may not be taken. */
  readonly branching?: boolean;
}

type Flow = 'next' | 'leave' | 'break' | 'continue';

const EXITS = new Set(['sys.exit', 'exit', 'quit', 'dbutils.notebook.exit']);

export function runBlock(block: Block, activation: Activation): Flow {
  const { machine, scope } = activation;
  for (const statement of block) {
    machine.step();
    if (scope.module.path === machine.ledger.file) {
      machine.ledger.site = spanIn(scope, statement);
      if (machine.calling.length === 0) machine.refuel();
    }
    const flow = run(statement, activation, { machine, scope, span: spanIn(scope, statement) });
    if (flow !== 'next') return flow;
  }
  return 'next';
}

function run(statement: Stmt, activation: Activation, site: Site): Flow {
  const { machine, scope } = activation;
  const value = (node: Expr): Value => evaluate(node, machine, scope);
  switch (statement.kind) {
    case 'expression': {
      const node = statement.value;
      const result = value(node);
      if (node.kind === 'unary' && node.operator === 'yield') activation.returns.push(yielded(result, machine));
      return activation.branching && node.kind === 'call' && EXITS.has(dottedName(node.callee)) ? 'leave' : 'next';
    }
    case 'assign': {
      const result = statement.value && value(statement.value);
      if (result) for (const target of statement.targets) assign(target, result, site);
      return 'next';
    }
    case 'update': {
      const [left, right] = [value(statement.target), value(statement.value)];
      const result = operate(statement.operator, left, right, site);
      if (left.kind === 'list' && result.kind === 'list') {
        left.items.set(result.items.value);
        left.inexact ||= result.inexact;
      } else assign(statement.target, result, site);
      return 'next';
    }
    case 'delete':
      for (const target of statement.targets)
        if (target.kind === 'index') removeItem(value(target.of), value(target.index), site);
      return 'next';
    case 'jump':
      return jump(statement, activation);
    case 'import':
      runImport(statement, machine, scope);
      return 'next';
    case 'scope':
      for (const name of statement.names)
        if (scope.parent) scope.borrowed.set(name, statement.global ? scope.top : scope.parent);
      return 'next';
    case 'if':
      return runIf(statement, activation);
    case 'loop':
      return runLoop(statement, activation, site);
    case 'try':
      return runTry(statement, activation, site);
    case 'with':
      for (const item of statement.items) {
        const result = value(item.value);
        const generator = result.kind === 'list' ? listed(result)[0] : undefined;
        if (item.target) assign(item.target, generator ?? result, site);
      }
      return runBlock(statement.body, activation);
    case 'def':
      define(statement, activation, site);
      return 'next';
    case 'class':
      defineClass(statement, activation);
      return 'next';
  }
}

/** A generator counts as the list of what it yields. */
function yielded(value: Value, machine: Machine): Value {
  return machine.list([value], true);
}

function jump({ how, value }: StmtOf<'jump'>, { machine, scope, returns, branching }: Activation): Flow {
  if (how === 'break' || how === 'continue') return how;
  if (how === 'raise') return 'leave';
  const result = value ? evaluate(value, machine, scope) : NONE;
  // The branch is about to be taken back, and its changes to the frame with it.
  if (value || returns.length === 0) {
    returns.push(branching && result.kind === 'frame' ? frameValue(result.state.value, result.flavour) : result);
  }
  return 'leave';
}

export function assign(target: Expr, value: Value, site: Site): void {
  const { machine, scope } = site;
  if (target.kind === 'name') scope.set(target.name, named(value, target.name));
  else if (target.kind === 'attribute') setAttribute(evaluate(target.of, machine, scope), target.name, value, site);
  else if (target.kind === 'index')
    setItem(evaluate(target.of, machine, scope), evaluate(target.index, machine, scope), value, site);
  else if (target.kind === 'unary') assign(target.value, value, site);
  else if (target.kind === 'list') {
    const starred = target.items.findIndex((item) => item.kind === 'unary');
    const values = unpack(value, target.items.length, starred, site);
    target.items.forEach((item, index) => assign(item, values[index] ?? unknown('value'), site));
  }
}

/** A value with nothing to call it by takes the name of its first variable. */
function named(value: Value, name: string): Value {
  return value.kind === 'unknown' && value.label === 'value' ? { ...value, label: name } : value;
}

/** Follows every arm that may run. */
function either(arms: readonly ((activation: Activation) => Flow)[], activation: Activation): Flow {
  const [only] = arms;
  if (only && arms.length === 1) return only(activation);
  const flows: Flow[] = [];
  activation.machine.ledger.journal.branch(
    arms.map((arm) => () => {
      flows.push(arm({ ...activation, branching: true }));
      return flows.at(-1) !== 'leave';
    }),
  );
  return (['next', 'continue', 'break'] as const).find((flow) => flows.includes(flow)) ?? 'leave';
}

function runIf({ arms }: StmtOf<'if'>, activation: Activation): Flow {
  const { machine, scope } = activation;
  const bodies: Block[] = [];
  const certain = arms.some(({ test, body }) => {
    const truth = test ? decide(evaluate(test, machine, scope), machine) : true;
    if (truth !== false) bodies.push(body);
    return truth;
  });
  return either(
    [...bodies, ...(certain ? [] : [[]])].map((body) => (inner) => runBlock(body, inner)),
    activation,
  );
}

/** A loop over known items is unrolled. Any other runs once. */
function runLoop({ target, over, body, after }: StmtOf<'loop'>, activation: Activation, site: Site): Flow {
  const subject = evaluate(over, site.machine, site.scope);
  let flow = 'next' as Flow;
  if (!target) flow = runBlock(body, activation);
  else {
    forEach(subject, site, (item) => {
      assign(target, item, site);
      flow = runBlock(body, activation);
      return flow === 'next' || flow === 'continue';
    });
  }
  if (flow === 'leave' && subject.kind === 'list' && !subject.inexact) return flow;
  return flow === 'break' ? 'next' : runBlock(after, activation);
}

/** Handlers are followed from where the body ends, as one more way in which things may go on. */
function runTry({ body, handlers, last }: StmtOf<'try'>, activation: Activation, site: Site): Flow {
  const completed = runBlock(body, activation);
  const recoveries = handlers.map((handler) => (inner: Activation): Flow => {
    if (handler.target) assign(handler.target, unknown('error'), site);
    return site.machine.ledger.apart(() => runBlock(handler.body, inner));
  });
  const flow = either([() => completed, ...recoveries], activation);
  const ending = runBlock(last, activation);
  return ending === 'next' ? flow : ending;
}

function define(statement: StmtOf<'def'>, { machine, scope, owner }: Activation, site: Site): void {
  const decorators = statement.decorators.map((node) => dottedName(node.kind === 'call' ? node.callee : node));
  if (decorators.some((name) => name.endsWith('.setter'))) return;
  const closure = { ...makeClosure(statement.value, machine, scope), name: statement.name, decorators, owner };
  const defined = owner && scope.parent ? { ...closure, scope: scope.parent } : closure;
  const { path } = scope.module;
  if (path === machine.ledger.file && machine.environment.sources.bearing(path, owner?.node ?? closure.node) !== 'none')
    machine.defined.set(functionId(defined), defined);
  scope.set(statement.name, decorate(defined, statement.decorators, site));
}

function defineClass(node: StmtOf<'class'>, { machine, scope }: Activation): void {
  const { name, bases, body } = node;
  const fields = body.flatMap((item) =>
    item.kind === 'assign' && item.annotation && item.targets[0]?.kind === 'name' ? item.targets[0].name : [],
  );
  const parents = bases.map((base) => evaluate(base.kind === 'index' ? base.of : base, machine, scope));
  const inherited = parents.flatMap((parent) => (parent.kind === 'class' ? parent.fields : []));
  const owner: Class = {
    kind: 'class',
    name,
    node,
    bases: parents,
    scope: scope.child(),
    fields: [...inherited, ...fields],
  };
  runBlock(body, { machine, scope: owner.scope, returns: [], owner });
  declareModel(owner, { machine, scope, span: spanIn(scope, node) });
  scope.set(name, owner);
}
