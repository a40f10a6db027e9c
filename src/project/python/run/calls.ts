import { columnMethod } from '../frames/column-methods.js';
import { choose, compute, firstData } from '../frames/column.js';
import { frameMethod } from '../frames/access.js';
import { containerMethod } from '../libraries/containers.js';
import { isSql } from '../libraries/databases.js';
import { callLibrary, callUnknown } from '../libraries/index.js';
import { stringMethod } from '../libraries/strings.js';
import { ancestry, attribute, beyond, member } from './access.js';
import { across, oneOf } from './choices.js';
import { sparingly } from './economy.js';
import { withoutNone } from './expressions.js';
import { functionId } from './machine.js';
import type { Scope } from './scope.js';
import { runBlock } from './statements.js';
import { known } from './text.js';
import {
  type Call,
  callWith,
  type Class,
  type Closure,
  type Instance,
  type Native,
  NONE,
  unknown,
  type Value,
} from './values.js';

const DEEPEST_CALL = 30;

export function invoke(callee: Value, call: Call): Value {
  return across([withoutNone(callee)], ([value = NONE]) => {
    if (value.kind === 'closure') return callClosure(value, call);
    if (value.kind === 'class') return instantiate(value, call);
    if (value.kind === 'instance') return callMethod(value, '__call__', call);
    if (value.kind === 'native' && value.call) return value.call(call);
    return withEachChoice(call, (one) => callLibrary(value.kind === 'unknown' ? value : unknown('value'), one));
  });
}

/** Libraries are modelled for one value at a time. */
function withEachChoice(call: Call, perform: (call: Call) => Value): Value {
  const given = [...call.args, ...call.named.values()];
  if (!given.some(({ kind }) => kind === 'choice')) return perform(call);
  const names = [...call.named.keys()];
  return across(given.map(withoutNone), (values) => {
    const named = new Map(names.map((name, index) => [name, values[call.args.length + index] ?? NONE]));
    return perform({ ...call, args: values.slice(0, call.args.length), named });
  });
}

export function callMethod(subject: Value, name: string, call: Call): Value {
  return across([withoutNone(subject)], ([receiver = NONE]) => {
    const modelled = (method: (one: Call) => Value | undefined): Value =>
      withEachChoice(call, (one) => method(one) ?? callUnknown(unknown(name), one));
    switch (receiver.kind) {
      case 'frame':
        return modelled((one) => frameMethod(receiver, name, one));
      case 'column':
        return modelled((one) => columnMethod(receiver, name, one));
      case 'text':
        return modelled((one) => stringMethod(receiver, name, one));
      case 'list':
      case 'dict':
        return containerMethod(receiver, name, call) ?? unknown('value');
      case 'closure':
        // Airflow's `task.override(…)(…)`, `task.partial(…).expand(…)` and Prefect's `task.submit(…)`.
        return /^(override|with_options)$/.test(name) ? receiver : callClosure(receiver, call);
      case 'native':
        if (receiver.method) return modelled((one) => receiver.method?.(name, one));
    }
    return invoke(attribute(receiver, name, call), call);
  });
}

export function callClosure(closure: Closure, call: Call): Value {
  const { machine } = call;
  const { calling, ledger } = machine;
  if (machine.environment.masks.has(closure.name.toLowerCase()) && onColumns(call))
    return compute(closure.name, call.args);

  const recursive = calling.filter(({ node }) => node === closure.node).length > 1;
  const tooDeep = calling.length > DEEPEST_CALL;
  if (tooDeep) ledger.warn('unread-script', 'Calls from here go too deep, so not all are followed.');
  const result = recursive || tooDeep ? undefined : sparingly(closure, call, () => enter(closure, call));
  return result ?? callUnknown(unknown(closure.name), call);
}

function onColumns({ args, named }: Call): boolean {
  return [...args, ...named.values()].some((value) => value.kind !== 'frame' && firstData(value));
}

function enter(closure: Closure, call: Call): Value {
  const { machine } = call;
  const { calling, ledger } = machine;
  if (!ledger.isMuted) machine.reached.add(functionId(closure));
  const scope = closure.scope.child();
  bind(closure, calling.some(({ node }) => node === closure.node) ? forAnyDepth(call) : call, scope);
  const returns: Value[] = [];
  const [site, tested] = [ledger.site, machine.tests.length];
  calling.push(closure);
  try {
    runBlock(closure.node.body, { machine, scope, returns });
  } finally {
    calling.pop();
    ledger.site = site;
  }
  const tests = machine.tests.splice(tested);
  const result = returns.length > 0 ? oneOf(returns) : NONE;
  return tests.length > 0 && result.kind === 'choice' && onColumns(call)
    ? choose(
        tests.map((test) => [test, result]),
        NONE,
      )
    : result;
}

/** The last call of a recursion that is followed stands for all below it, whatever their count or their share of a list of SQL. */
function forAnyDepth(call: Call): Call {
  const loosened = (value: Value): Value => {
    if (value.kind === 'constant' && typeof value.value === 'number') return unknown('number', true);
    return value.kind === 'list' && value.items.value.some(isSql) ? call.machine.list(value.items.value, true) : value;
  };
  const named = new Map([...call.named].map(([name, value]) => [name, loosened(value)]));
  return { ...call, args: call.args.map(loosened), named };
}

function bind({ node, self, defaults }: Closure, call: Call, scope: Scope): void {
  const args = self ? [self, ...call.args] : [...call.args];
  const named = new Map(call.named);
  const open = named.delete('**');
  for (const { name, spread } of node.parameters) {
    if (spread === '*') scope.set(name, call.machine.list(args.splice(0)));
    else if (spread === '**') scope.set(name, call.machine.dict(named, open));
    else {
      const given = named.get(name) ?? args.shift();
      const fallback = defaults.get(name);
      // With other arguments unknown, a flag may have either value, but a default name is the best guess.
      const usable = open && (fallback?.kind === 'constant' || known(fallback) === '') ? undefined : fallback;
      scope.set(name, given ?? usable ?? unknown(name, true));
      named.delete(name);
    }
  }
}

export function instantiate(of: Class, call: Call): Instance {
  const instance: Instance = { kind: 'instance', of, scope: of.scope.child() };
  const classes = ancestry(of);
  initialise(instance, classes, call);
  const hook = (name: string): Value | undefined => member(classes, name, instance, call);
  const isOperator = classes.some((each) => each.kind === 'unknown' && each.label.endsWith('Operator'));
  const after = hook('__post_init__') ?? (isOperator ? hook('execute') : undefined);
  if (after) invoke(after, callWith(call));
  return instance;
}

function initialise(instance: Instance, classes: readonly Value[], call: Call): void {
  const constructor = member(classes, '__init__', instance, call);
  if (constructor) return void invoke(constructor, call);
  call.args.forEach((value, index) => instance.scope.set(instance.of.fields[index] ?? '', value));
  for (const [name, value] of call.named) instance.scope.set(name, value);
  for (const base of classes) if (base.kind === 'unknown') invoke(base, call);
}

/** What `super()` gives in the method that is being followed. */
export function superOf({ machine }: Call): Value {
  const { self, owner } = machine.calling.at(-1) ?? {};
  if (self?.kind !== 'instance' || !owner) return unknown('super');
  const all = ancestry(self.of);
  const above = all.slice(all.indexOf(owner) + 1);
  const proxy: Native = {
    kind: 'native',
    method(name, call) {
      if (name !== '__init__')
        return invoke(member(above, name, self, call) ?? beyond(unknown('super', true), `.${name}`, name), call);
      initialise(self, above, call);
      return NONE;
    },
  };
  return proxy;
}
