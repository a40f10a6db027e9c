import type { Production } from '../../graph/unit.js';
import { BadNotebook } from './notebook.js';
import { callClosure, instantiate } from './run/calls.js';
import { type Environment, functionId, Machine, spanIn } from './run/machine.js';
import type { Scope } from './run/scope.js';

import { type Call, type Class, type Closure, type Instance, NONE } from './run/values.js';
import { Ledger, type LedgerOptions } from './sql/ledger.js';
import { OverBudget } from './syntax/ast.js';

export interface Outcome {
  readonly machine: Machine;
  /** Why the script could not be followed to its end. */
  readonly failure?: string;
}

/** Follows a script from top to bottom, and then hands its names to `proceed`. */
export function follow(
  options: LedgerOptions,
  environment: Environment,
  proceed: (machine: Machine, scope: Scope) => void,
): Outcome {
  const machine = new Machine(new Ledger(options), environment);
  let failure: string | undefined;
  try {
    const scope = machine.load(options.file);
    if (scope) proceed(machine, scope);
    machine.ledger.finish();
  } catch (error) {
    if (error instanceof OverBudget || error instanceof BadNotebook) failure = error.message;
    else failure = error instanceof RangeError ? 'it is nested too deeply' : `internal error: ${String(error)}`;
  }
  return { machine, failure };
}

/** A call of which nothing is known, made where the function stands. */
export function blindCall(machine: Machine, { scope, node }: Closure): Call {
  machine.ledger.site = spanIn(scope, node);
  machine.refuel();
  return { machine, scope, span: machine.ledger.site, args: [], named: new Map([['**', NONE]]) };
}

/** A scheduler or framework may call what the project itself never does, so those functions are followed too. */
export function followUncalled(machine: Machine, calledElsewhere: (id: string) => boolean): void {
  const uses = new Map<string, number>();
  const own = machine.ledger.text.text.slice(0, machine.ledger.text.ownLength);
  for (const [name] of own.matchAll(/\w+(?=\()/g)) uses.set(name, (uses.get(name) ?? 0) + 1);
  const instances = new Map<Class, Instance>();
  // Functions that no other names come first, so that the others are met with their arguments.
  const next = (): Closure | undefined => {
    const waiting = [...machine.defined].flatMap(([id, closure]) =>
      machine.reached.has(id) || calledElsewhere(id) ? [] : closure,
    );
    machine.step(machine.defined.size >> 4);
    return waiting.find(({ name }) => uses.get(name) === 1) ?? waiting[0];
  };
  for (let closure = next(); closure; closure = next()) {
    const { owner, decorators, node } = closure;
    const call = blindCall(machine, closure);
    const takesSelf = owner && !decorators.includes('staticmethod');
    machine.speculating = owner !== undefined || node.parameters.some(({ fallback, spread }) => !fallback && !spread);
    if (takesSelf && !instances.has(owner)) instances.set(owner, instantiate(owner, call));
    const bound = { ...closure, self: takesSelf ? instances.get(owner) : undefined };
    const [{ findings }, before] = [machine.ledger, new Set(machine.reached)];
    if (!machine.reached.has(functionId(closure))) machine.ledger.apart(() => callClosure(bound, call));
    // A method may still have set up its object for another.
    if (machine.ledger.findings === findings && !owner)
      for (const id of machine.reached) if (!before.has(id)) machine.barren.add(id);
    machine.reached.add(functionId(closure));
  }
}

export function production({ machine, failure }: Outcome, marksAreAllUsed: boolean): Production {
  const { ledger } = machine;
  const { file, text, statements } = ledger;
  const fault = failure === undefined ? machine.environment.sources.program(file)?.program.fault : undefined;
  if (fault !== undefined) {
    ledger.site = { start: fault, end: fault };
    ledger.warn('unread-script', 'This is not valid Python, so some of what the script does may be missed.');
  }
  if (failure !== undefined) ledger.warn('unread-script', `This script could not be followed to its end: ${failure}.`);
  const comments = [...(marksAreAllUsed ? text.marks : []), ...ledger.comments];
  // A script may write a table in several ways, or one that DDL describes too. Neither is a duplicate.
  const scripts =
    statements.length > 0
      ? [{ text: text.text, parsed: { statements, comments }, lineAt: text.lineAt, alternative: true }]
      : [];
  return { scripts, issues: ledger.issues, opaque: failure !== undefined };
}
