import { affectedTables } from '../affected.js';
import type { Review } from '../../review/model.js';
import type { Block } from '../blocks.js';
import { tableFacts } from '../facts.js';
import { unique } from '../../graph/collections.js';
import type { Room } from './room.js';

/** Names come from the pull request and the line is pasted into a shell. */
function shellWord(text: string): string {
  return /^\w[\w.:+]*$/.test(text) ? text : `'${text.replace(/^-/, 'fqn:-').replaceAll("'", `'\\''`)}'`;
}

/** The dbt nodes whose values, rows or columns the change reaches. */
function affectedNodes(review: Review): string[] {
  return unique(affectedTables(review).flatMap((table) => tableFacts(review, table).dbtNode ?? [])).sort();
}

export function dbtSection(review: Review, room: Room): Block[] {
  const nodes = affectedNodes(review);
  if (nodes.length === 0) return [];
  // Half a selection would look whole, so it is all or nothing.
  if (nodes.length > room.limits.details * 10) {
    room.cuts.push('the dbt command');
    return [];
  }
  return [
    { kind: 'paragraph', text: 'Build just what is affected:' },
    { kind: 'snippet', language: 'sh', text: `dbt build --select ${nodes.map(shellWord).join(' ')}` },
  ];
}
