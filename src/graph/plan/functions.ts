import type { CreateFunction } from '../../sql/tree.js';
import { append, reachable, unique } from '../collections.js';
import { keyOf, type Step } from './model.js';
import { endings } from './spellings.js';

/** Schemas that a call may leave out. Any other is needed, or `sum` would be taken for somebody's `map.sum`. */
const USUAL_SCHEMAS = ['public', 'dbo', 'main'];

/** The functions that the project defines in SQL. */
export class Functions {
  private readonly byName = new Map<string, Step[]>();
  private readonly byEnding = new Map<string, Step[]>();

  add(step: Step): void {
    const { tree } = step.parsed;
    if (tree.kind !== 'function') return;
    append(this.byName, tree.name, step);
    for (const ending of endings(tree.name.split('.')).slice(0, -1)) append(this.byEnding, keyOf(ending), step);
  }

  find(caller: Step, name: string): CreateFunction | undefined {
    return this.definition(caller, name)?.parsed.tree as CreateFunction | undefined;
  }

  /** The definitions of all that a statement calls, also through one another. */
  calledBy(caller: Step): Step[] {
    if (this.byName.size === 0) return [];
    const callees = (step: Step): Step[] => step.calls.flatMap((name) => this.definition(caller, name) ?? []);
    return [...reachable(callees(caller), callees)];
  }

  private definition(caller: Step, name: string): Step | undefined {
    if (this.byName.size === 0) return undefined;
    const visible = (step: Step): boolean =>
      step.script.unit === caller.script.unit || !(step.parsed.tree as CreateFunction).temporary;
    for (const steps of this.spellings(caller, name)) {
      const own = steps?.findLast((step) => step.script === caller.script && step.position < caller.position);
      const found = own ?? steps?.findLast(visible);
      if (found) return found;
    }
    return undefined;
  }

  private *spellings(caller: Step, name: string): Iterable<Step[] | undefined> {
    yield this.byName.get(name);
    const parts = name.split('.');
    const schemas = unique([...caller.scope.schemas, ...USUAL_SCHEMAS]);
    for (const full of parts.length === 1 ? schemas.map((schema) => `${schema}.${name}`) : [name]) {
      yield this.byName.get(full);
      yield this.byEnding.get(full);
    }
    for (const ending of endings(parts)) {
      if (ending.length > 1 || schemas.includes(parts.at(-2) ?? '')) yield this.byName.get(keyOf(ending));
    }
  }
}
