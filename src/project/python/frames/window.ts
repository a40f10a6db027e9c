import { type Call, listed, type Native, type Value } from '../run/values.js';
import { type Column, columnNamed } from './column.js';

export interface WindowSpec {
  readonly partitionBy?: readonly Column[];
  readonly orderBy?: readonly Column[];
}

/** The columns that a Spark call is given, by name or as expressions, one by one or in a list. */
export function sparkColumns(values: readonly Value[], { span }: Call): Column[] {
  return values.flatMap(listed).map((value) => columnNamed(value, { spark: true }, span));
}

export function windowSpec(window: WindowSpec): Native {
  return {
    kind: 'native',
    window,
    method: (name, call) =>
      windowSpec(
        name === 'partitionBy' || name === 'orderBy' ? { ...window, [name]: sparkColumns(call.args, call) } : window,
      ),
  };
}
