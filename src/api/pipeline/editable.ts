import { compact } from '../../graph/document/compact.js';
import { mergeMarks } from '../../graph/draft.js';
import type { Mark } from '../../lineage/model.js';

/** Metadata that a program may change. It keeps what the program has set apart from what was there. */
export abstract class Editable {
  #own: Mark = {};
  #changed = false;
  #tags?: Set<string>;
  #custom?: Record<string, string>;

  /** The values as they were last worked out. */
  protected abstract get settled(): Mark;

  get owner(): string | undefined {
    return this.current('owner');
  }

  set owner(owner: string | undefined) {
    this.assign({ owner });
  }

  get description(): string | undefined {
    return this.current('description');
  }

  set description(description: string | undefined) {
    this.assign({ description });
  }

  get tags(): Set<string> {
    return (this.#tags ??= new Set(this.settled.tags));
  }

  set tags(tags: Iterable<string>) {
    this.#tags = new Set(typeof tags === 'string' ? [tags] : tags);
  }

  get custom(): Record<string, string> {
    return (this.#custom ??= { ...this.settled.custom });
  }

  set custom(custom: Record<string, string>) {
    this.#custom = { ...custom };
  }

  /** Lays a mark over what has been set. */
  apply({ tags = [], custom, ...values }: Mark): void {
    this.ownMark();
    this.#own = compact(mergeMarks([this.#own, { ...values, ...(tags.length > 0 && { tags }), custom }]));
    for (const tag of tags) this.tags.add(tag);
    Object.assign(this.custom, custom);
    this.#changed = true;
  }

  /** All that a program has set. */
  ownMark(): Mark {
    if (!this.#tags && !this.#custom) return this.#own;
    const { tags: ownTags = [], custom: ownCustom = {} } = this.#own;
    const tags = [...this.tags].map(String).filter((tag) => ownTags.includes(tag) || !this.settled.tags?.includes(tag));
    const custom = Object.entries(this.custom)
      .map(([key, value]) => [key, String(value)] as const)
      .filter(([key, value]) => Object.hasOwn(ownCustom, key) || this.settled.custom?.[key] !== value);
    const lists = {
      tags: tags.length > 0 ? tags.sort() : undefined,
      custom: custom.length > 0 ? Object.fromEntries(custom) : undefined,
    };
    if (JSON.stringify([this.#own.tags, this.#own.custom]) !== JSON.stringify([lists.tags, lists.custom])) {
      this.assign(lists);
    }
    return this.#own;
  }

  /** Whether anything has been set since `settle`. */
  isChanged(): boolean {
    this.ownMark();
    return this.#changed;
  }

  /** To be called when `settled` has taken in what was set. A program may still hold the set of tags, so it stays. */
  protected settle(own: Mark): void {
    this.#own = own;
    this.#changed = false;
    this.#tags?.clear();
    for (const tag of this.settled.tags ?? []) this.#tags?.add(tag);
    if (this.#custom) Object.assign(this.#custom, this.settled.custom);
  }

  protected current<Key extends keyof Mark>(key: Key): Mark[Key] {
    return this.#own[key] ?? this.settled[key];
  }

  protected assign(values: Mark): void {
    this.#own = compact({ ...this.#own, ...values });
    this.#changed = true;
  }

  abstract toJSON(): object;

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return this.toJSON();
  }
}
