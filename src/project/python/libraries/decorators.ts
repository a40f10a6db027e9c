import { callClosure } from '../run/calls.js';
import { dottedName, withArguments } from '../run/expressions.js';
import { functionId } from '../run/machine.js';
import { textOf } from '../run/text.js';
import { callWith, type Closure, frameOf, type Site, type Value } from '../run/values.js';
import { writeTable } from '../sql/places.js';
import type { Expr } from '../syntax/ast.js';
import { userFunction } from './spark.js';

/** Most decorators leave a function as it is, as far as data goes. */
export function decorate(closure: Closure, decorators: readonly Expr[], site: Site): Value {
  for (const node of decorators) {
    const name = dottedName(node.kind === 'call' ? node.callee : node);
    if (/(^|[._])udf$/.test(name)) {
      site.machine.reached.add(functionId(closure));
      return userFunction(closure);
    }
    if (!/^(dlt|dp)\.(table|view|materialized_view)$/.test(name)) continue;
    const table =
      (node.kind === 'call' ? withArguments(node.args, site).named.get('name') : undefined) ?? textOf(closure.name, 0);
    const frame = frameOf(callClosure(closure, callWith(site)));
    if (frame) writeTable(frame, [table], 'create', site);
  }
  return closure;
}
