import { isDeepStrictEqual } from 'node:util';

/** All that a piece of work has asked of its surroundings. Where every answer is the same, so is its result. */
export class Questions<World> {
  private readonly checks = new Map<string, (world: World) => boolean>();

  /** Gives the function through which the work asks. A question must be a function of its key and the world alone. */
  of(world: World): <T>(key: string, question: (world: World) => T) => T {
    return (key, question) => {
      const answer = question(world);
      if (!this.checks.has(key)) this.checks.set(key, (other) => isDeepStrictEqual(question(other), answer));
      return answer;
    };
  }

  holdIn(world: World): boolean {
    for (const check of this.checks.values()) if (!check(world)) return false;
    return true;
  }
}
