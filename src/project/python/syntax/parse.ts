import type { Block, Expr, Handler, ImportedName, Program, Stmt } from './ast.js';
import { annotationIn, argumentList, expression, isOperand, parameterList, sequence, spanOf } from './expressions.js';
import { type Node, parseNodes, splitAt, textOf } from './nodes.js';

export function parsePython(source: string): Program {
  const { root, comments, fault } = parseNodes(source);
  return { body: block(root), comments, fault };
}

function block(node: Node | undefined): Block {
  return (node?.children ?? []).flatMap((child) => statement(child));
}

const child = (node: Node, type: string): Node | undefined => node.children.find((item) => item.type === type);

function statement(node: Node, decorators: Expr[] = []): Stmt | Block {
  const span = spanOf(node);
  const rest = node.children.slice(1);
  const name = (): string => textOf(child(node, 'VariableName') ?? node);
  switch (node.type) {
    case 'StatementGroup':
      return block(node);
    case 'ExpressionStatement':
      return { kind: 'expression', value: sequence(node.children), ...span };
    case 'YieldStatement':
    case 'PrintStatement':
    case 'AssertStatement':
    case 'TypeDefinition':
      return { kind: 'expression', value: expression(node), ...span };
    case 'AssignStatement': {
      const targets = splitAt(node.children, 'AssignOp').map(sequence);
      const value = targets.length > 1 ? targets.pop() : undefined;
      return { kind: 'assign', targets, value, annotation: annotationIn(node.children), ...span };
    }
    case 'UpdateStatement': {
      const [target = [], value = []] = splitAt(node.children, 'UpdateOp');
      const operator = textOf(child(node, 'UpdateOp') ?? node).slice(0, -1);
      return { kind: 'update', target: sequence(target), operator, value: sequence(value), ...span };
    }
    case 'DeleteStatement':
      return { kind: 'delete', targets: rest.filter(isOperand).map(expression), ...span };
    case 'ReturnStatement':
      return { kind: 'jump', how: 'return', value: rest.length > 0 ? sequence(rest) : undefined, ...span };
    case 'RaiseStatement':
      return { kind: 'jump', how: 'raise', value: expression(node), ...span };
    case 'BreakStatement':
    case 'ContinueStatement':
      return { kind: 'jump', how: node.type === 'BreakStatement' ? 'break' : 'continue', ...span };
    case 'ImportStatement':
      return importStatement(node);
    case 'ScopeStatement':
      return { kind: 'scope', global: !!child(node, 'global'), names: rest.filter(isOperand).map(textOf), ...span };
    case 'IfStatement': {
      const arms = clauses(node).map(({ head, body }) => ({
        test: head.length > 1 ? sequence(head) : undefined,
        body,
      }));
      return { kind: 'if', arms, ...span };
    }
    case 'MatchStatement':
      return matchStatement(node);
    case 'WhileStatement':
    case 'ForStatement': {
      const [loop, after] = clauses(node);
      const [over, target] = splitAt(loop?.head.filter((item) => !/^(for|async)$/.test(item.type)) ?? [], 'in')
        .map(sequence)
        .reverse();
      return {
        kind: 'loop',
        target,
        over: over ?? sequence([]),
        body: loop?.body ?? [],
        after: after?.body ?? [],
        ...span,
      };
    }
    case 'TryStatement':
      return tryStatement(node);
    case 'WithStatement': {
      const items = splitAt(node.children, ',').flatMap((group) => {
        const [value, target] = group.filter(isOperand).map(expression);
        return value ? [{ value, target }] : [];
      });
      return { kind: 'with', items, body: block(child(node, 'Body')), ...span };
    }
    case 'DecoratedStatement':
      return statement(node.children.at(-1) ?? { ...node, type: '' }, node.children.slice(0, -1).map(decorator));
    case 'FunctionDefinition': {
      const parameters = parameterList(child(node, 'ParamList'));
      const value = { kind: 'function', parameters, body: block(child(node, 'Body')), ...span } as const;
      return { kind: 'def', name: name(), value, decorators, returns: annotationIn(node.children), ...span };
    }
    case 'ClassDefinition': {
      const bases = argumentList(child(node, 'ArgList')).map(({ value }) => value);
      return { kind: 'class', name: name(), bases, decorators, body: block(child(node, 'Body')), ...span };
    }
    default:
      return [];
  }
}

/** Each body of a compound statement, with the keyword and nodes before it. */
function clauses(node: Node): { head: Node[]; body: Block }[] {
  const found: { head: Node[]; body: Block }[] = [];
  let head: Node[] = [];
  for (const item of node.children) {
    if (item.type !== 'Body') head.push(item);
    else {
      found.push({ head, body: block(item) });
      head = [];
    }
  }
  return found;
}

function tryStatement(node: Node): Stmt {
  const all = clauses(node);
  const bodies = (...keywords: string[]): Block =>
    all.filter(({ head }) => keywords.includes(head[0]?.type ?? '')).flatMap(({ body }) => body);
  const handlers = all
    .filter(({ head }) => head[0]?.type === 'except')
    .map(({ head, body }): Handler => {
      const [type, target] = head.filter(isOperand).map(expression);
      return { type, target, body };
    });
  return { kind: 'try', body: bodies('try', 'else'), handlers, last: bodies('finally'), ...spanOf(node) };
}

function matchStatement(node: Node): Stmt {
  const subject = expression(node.children.find(isOperand));
  const namesIn = (pattern: Node): Expr[] =>
    isOperand(pattern) ? [expression(pattern)] : pattern.type === 'Body' ? [] : pattern.children.flatMap(namesIn);
  const arms = (child(node, 'MatchBody')?.children ?? [])
    .filter((clause) => clause.type === 'MatchClause')
    .map((clause) => ({
      test: { kind: 'other', parts: [subject, ...namesIn(clause)], ...spanOf(clause) } as const,
      body: block(child(clause, 'Body')),
    }));
  return { kind: 'if', arms, ...spanOf(node) };
}

function decorator(node: Node): Expr {
  const [first, ...names] = node.children.filter((item) => item.type === 'VariableName');
  const span = spanOf(node);
  const callee = names.reduce(
    (of, name): Expr => ({ kind: 'attribute', of, name: textOf(name), ...span }),
    expression(first),
  );
  const args = child(node, 'ArgList');
  return args ? { kind: 'call', callee, args: argumentList(args), ...span } : callee;
}

function importStatement(node: Node): Stmt {
  const keyword = node.children.findIndex((item) => item.type === 'import');
  const dotted = (nodes: readonly Node[]): string => nodes.map(textOf).join('');
  const listed = node.children.slice(keyword + 1).filter((item) => !/^[()]$/.test(item.type));
  const names = splitAt(listed, ',').map((group): ImportedName => {
    const [name = [], alias] = splitAt(group, 'as');
    return { name: dotted(name), alias: alias && dotted(alias), ...spanOf(group[0] ?? node) };
  });
  return {
    kind: 'import',
    from: keyword > 0 ? dotted(node.children.slice(1, keyword)) : undefined,
    names,
    ...spanOf(node),
  };
}
