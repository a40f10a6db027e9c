import { walk } from '../../../lineage/walk.js';
import type { Expression } from '../../../sql/tree.js';
import { naturalName } from '../../../lineage/output-names.js';
import { joinPieces } from '../run/text.js';
import type { Site, Value } from '../run/values.js';
import { renderSql } from '../sql/render.js';
import { rewrite, shifted } from '../sql/trees.js';
import { anyColumn, type Column, columnNamed } from './column.js';

/** An expression written in SQL inside a frame's step, as for `selectExpr`, `expr` or `filter`. */
export function sqlFragment(value: Value, { machine: { ledger }, span }: Site): Column {
  if (value.kind !== 'text') return columnNamed(value, { spark: true }, span);
  const text = joinPieces([{ text: 'select ', at: span.start }, ...value.pieces]);
  const { sql, anchors } = renderSql(text, undefined, (label) => ledger.placeholderTable(label));
  const tree = ledger.options.read?.(sql).statements[0]?.tree;
  const item = tree?.kind === 'query' && tree.body.kind === 'select' ? tree.body.items[0] : undefined;
  if (!item)
    return {
      ...anyColumn({ spark: true }),
      name: /\bas\s+`?(\w+)`?\s*$/i.exec(sql)?.[1],
    };
  const expression = shifted(item.value, ledger.text.addSql(sql, anchors));
  let scoped = false;
  walk(expression, ({ kind }) => (scoped ||= kind === 'lambda' || kind === 'subquery') === false);
  const build: Column['build'] = (resolver) =>
    scoped
      ? expression
      : rewrite(expression, (node) => {
          const each = node as unknown as Expression;
          if (each.kind === 'column')
            return resolver.column({
              name: each.parts.map((part) => `\`${part}\``).join('.'),
              spark: true,
              start: each.start,
            });
          return each.kind === 'star' && each.qualifier.length > 0
            ? resolver.column({ name: `${each.qualifier.join('.')}.*`, spark: true })
            : undefined;
        });
  const name = item.aliases?.[0] ?? naturalName(expression);
  return { kind: 'column', build, size: 1, spark: true, name, span: value.span ?? span };
}
