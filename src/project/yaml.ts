import { isAlias, isMap, isScalar, isSeq, LineCounter } from 'yaml';
import type { Pair } from 'yaml';
import { LIMITS } from './limits.js';
import { isMapping } from './variables.js';
import { contentsOf, Refusal, TOO_DEEP } from './yaml-syntax.js';

export type YamlPath = readonly (string | number)[];

export interface YamlFault {
  readonly message: string;
  readonly line: number;
}

export interface Yaml {
  /** Mappings have no prototype, so any key is safe. Aliases and `<<` are resolved. Undefined after a fault. */
  readonly value: unknown;
  /** Why the file could not be read: bad syntax, or a limit. */
  readonly fault?: YamlFault;
  /** Keys that stand twice in one mapping; the last counts. */
  readonly repeatedKeys: readonly { readonly key: string; readonly line: number }[];
  /** The line of the deepest key or item along `path` that exists. */
  lineOf(path: YamlPath): number;
  /** The line of a key or item of a mapping or list found anywhere in `value`. */
  lineIn(container: object, key: string | number): number | undefined;
}

/** Reads untrusted YAML in linear time. It never throws. */
export function readYaml(text: string): Yaml {
  const lineCounter = new LineCounter();
  const builder = new ValueBuilder((offset) => lineCounter.linePos(offset).line || 1);
  try {
    return builder.result(builder.build(contentsOf(text, lineCounter), 0).value);
  } catch (error) {
    const refusal = error instanceof Refusal ? error : new Refusal(TOO_DEEP, 0);
    return {
      ...builder.result(undefined),
      fault: { message: refusal.message, line: builder.lineAt(refusal.offset) },
    };
  }
}

const TOO_MANY_ALIASES = `Its aliases stand for more than ${LIMITS.yamlAliasedValues / 1e6} million values`;

/** A value, with the size and height that it has once its aliases are spelled out. */
interface Built {
  readonly value: unknown;
  readonly size: number;
  readonly height: number;
}

const NOTHING: Built = { value: null, size: 1, height: 0 };

function offsetOf(node: unknown): number {
  return (node as { range?: readonly number[] } | null)?.range?.[0] ?? 0;
}

function scalar(value: unknown): Built {
  return { value, size: 1 + (typeof value === 'string' ? Math.floor(value.length / 100) : 0), height: 0 };
}

function holding(value: object, children: readonly Built[]): Built {
  return {
    value,
    size: children.reduce((sum, child) => sum + child.size, 1),
    height: children.reduce((tallest, child) => Math.max(tallest, child.height), 0) + 1,
  };
}

class ValueBuilder {
  private readonly anchors = new Map<string, Built>();
  private readonly lines = new WeakMap<object, Map<string | number, number>>();
  private readonly repeatedKeys: { key: string; line: number }[] = [];
  private aliasedValues = 0;

  constructor(readonly lineAt: (offset: number) => number) {}

  result(value: unknown): Yaml {
    const lineIn: Yaml['lineIn'] = (container, key) => this.lines.get(container)?.get(key);
    const lineOf: Yaml['lineOf'] = (path) => {
      let [here, line] = [value, 1];
      for (const key of path) {
        if (typeof here !== 'object' || here === null) break;
        line = lineIn(here, key) ?? line;
        here = (here as Record<string | number, unknown>)[key];
      }
      return line;
    };
    return { value, repeatedKeys: this.repeatedKeys, lineIn, lineOf };
  }

  build(node: unknown, depth: number): Built {
    if (depth > LIMITS.yamlDepth) throw new Refusal(TOO_DEEP, offsetOf(node));
    if (isAlias(node)) return this.alias(node.source, depth, offsetOf(node));
    if (!isMap(node) && !isSeq(node) && !isScalar(node)) return NOTHING;
    const built = isScalar(node)
      ? scalar(typeof node.value === 'object' && node.value ? node.source : node.value)
      : isMap(node)
        ? this.mapping(node.items, depth)
        : this.list(node.items, depth);
    if (node.anchor) this.anchors.set(node.anchor, built);
    return built;
  }

  private alias(name: string, depth: number, offset: number): Built {
    const built = this.anchors.get(name);
    if (!built)
      throw new Refusal(`The alias *${name} has no anchor before it; quote a value that starts with *`, offset);
    this.aliasedValues += built.size;
    if (this.aliasedValues > LIMITS.yamlAliasedValues) throw new Refusal(TOO_MANY_ALIASES, offset);
    if (depth + built.height > LIMITS.yamlDepth) throw new Refusal(TOO_DEEP, offset);
    return built;
  }

  private list(items: readonly unknown[], depth: number): Built {
    const children = items.map((item) => this.build(item, depth + 1));
    const list = children.map((child) => child.value);
    this.lines.set(list, new Map(items.map((item, index) => [index, this.lineAt(offsetOf(item))])));
    return holding(list, children);
  }

  private mapping(pairs: readonly Pair[], depth: number): Built {
    const mapping = Object.create(null) as Record<string, unknown>;
    const lines = new Map<string | number, number>();
    const merged: unknown[] = [];
    const children = pairs.map((pair) => {
      const name = this.build(pair.key, depth + 1).value;
      const key = typeof name === 'object' ? JSON.stringify(name) : typeof name === 'symbol' ? '<<' : String(name);
      const child = this.build(pair.value, depth + 1);
      if (key === '<<') {
        merged.push(child.value);
        return child;
      }
      const line = this.lineAt(offsetOf(pair.key));
      if (lines.has(key)) this.repeatedKeys.push({ key, line });
      lines.set(key, line);
      mapping[key] = child.value;
      return child;
    });
    for (const source of merged.flat().filter(isMapping)) {
      for (const [key, line] of this.lines.get(source) ?? []) {
        if (lines.has(key)) continue;
        lines.set(key, line);
        mapping[key] = source[key];
      }
    }
    this.lines.set(mapping, lines);
    return holding(mapping, children);
  }
}
