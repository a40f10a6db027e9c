import { dataIn } from '../frames/column.js';
import { getItem, keyOf, removeItem, setItem } from '../run/access.js';
import { oneOf } from '../run/choices.js';
import { isExact, itemsOf } from '../run/iteration.js';
import { combineLists } from '../run/operators.js';
import {
  type Call,
  type Dict,
  entriesOf,
  type List,
  listed,
  NONE,
  numberOf,
  unknown,
  type Value,
} from '../run/values.js';

const SET_OPERATORS = new Map(Object.entries({ union: '|', difference: '-', drop: '-', intersection: '&' }));

export function containerMethod(container: List | Dict, name: string, call: Call): Value | undefined {
  return container.kind === 'list' ? listMethod(container, name, call) : dictMethod(container, name, call);
}

function listMethod(list: List, name: string, call: Call): Value | undefined {
  const { machine } = call;
  const [first = NONE, second = NONE] = call.args;
  const items = list.items.value;
  const become = (changed: Value): Value => {
    list.items.set(listed(changed));
    list.inexact ||= !isExact(changed);
    return NONE;
  };
  const operator = SET_OPERATORS.get(name);
  if (operator) return combineLists(operator, list, first.kind === 'text' ? machine.list([first]) : first, call);
  switch (name) {
    case 'append':
    case 'add':
      return become(machine.list([...items, first]));
    case 'extend':
    case 'update':
      return become(combineLists('+', list, first, call));
    case 'insert':
      return become(machine.list(items.toSpliced(numberOf(first) ?? 0, 0, second)));
    case 'remove':
    case 'discard':
      return become(combineLists('-', list, machine.list([first]), call));
    case 'pop': {
      const position = call.args.length > 0 ? numberOf(first) : -1;
      if (position === undefined || list.inexact) return oneOf(items);
      become(machine.list(items.toSpliced(position, 1)));
      return items.at(position);
    }
    case 'copy':
    case 'tolist':
    case 'to_list':
      return machine.list(items, list.inexact);
    default:
      return dataIn(list);
  }
}

function dictMethod(dict: Dict, name: string, call: Call): Value | undefined {
  const { machine } = call;
  const [first = NONE, second = NONE] = call.args;
  const entries = dict.entries.value;
  const values = [...entries.values()];
  switch (name) {
    case 'keys':
      return machine.list(itemsOf(dict, call), dict.inexact);
    case 'values':
      return machine.list(values, dict.inexact);
    case 'items':
      return machine.list(
        itemsOf(dict, call).map((key, index) => machine.list([key, values[index] ?? NONE])),
        dict.inexact,
      );
    case 'copy':
      return machine.dict(entries, dict.inexact);
    case 'update':
      dict.inexact ||= call.args.length > 0 && !isExact(first);
      dict.entries.set(new Map([...entries, ...entriesOf(first), ...call.named]));
      return NONE;
    case 'get':
    case 'pop':
    case 'setdefault': {
      const key = keyOf(first);
      if (key === undefined) return dataIn(first) ?? oneOf([getItem(dict, first, call), second]);
      const found = entries.get(key) ?? (dict.inexact && second.kind !== 'text' ? unknown(key, true) : second);
      if (name === 'pop') removeItem(dict, first, call);
      if (name === 'setdefault') setItem(dict, first, found, call);
      return found;
    }
    default:
      return undefined;
  }
}
