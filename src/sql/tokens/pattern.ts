import { isName, isQuery, type Token } from './token.js';

interface Step {
  readonly accepts: (candidate: Token | undefined) => boolean;
  readonly optional: boolean;
}

const CLASSES: Readonly<Record<string, Step['accepts']>> = {
  '<name>': isName,
  '<string>': (candidate) => candidate?.kind === 'string',
  '<number>': (candidate) => candidate?.kind === 'number',
  '<variable>': (candidate) => candidate?.kind === 'variable',
  '<query>': (candidate) => candidate?.key === '(' && isQuery(candidate.items),
  '<any>': (candidate) => candidate !== undefined,
  '<end>': (candidate) => candidate === undefined,
};

/** Patterns are constants of the source, so this holds a few hundred at most. */
const compiled = new Map<string, readonly Step[]>();

function compile(pattern: string): readonly Step[] {
  const steps = pattern.split(' ').map((step): Step => {
    const optional = step.endsWith('?');
    const choices = (optional ? step.slice(0, -1) : step).split('|');
    const keys = new Set(choices);
    const classes = choices.flatMap((choice) => (choice.startsWith('<') && CLASSES[choice]) || []);
    const hasKey: Step['accepts'] = (candidate) => candidate !== undefined && keys.has(candidate.key);
    const accepts: Step['accepts'] = (candidate) => hasKey(candidate) || classes.some((test) => test(candidate));
    return { optional, accepts: classes.length > 0 ? accepts : hasKey };
  });
  compiled.set(pattern, steps);
  return steps;
}

/**
 * The index after the tokens that match at `from`, or -1. In `with|without local? time zone`, a bar
 * separates choices and `?` marks an optional step. `(` is a whole group; `<name>` and the like are classes.
 */
export function matchPattern(tokens: readonly Token[], from: number, pattern: string): number {
  let at = from;
  for (const { accepts, optional } of compiled.get(pattern) ?? compile(pattern)) {
    if (accepts(tokens[at])) at++;
    else if (!optional) return -1;
  }
  return Math.min(at, tokens.length);
}
