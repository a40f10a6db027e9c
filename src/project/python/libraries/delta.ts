import { sqlFragment } from '../frames/fragments.js';
import { type Frame, frameValue } from '../frames/frame.js';
import { project } from '../frames/steps.js';
import { callMethod } from '../run/calls.js';
import { argument, type Call, callWith, entriesOf, frameOf, type Native, NONE, type Value } from '../run/values.js';
import { readFile, readTable, writeFile, writeTable } from '../sql/places.js';
import type { Library } from './index.js';

interface DeltaTable {
  read(call: Call): Frame;
  write(frame: Frame, call: Call): void;
  readonly alias?: Value;
  /** The frame that is being merged into it. */
  readonly source?: Value;
}

/** Delta Lake's tables, and its builder of merges. */
export const delta: Library = ({ path }, { args: [, place = NONE] }) => {
  if (path.endsWith('DeltaTable.forName'))
    return deltaTable({
      read: (call) => readTable([place], call),
      write: (frame, call) => writeTable(frame, [place], 'append', call),
    });
  if (!path.endsWith('DeltaTable.forPath')) return undefined;
  return deltaTable({ read: (call) => readFile(place, call), write: (frame, call) => writeFile(frame, place, call) });
};

function deltaTable(table: DeltaTable): Native {
  const { alias, source } = table;
  const self: Native = {
    kind: 'native',
    method(name, call) {
      if (name === 'alias') return deltaTable({ ...table, alias: call.args[0] });
      if (name === 'merge') return deltaTable({ ...table, source: argument(call, 0, 'source') });
      if (name === 'toDF') return frameValue(table.read(call), 'spark');
      const frame = frameOf(source);
      if (!source || !frame || !/^when\w*(Update|Insert)(All)?$/.test(name)) return self;
      const assigned = [...call.args, ...call.named.values()].find(({ kind }) => kind === 'dict');
      if (assigned?.kind !== 'dict' || assigned.inexact) {
        table.write(frame, call);
        return self;
      }
      const own = frameValue(table.read(call), 'spark');
      const target = alias ? callMethod(own, 'alias', callWith(call, alias)) : own;
      const both = frameOf(callMethod(source, 'crossJoin', callWith(call, target))) ?? frame;
      const columns = [...entriesOf(assigned)].map(([column, value]) => ({
        ...sqlFragment(value, call),
        name: column.slice(column.lastIndexOf('.') + 1),
      }));
      table.write(project(both, columns, call.span), call);
      return self;
    },
  };
  return self;
}
