import { unique } from '../../graph/collections.js';
import { Callable, Members } from '../jinja/callable.js';
import type { Macro } from '../jinja/execute.js';
import { Unknown } from '../jinja/unknown.js';
import type { Value } from '../jinja/values.js';
import { mappingsOf, textOf, textsOf } from './data.js';
import type { MacroLibrary } from './macros.js';
import type { Package } from './package.js';

const PARENT_ADAPTERS = new Map(
  Object.entries({ redshift: 'postgres', databricks: 'spark', synapse: 'fabric', sqlserver: 'fabric' }),
);

export function unknownMacro(name: string): Callable {
  return new Callable((args, run) => new Unknown({ kind: 'macro', name, line: run.line }).call(args, run));
}

/** Finds macros as dbt does for one root project: by name, by package, and by `dispatch`. */
export class Namespaces {
  /** Macros for which another adapter would have been given another implementation. */
  readonly adapterSpecific = new Set<string>();
  private readonly prefixes: readonly string[];
  private readonly searchOrders: ReadonlyMap<string | undefined, readonly string[]>;
  /** For `x`, a library and the name in it of some `adapter__x`. */
  private readonly variants = new Map<string, readonly [MacroLibrary, string]>();

  constructor(
    private readonly root: Package,
    /** By package, the root's included. */
    private readonly libraries: ReadonlyMap<string, MacroLibrary>,
    private readonly builtins: ReadonlyMap<string, MacroLibrary>,
    adapter: string,
  ) {
    this.prefixes = unique([adapter, PARENT_ADAPTERS.get(adapter) ?? adapter, 'default']);
    const rules = mappingsOf(root.project.content.dispatch);
    this.searchOrders = new Map(rules.map((rule) => [textOf(rule.macro_namespace), textsOf(rule.search_order)]));
    for (const library of libraries.values()) {
      for (const name of library.names()) {
        const at = name.indexOf('__');
        if (at > 0 && !this.prefixes.includes(name.slice(0, at)))
          this.variants.set(name.slice(at + 2), [library, name]);
      }
    }
  }

  /** A macro of the node's own package, or else of the root project. */
  own(name: string, from: string): Macro | undefined {
    return this.libraries.get(from)?.get(name) ?? this.root.macros.get(name);
  }

  /** A package, or one of dbt's own macros. */
  other(name: string): Value | undefined {
    if (!this.libraries.has(name) && !this.builtins.has(name)) return this.builtin('dbt', name);
    return new Members('package', {}, (member) => {
      const library = this.libraries.get(name);
      const found = library ? library.get(member) : this.builtin(name, member);
      // Of a package that is not here, any macro may exist.
      return found ?? (library ? undefined : unknownMacro(`${name}.${member}`));
    });
  }

  dispatch(name: string, namespace: string | undefined, from: string): Value {
    if (this.variants.has(name)) this.adapterSpecific.add(name);
    const [library, variant = ''] = this.variants.get(name) ?? [];
    const found =
      this.implementation(name, this.searchOrder(namespace, from)) ??
      (this.libraries.has(namespace ?? '') ? undefined : this.builtins.get(namespace ?? 'dbt')?.get(name)) ??
      library?.get(variant);
    return found ?? unknownMacro(name);
  }

  /** A package's macro that is called with no package, as inside a hook that the package brought along. */
  anywhere(name: string): Macro | undefined {
    for (const library of this.libraries.values()) if (library.sourceOf(name) !== undefined) return library.get(name);
    return undefined;
  }

  /** The text of every macro that may be meant by this name. */
  sourcesOf(name: string): string[] {
    const names = [name, ...this.prefixes.map((prefix) => `${prefix}__${name}`)];
    return [...this.libraries.values()].flatMap((library) => names.flatMap((one) => library.sourceOf(one) ?? []));
  }

  /** The real ones dispatch, so that a project may override them. */
  private builtin(namespace: string, name: string): Macro | undefined {
    const library = this.builtins.get(namespace);
    const plain = this.prefixes.reduce(
      (rest, prefix) => (rest.startsWith(`${prefix}__`) ? rest.slice(prefix.length + 2) : rest),
      name,
    );
    if (library?.sourceOf(plain) === undefined) return undefined;
    return (
      (plain === name ? this.implementation(name, this.searchOrder(namespace, '')) : undefined) ?? library.get(plain)
    );
  }

  private searchOrder(namespace: string | undefined, from: string): readonly string[] {
    const isPackage = namespace !== undefined && (this.libraries.has(namespace) || this.builtins.has(namespace));
    return this.searchOrders.get(namespace) ?? (isPackage ? [this.root.name, namespace] : [from, this.root.name]);
  }

  private implementation(name: string, packages: readonly string[]): Macro | undefined {
    for (const owner of packages) {
      for (const prefix of this.prefixes) {
        const macro = this.libraries.get(owner)?.get(`${prefix}__${name}`);
        if (macro) return macro;
      }
    }
    return undefined;
  }
}
