/** How much a task needs another to go first. A circle of needs is broken at its weakest. */
export const WISH = 0;
export const ORDER = 1;
export const MUST = 2;

export type Need = readonly [task: Task, strength: typeof WISH | typeof ORDER | typeof MUST];

export class Task {
  done = false;
  /** Set while it waits for its needs, or runs. */
  frame?: Frame;
  /** Needs that were given up to break a circle. */
  waived?: Set<Task>;

  /** `needs` is read lazily, so a later need may follow from what an earlier one did. */
  constructor(
    readonly needs: () => Iterable<Need>,
    readonly run?: () => void,
  ) {}
}

interface Frame {
  readonly task: Task;
  readonly rest: Iterator<Need>;
  readonly depth: number;
  /** For `WISH` and `ORDER`: the depth of the nearest frame, this one included, that was entered by such a need. */
  readonly nearest: readonly [number, number];
}

/** Runs a task after its needs, with a stack of its own. A running task may call this again. */
export function perform(root: Task): void {
  if (root.done || root.frame) return;
  const stack: Frame[] = [];
  enter(stack, [root, MUST]);
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    const next = frame.rest.next();
    if (next.done) {
      frame.task.run?.();
      frame.task.done = true;
      unwind(stack, frame.depth);
      continue;
    }
    const [task, strength] = next.value;
    if (task.done || frame.task.waived?.has(task)) continue;
    if (!task.frame) enter(stack, next.value);
    else if (stack[task.frame.depth] === task.frame) breakCircle(stack, task.frame, frame, strength);
  }
}

function enter(stack: Frame[], [task, strength]: Need): void {
  const depth = stack.length;
  const [wish, order] = stack.at(-1)?.nearest ?? [0, 0];
  const nearest = [strength === WISH ? depth : wish, strength === ORDER ? depth : order] as const;
  task.frame = { task, rest: task.needs()[Symbol.iterator](), depth, nearest };
  stack.push(task.frame);
}

/** Gives up a weaker need than the one that closes the circle, if it has one. Otherwise that one goes unmet. */
function breakCircle(stack: Frame[], first: Frame, last: Frame, closing: number): void {
  const depth = last.nearest.slice(0, closing).find((entered) => entered > first.depth);
  if (depth === undefined) return;
  const [waiting, waived] = stack.slice(depth - 1, depth + 1) as [Frame, Frame];
  (waiting.task.waived ??= new Set()).add(waived.task);
  unwind(stack, depth);
}

function unwind(stack: Frame[], depth: number): void {
  for (const frame of stack.splice(depth)) frame.task.frame = undefined;
}
