import { applyFunction } from '../frames/column-methods.js';
import { firstData } from '../frames/column.js';
import { stack } from '../frames/combine.js';
import { frameValue } from '../frames/frame.js';
import { unknownStep } from '../frames/steps.js';
import { beyond } from '../run/access.js';
import { type Call, listed, type Unknown, type Value } from '../run/values.js';
import { airflow } from './airflow.js';
import { builtins } from './builtins.js';
import { databases, isSql } from './databases.js';
import { delta } from './delta.js';
import { files } from './files.js';
import { loaders } from './loaders.js';
import { pandas } from './pandas.js';
import { spark } from './spark.js';
import { sqlalchemy } from './sqlalchemy.js';

/** Models some calls into libraries, and gives nothing for the rest. */
export type Library = (callee: Unknown, call: Call) => Value | undefined;

export function callLibrary(callee: Unknown, call: Call): Value {
  for (const library of [builtins, spark, files, pandas, airflow, delta, sqlalchemy, loaders, databases]) {
    const result = library(callee, call);
    if (result) return result;
  }
  return callUnknown(callee, call);
}

/** Whatever goes into a function that we do not know may come out of it. */
export function callUnknown(callee: Unknown, call: Call): Value {
  const values = [...call.args, ...call.named.values()];
  const [first, ...others] = values.flatMap(listed).filter((value) => value.kind === 'frame');
  if (first) {
    const all = stack([first.state.value, ...others.map(({ state }) => state.value)]);
    return frameValue(unknownStep(all, `the function ${callee.label}()`), first.flavour);
  }
  if (values.some(firstData))
    return applyFunction(callee.path === 'hmac.new' || callee.path === 'hashlib.new' ? 'hash' : callee.label, values);
  return {
    ...beyond(callee, '()', 'value'),
    excused: callee.excused || values.some((value) => value.kind === 'unknown' && value.excused),
    sql: callee.path.startsWith('re.') ? values.slice(1).find(isSql) : (values.find(isSql) ?? callee.sql),
  };
}
