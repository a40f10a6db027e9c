import type { Cursor } from '../tokens/cursor.js';
import { words } from '../words.js';

const MODIFIERS =
  words(`or replace alter refresh temp temporary global local private volatile transient unlogged external
  foreign virtual dynamic iceberg hybrid event secure recursive materialized live streaming incremental managed set
  multiset force noforce no editionable noneditionable editioning snapshot shallow deep transactional aggregate public
  constraint data metric window interactive sharded duplicated immutable blockchain system`);

const OPTIONS = ['algorithm = <name>', 'sql security <name>', 'definer = <any> (? <variable>?'];

export interface CreateHead {
  /** What is created: `table`, `view`, `function`. */
  readonly object: string;
  readonly modifiers: ReadonlySet<string>;
}

/** Reads from after `CREATE` to just after the kind of object. */
export function readCreateHead(cursor: Cursor): CreateHead {
  const modifiers = new Set<string>();
  for (;;) {
    if (cursor.takeAny(OPTIONS)) {
      if (cursor.key() === '@') cursor.at += 2;
    } else if (MODIFIERS.has(cursor.key()) && !(cursor.key() === 'event' && cursor.key(1) !== 'table'))
      modifiers.add(cursor.next().key);
    else if (cursor.sees('table function <name>')) cursor.at++;
    else return { object: cursor.done ? '' : cursor.next().key, modifiers };
  }
}

export function isTemporary({ modifiers }: CreateHead): boolean {
  return modifiers.has('temp') || modifiers.has('temporary') || modifiers.has('volatile');
}

/** Teradata's `LOCKING t FOR ACCESS`, before a query or a change. */
export function skipLocks(cursor: Cursor): void {
  while (cursor.sees('locking') || (cursor.sees('lock') && cursor.speaks('lock prefix'))) {
    cursor.until('for|in');
    cursor.take('for|in <name> mode|nowait?');
  }
}
