import type { StmtOf } from '../syntax/ast.js';
import { SHADOWED_BUILTINS, isBuiltin } from '../libraries/builtins.js';
import type { Machine } from './machine.js';
import type { Scope } from './scope.js';
import { type Native, type Unknown, unknown, type Value } from './values.js';

const external = (path: string): Unknown => ({ ...unknown(path.slice(path.lastIndexOf('.') + 1)), path });

const within = (module: string, name: string): string => (module.endsWith('.') ? module + name : `${module}.${name}`);

/** A module of the project's own, or else a library that is known by its name alone. */
export function importModule(machine: Machine, importer: string, dotted: string): Value {
  const found = machine.environment.sources.module(importer, dotted);
  if (!found) return external(dotted);
  let searching = false;
  const module: Native = {
    kind: 'native',
    attribute(name) {
      const inner = within(dotted, name);
      const scope = found.file === undefined ? undefined : machine.load(found.file);
      // Imports may go round in a circle, as when a package imports its own submodule.
      const circular = searching;
      searching = true;
      const value = circular || !scope ? undefined : (scope.own(name) ?? fromStars(scope, name));
      searching = circular;
      return value ?? (machine.environment.sources.module(importer, inner) && importModule(machine, importer, inner));
    },
  };
  return module;
}

export function runImport({ from, names }: StmtOf<'import'>, machine: Machine, scope: Scope): void {
  const { path, stars } = scope.module;
  for (const { name, alias } of names) {
    const first = name.split('.')[0] ?? name;
    const module = importModule(machine, path, from ?? (alias ? name : first));
    if (name === '*') stars.push(module);
    else if (from === undefined) scope.set(alias ?? first, module);
    else
      scope.set(
        alias ?? name,
        () => (module.kind === 'native' && module.attribute?.(name)) || external(within(from, name)),
      );
  }
}

function fromStars({ module }: Scope, name: string): Value | undefined {
  for (const star of module.stars.toReversed()) {
    const value = star.kind === 'native' ? star.attribute?.(name) : undefined;
    if (value) return value;
  }
  return undefined;
}

export function lookUp(name: string, scope: Scope): Value {
  const found = scope.find(name) ?? fromStars(scope, name);
  if (found) return found;
  const functions = scope.module.stars.find((star) => star.kind === 'unknown' && star.label === 'functions');
  if (functions?.kind === 'unknown' && (!isBuiltin(name) || SHADOWED_BUILTINS.has(name))) {
    return external(`${functions.path}.${name}`);
  }
  return external(name);
}
