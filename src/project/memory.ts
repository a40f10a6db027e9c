import { ensure } from '../graph/collections.js';

/** What loading one tree leaves for the next, so that base and head share the work on whatever is the same in both. */
export class ProjectMemory {
  /** Decoded files, by their content ids. */
  readonly texts = new Map<string, string>();
  private readonly parts = new Map<unknown, unknown>();

  /** The one instance of a frontend's own memory. */
  of<T>(Part: new () => T): T {
    return ensure(this.parts, Part, () => new Part()) as T;
  }
}
