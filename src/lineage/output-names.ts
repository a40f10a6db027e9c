import type { Expression, SelectItem } from '../sql/tree.js';
import type { Context } from './context.js';

/** The name that a column or field keeps when it is selected with no alias. */
export function naturalName(expression: Expression): string | undefined {
  if (expression.kind === 'column') return expression.parts.at(-1);
  return expression.kind === 'field' && expression.operator === undefined
    ? expression.path.at(-1)?.toLowerCase()
    : undefined;
}

/** PostgreSQL's rule: the column inside casts and subscripts, or else the function. */
function nameAfterFunction(expression: Expression): string | undefined {
  switch (expression.kind) {
    case 'call':
      return expression.name.split('.').at(-1);
    case 'case':
      return (expression.otherwise && naturalName(expression.otherwise)) ?? 'case';
    case 'literal':
      return /^(?:current_|local|session_)\w+$/.test(expression.text) ? expression.text : undefined;
    case 'operation': {
      const [operand] = expression.args;
      if (expression.operator === 'array') return 'array';
      return operand && ['cast', 'index', 'collate'].includes(expression.operator)
        ? nameAfterFunction(operand)
        : undefined;
    }
    case 'subquery': {
      const { body } = expression.query;
      const item = body.kind === 'select' ? body.items[0] : undefined;
      if (expression.use !== 'value') return expression.use;
      return item && (item.aliases?.[0] ?? nameAfterFunction(item.value));
    }
    default:
      return naturalName(expression);
  }
}

/** What the dialect calls an expression with no alias. `ordinal` counts only such expressions. */
export function defaultName(item: SelectItem, position: number, ordinal: number, context: Context): string {
  const span = context.place(item.span);
  switch (context.rules.defaultNames) {
    case 'function':
      return nameAfterFunction(item.value) ?? '?column?';
    case 'f0_':
      return `f${ordinal}_`;
    case '_c0':
      return `_c${position}`;
    case '_col0':
      return `_col${position}`;
    case 'text': {
      const text = span ? context.options.text.slice(span.start, span.end).replace(/\s+/g, ' ') : `_col${position}`;
      return context.options.dialect.foldColumn(text);
    }
  }
}
