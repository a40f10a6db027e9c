import { unique } from '../graph/collections.js';
import type { Command } from './commands.js';
import { drops, type Effects } from './effects.js';

/** A step before it has its place: a command or a transaction, with all that it touches. */
export interface Work extends Omit<Effects, 'defines'> {
  readonly file: string;
  readonly commands: readonly [Command, ...Command[]];
  readonly settings: readonly Command[];
  readonly defines: readonly string[];
  readonly rank: number;
  readonly migration: boolean;
  readonly onlyDrops: boolean;
  /** It leaves something other than a table on its connection, or follows work that has. */
  readonly stateful: boolean;
}

/** Joins each transaction of a file into one piece of work, and hands settings on to the work after them. */
export function workOf(commands: readonly Command[], effects: ReadonlyMap<Command, Effects>): Work[] {
  const found: Work[] = [];
  let settings: readonly Command[] = [];
  let stateful = false;
  const pieces = transactions(commands);
  for (const piece of pieces) {
    const [{ statement, parts }] = piece;
    const sets = piece.filter(isSetting);
    // The last setting of a file is sent for its own sake: it may hold for the whole database.
    if (sets.length < piece.length || piece === pieces.at(-1)) {
      stateful ||= sets.length > 0 || piece.some(leavesState);
      const all = <T>(pick: (of: Effects) => readonly T[], from: readonly Command[] = piece): T[] =>
        unique(from.flatMap((command) => pick(effects.get(command) as Effects)));
      found.push({
        file: statement.file,
        commands: piece,
        settings,
        reads: all(({ reads }) => reads),
        writes: all(({ writes }) => writes),
        mentions: all(({ mentions }) => mentions),
        tends: all(({ tends }) => tends),
        uses: all(({ uses }) => uses, [...settings, ...piece]),
        defines: all(({ defines }) => (defines === undefined ? [] : [defines])),
        runs: all(({ runs }) => runs),
        opaque: piece.some((command) => effects.get(command)?.opaque),
        rank: piece.reduce((last, { rank }) => Math.max(last, rank), 0),
        migration: parts[0].migration === true,
        onlyDrops: piece.every(drops),
        stateful,
      });
    }
    for (const set of sets) settings = [...settings.filter((old) => old.statement.sql !== set.statement.sql), set];
  }
  return found;
}

/** In BigQuery and Snowflake, `SET x = (SELECT …)` holds a value that a second `SET` might not give. */
const isSetting = ({ shape, parts }: Command): boolean => shape.role === 'setting' && parts[0].type !== 'set-variables';

const leavesState = ({ shape, parts }: Command): boolean =>
  shape.role === 'variable' || parts[0].type === 'set-variables' || (shape.temporary && !/table|view/.test(shape.verb));

function transactions(commands: readonly Command[]): Work['commands'][] {
  const pieces: [Command, ...Command[]][] = [];
  let open = false;
  for (const command of commands) {
    if (open) pieces.at(-1)?.push(command);
    else pieces.push([command]);
    const { role, words } = command.shape;
    if (role === 'begin' || role === 'end') open = role === 'begin' || words.has('chain');
  }
  return pieces;
}
