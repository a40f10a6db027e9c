import type { Span } from '../../sql/tree.js';
import type { Modules } from './modules.js';
import { dottedName } from './run/expressions.js';
import type { Source } from './sources.js';
import type { Expr, Stmt } from './syntax/ast.js';
import type { NamedPosition, Usage } from './usage-model.js';

interface Binding extends Span {
  /** For an import, the full name of what it binds. */
  readonly origin?: string;
  readonly reportable: boolean;
}

interface Level {
  readonly parent?: Level;
  readonly kind: 'module' | 'function' | 'class';
  readonly bindings: Map<string, Binding>;
  readonly borrowed: Set<string>;
  readonly reads: Set<string>;
}

const newLevel = (kind: Level['kind'], parent?: Level): Level => ({
  kind,
  parent,
  bindings: new Map(),
  borrowed: new Set(),
  reads: new Set(),
});

export function usageOf(file: string, source: Source, modules: Modules): Usage {
  const names = new Names();
  const top = newLevel('module');
  names.levels.push(top);
  names.visit(source.program.body, top);
  const place = (name: string, { start }: Span): NamedPosition => ({
    name,
    line: source.lineAt(start),
    column: start - (start === 0 ? -1 : source.text.lastIndexOf('\n', start - 1)),
  });
  const inOrder = (list: NamedPosition[]): NamedPosition[] =>
    list.sort((a, b) => a.line - b.line || a.column - b.column);

  const used = new Set(names.levels.flatMap((level) => [...level.reads].map((name) => find(name, level))));
  const unused = names.levels.flatMap(({ bindings }) =>
    [...bindings].filter(([, binding]) => binding.reportable && !used.has(binding)),
  );
  const externalCalls = names.calls.flatMap(({ callee, level }) => {
    const [first = '', ...rest] = dottedName(callee).split('.');
    const binding = find(first, level);
    const origin = binding ? binding.origin : first === 'open' ? first : undefined;
    const isOwn = origin?.startsWith('.') || modules.find(file, origin?.split('.')[0] ?? '');
    return origin === undefined || isOwn ? [] : place([origin, ...rest].join('.'), callee);
  });
  const reexports = file.endsWith('__init__.py');
  return {
    externalCalls: inOrder(externalCalls),
    unusedImports: inOrder(
      unused.flatMap(([, binding]) =>
        binding.origin === undefined || reexports ? [] : place(binding.origin, binding),
      ),
    ),
    unusedVariables: inOrder(
      unused.flatMap(([name, binding]) => (binding.origin === undefined ? place(name, binding) : [])),
    ),
  };
}

/** A class's names are not seen from the functions in it. */
function find(name: string, start: Level): Binding | undefined {
  for (let level: Level | undefined = start; level; level = level.parent) {
    const binding = level === start || level.kind !== 'class' ? level.bindings.get(name) : undefined;
    if (binding) return binding;
  }
  return undefined;
}

/** Notes where each name is bound and read. */
class Names {
  readonly levels: Level[] = [];
  readonly calls: { readonly callee: Expr; readonly level: Level }[] = [];

  visit(item: unknown, level: Level): void {
    if (typeof item !== 'object' || item === null) return;
    const node = item as Expr | Stmt;
    switch (node.kind) {
      case 'name':
        return void level.reads.add(node.name);
      case 'import':
        for (const { name, alias, ...span } of node.names) {
          const [first = name] = name.split('.');
          const origin =
            node.from === undefined
              ? alias
                ? name
                : first
              : `${node.from}${node.from.endsWith('.') ? '' : '.'}${name}`;
          if (name !== '*')
            level.bindings.set(alias ?? first, { ...span, origin, reportable: node.from !== '__future__' });
        }
        return;
      case 'scope':
        return node.names.forEach((name) => level.borrowed.add(name));
      case 'assign':
        for (const target of node.targets) this.bind(target, level, node.value !== undefined);
        if (node.targets.some((target) => dottedName(target) === '__all__')) this.readQuoted(node.value, level);
        this.readQuoted(node.annotation, level);
        return this.visit([node.value, node.annotation], level);
      case 'walrus':
        this.bind(node.target, level, true);
        return this.visit(node.value, level);
      case 'function': {
        const inner = this.enter('function', level);
        for (const { name, annotation } of node.parameters) {
          inner.bindings.set(name, { ...node, reportable: false });
          this.readQuoted(annotation, level);
        }
        this.visit(node.parameters, level);
        return this.visit(node.body, inner);
      }
      case 'class':
        this.visit([node.bases, node.decorators], level);
        return this.visit(node.body, this.enter('class', level));
      case 'def':
        this.readQuoted(node.returns, level);
        break;
      case 'call':
        this.calls.push({ callee: node.callee, level });
        // `locals()` and pandas' `query("@name")` read variables without naming them in code.
        if (dottedName(node.callee) === 'locals') for (const name of level.bindings.keys()) level.reads.add(name);
        if (node.callee.kind === 'attribute' && /^(query|eval|sql)$/.test(node.callee.name))
          this.readQuoted(node.args[0]?.value, level);
    }
    for (const [key, child] of Object.entries(node)) {
      if (key === 'target' && child && node.kind !== 'update') this.bind(child as Expr, level, false);
      else this.visit(child, level);
    }
  }

  private enter(kind: Level['kind'], parent: Level): Level {
    const level = newLevel(kind, parent);
    this.levels.push(level);
    return level;
  }

  private bind(target: Expr, level: Level, reportable: boolean): void {
    if (target.kind === 'list') for (const item of target.items) this.bind(item, level, false);
    else if (target.kind !== 'name') this.visit(target, level);
    else if (!level.borrowed.has(target.name) && !level.bindings.has(target.name)) {
      const { start, end, name } = target;
      level.bindings.set(name, {
        start,
        end,
        reportable: reportable && level.kind === 'function' && !name.startsWith('_'),
      });
    }
  }

  /** Names inside strings, as in annotations and `__all__`. */
  private readQuoted(node: Expr | undefined, level: Level): void {
    if (node?.kind === 'list') for (const item of node.items) this.readQuoted(item, level);
    if (node?.kind === 'index') this.readQuoted(node.index, level);
    if (node?.kind !== 'string') return;
    for (const part of node.parts)
      if (part.kind === 'chunk') for (const [name] of part.text.matchAll(/\w+/g)) level.reads.add(name);
  }
}
