import { type Block, code, type Inline, joined, type ListItem } from '../blocks.js';
import { count, figure } from '../words.js';

export interface Limits {
  /** Entries in a list of leaks, breaks or errors. */
  readonly findings: number;
  /** Entries in any other list. */
  readonly details: number;
  /** Names in one line or cell. */
  readonly names: number;
  /** Boxes in the diagram; with none there is no diagram. */
  readonly boxes: number;
  /** Findings that show before the rest fold away. */
  readonly unfolded: number;
}

/** Hands out the room that a report has, and remembers what did not fit. */
export class Room {
  readonly cuts: string[] = [];
  /** Something was shortened where it stands, with a count of the rest. */
  shortened = false;

  constructor(readonly limits: Limits) {}

  take<Item>(items: readonly Item[], kind: 'findings' | 'details', one: string, many?: string): readonly Item[] {
    const over = items.length - this.limits[kind];
    if (over > 0) this.cuts.push(count(over, one, many));
    return items.slice(0, this.limits[kind]);
  }

  /** As many entries as there is room for, and a line that counts the rest. */
  list<Item>(items: readonly Item[], noun: string, itemOf: (item: Item) => ListItem): Block[] {
    const shown = this.take(items, 'details', noun).map(itemOf);
    return listOf([...shown, ...remainder(items.length, shown.length)]);
  }

  /** Like `list`, with the first few in plain view. */
  findings<Item>(items: readonly Item[], noun: string, itemOf: (item: Item) => ListItem): Block[] {
    const shown = this.take(items, 'findings', noun).map(itemOf);
    const all = [...shown, ...remainder(items.length, shown.length)];
    const { unfolded } = this.limits;
    if (all.length <= unfolded + 1) return listOf(all);
    const title = `${figure(items.length - unfolded)} more`;
    return [...listOf(all.slice(0, unfolded)), { kind: 'fold', title, body: listOf(all.slice(unfolded)) }];
  }

  names(names: readonly string[], show: (name: string) => Inline = (name) => code(name), most = Infinity): Inline {
    const limit = Math.ceil(Math.min(this.limits.names, most));
    const shown = names.length <= limit + 1 ? names : names.slice(0, limit);
    const over = names.length - shown.length;
    this.shortened ||= over > 0;
    return [joined(shown.map(show), ', '), over > 0 ? ` and ${figure(over)} more` : undefined];
  }
}

function remainder(total: number, shown: number): ListItem[] {
  return total > shown ? [{ text: `… ${figure(total - shown)} not shown` }] : [];
}

export function listOf(items: readonly ListItem[]): Block[] {
  return items.length > 0 ? [{ kind: 'list', items }] : [];
}

/** A section stands only where there is something in it. */
export function headed(text: Inline, body: readonly Block[]): Block[] {
  return body.length > 0 ? [{ kind: 'heading', text }, ...body] : [];
}

export function folded(title: string, body: readonly Block[], open = false): Block[] {
  return body.length > 0 ? [{ kind: 'fold', title, open, body }] : [];
}
