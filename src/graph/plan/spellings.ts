import type { TableName } from '../../sql/tree.js';
import { append, ensure, unique } from '../collections.js';
import { keyOf, type Scope, type Slot } from './model.js';
import { qualify } from './scope.js';

/** Finds the table names that a spelling stands for: `users` may be `public.users`, and the other way round. */
export class Spellings {
  private readonly own = new Map<string, Slot>();
  private readonly handles = new Map<string, Slot>();
  private readonly aliased = new Map<string, Slot[]>();
  /** Known names and aliases under each of their shorter endings. */
  private readonly byEnding = new Map<string, Slot[]>();
  /** Names that nothing defines, and what each was found to mean. */
  private readonly resolved = new Map<string, readonly Slot[]>();
  private readonly guessed = new Map<string, readonly Slot[]>();
  private readonly feeds = new Map<string, Set<string>>();
  private readonly fedBy = new Map<string, Set<string>>();
  readonly slots: Slot[] = [];

  isFirm(name: TableName): boolean {
    return this.handles.has(keyOf(name)) || (this.own.get(keyOf(name))?.firm ?? false);
  }

  /** The known names that are spelled just so. */
  exact(name: TableName): readonly Slot[] {
    const key = keyOf(name);
    const slot = this.handles.get(key) ?? this.own.get(key);
    return slot ? [slot] : (this.aliased.get(key) ?? []);
  }

  /** Makes a name known: the project defines, fills or describes it. */
  know(name: TableName): Slot {
    const key = keyOf(name);
    return ensure(this.own, key, () => {
      const slot = this.resolved.get(key)?.find((unknown) => unknown.key === key) ?? this.make(name);
      this.indexEndings(name, slot);
      return slot;
    });
  }

  /** The slot that a `CREATE` of this name defines. */
  define(name: TableName): Slot {
    const [only, second] = this.exact(name);
    return only && !second ? only : this.know(name);
  }

  alias(slot: Slot, name: TableName): void {
    const key = keyOf(name);
    if (key === slot.key || slot.aliases.has(key)) return;
    slot.aliases.add(key);
    append(this.aliased, key, slot);
    this.indexEndings(name, slot);
  }

  handle(slot: Slot, name: TableName): void {
    this.handles.set(keyOf(name), slot);
  }

  /** The full name that a statement means: the first on its search path that is known. */
  spell(name: TableName, scope: Scope): TableName {
    if (this.isFirm(name)) return name;
    const options = qualify(name, scope);
    return options.find((option) => this.exact(option).length > 0) ?? options[0];
  }

  /** Notes that one table is built from another, which makes them two tables however alike their names. */
  builtFrom(target: string, source: string): void {
    ensure(this.feeds, source, () => new Set()).add(target);
    ensure(this.fedBy, target, () => new Set()).add(source);
  }

  /** The known names that fit, as far as `accept` agrees. */
  match(name: TableName, accept: (slot: Slot) => boolean = () => true): readonly Slot[] {
    const exact = this.exact(name);
    if (exact.length > 0) return exact;
    const key = keyOf(name);
    const earlier = this.resolved.get(key);
    if (earlier) return earlier.filter((slot) => slot.key !== key);
    const fits = this.candidates(name).filter((slot) => accept(slot) && !this.leadsTo(key, slot.key));
    for (const slot of fits) this.builtFrom(key, slot.key);
    if (fits.length === 1) fits[0]?.aliases.add(key);
    if (fits.length > 0) this.resolved.set(key, fits);
    return fits;
  }

  /** As `match`, but a name that fits nothing is a table of its own. */
  resolve(name: TableName): readonly Slot[] {
    const fits = this.match(name);
    return fits.length > 0 ? fits : ensure(this.resolved, keyOf(name), () => [this.make(name)]);
  }

  /** The known tables that a name may also read: when its schema is a placeholder, or it ends in BigQuery's `*`. */
  guess(name: TableName, placeholders?: ReadonlySet<string>): readonly Slot[] {
    const isBlank = (part: string): boolean => /^[:&]/.test(part) || placeholders?.has(part.toLowerCase()) === true;
    const known = name.slice(name.slice(0, -1).findLastIndex(isBlank) + 1);
    const key = keyOf(name);
    if ((known.length === name.length && !key.endsWith('*')) || this.match(name).length > 0) return [];
    return ensure(this.guessed, key, () => {
      const prefix = keyOf(known).slice(0, -1);
      const alike = key.endsWith('*')
        ? [...this.own.values()].filter((slot) => keyOf(slot.name.slice(-known.length)).startsWith(prefix))
        : unique([...this.exact(known), ...this.candidates(known)]);
      const fits = alike.filter((slot) => !this.leadsTo(key, slot.key));
      for (const slot of fits) this.builtFrom(key, slot.key);
      return fits;
    });
  }

  isTaken(key: string): boolean {
    return this.own.has(key) || this.resolved.has(key);
  }

  private candidates(name: TableName): Slot[] {
    const longer = this.byEnding.get(keyOf(name)) ?? [];
    const shorter = endings(name)
      .map((ending) => this.exact(ending))
      .find((slots) => slots.length > 0);
    // `b.t` agrees with `a.b.t` on more than it does with `t`.
    return unique(longer.length > 0 ? longer : (shorter ?? []));
  }

  /** Searches from both ends in turn, so that it costs no more than the smaller side. */
  private leadsTo(source: string, target: string): boolean {
    const sides = [
      { found: new Set([source]), next: this.feeds, goal: target },
      { found: new Set([target]), next: this.fedBy, goal: source },
    ].map((side) => ({ ...side, queue: side.found.values() }));
    for (;;) {
      for (const { found, next, goal, queue } of sides) {
        const { done, value } = queue.next();
        if (done) return false;
        if (next.get(value)?.has(goal)) return true;
        for (const key of next.get(value) ?? []) found.add(key);
      }
    }
  }

  private indexEndings(name: TableName, slot: Slot): void {
    for (const ending of endings(name)) append(this.byEnding, keyOf(ending), slot);
  }

  private make(name: TableName): Slot {
    const slot: Slot = { name, key: keyOf(name), firm: false, aliases: new Set(), tenures: [] };
    this.slots.push(slot);
    return slot;
  }
}

/** Longest first. */
export function endings(name: TableName): TableName[] {
  return name.slice(1).map((_, index) => name.slice(index + 1));
}
