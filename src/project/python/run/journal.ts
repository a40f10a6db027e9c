type Changes = Map<Cell<unknown>, unknown>;

/** State that a script can change. The journal sees every change, so that a branch can be taken back. */
export class Cell<T> {
  constructor(
    private readonly journal: Journal,
    public value: T,
    readonly merge: { both(a: T, b: T): T }['both'],
    readonly born = journal.clock,
  ) {}

  set(value: T): void {
    this.journal.note(this);
    this.value = value;
  }
}

export class Journal {
  clock = 0;
  private readonly open: { readonly since: number; readonly before: Changes }[] = [];

  note(cell: Cell<unknown>): void {
    const level = this.open.at(-1);
    if (level && cell.born < level.since && !level.before.has(cell)) level.before.set(cell, cell.value);
  }

  /** Runs each arm from the same state, then merges what they leave. An arm that gives false leads nowhere. */
  branch(arms: readonly (() => boolean)[]): void {
    const outcomes = arms.map((arm) => this.attempt(arm));
    const live = outcomes.some(({ goesOn }) => goesOn) ? outcomes.filter(({ goesOn }) => goesOn) : outcomes;
    for (const cell of new Set(live.flatMap(({ after }) => [...after.keys()]))) {
      const values = live.map(({ after }) => (after.has(cell) ? after.get(cell) : cell.value));
      cell.set(values.reduce((a, b) => (a === b ? a : cell.merge(a, b))));
    }
  }

  private attempt(arm: () => boolean): { goesOn: boolean; after: Changes } {
    const before: Changes = new Map();
    const after: Changes = new Map();
    this.open.push({ since: ++this.clock, before });
    try {
      return { goesOn: arm(), after };
    } finally {
      this.open.pop();
      for (const [cell, value] of before) {
        after.set(cell, cell.value);
        cell.value = value;
      }
    }
  }
}
