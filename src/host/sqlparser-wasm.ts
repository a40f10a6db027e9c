/**
 * Calls the wasm build of sqlparser-rs. The package's own glue can start only one instance, and a trap
 * leaves an instance unusable; this glue starts another.
 */

interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly __wbindgen_externrefs: WebAssembly.Table;
  __wbindgen_start(): void;
  __wbindgen_malloc(size: number, align: number): number;
  __wbindgen_free(at: number, size: number, align: number): void;
  __externref_table_dealloc(index: number): void;
  parse_sql_with_options(
    ...args: [dialect: number, dialectLength: number, sql: number, sqlLength: number, options: object]
  ): [value: number, error: number, failed: number];
}

/** Its default of 50 is too few for generated SQL. The stack runs out first, which is a trap like any other. */
const OPTIONS = { recursionLimit: 1000 };

/** About what its tree takes for a skeleton. Pages that stay untouched cost nothing. */
const BYTES_PER_CHARACTER = 300;
const MOST_RESERVED_BYTES = 2 ** 29;

class Instance {
  private readonly wasm: Exports;
  private view = Buffer.alloc(0);

  constructor(module: WebAssembly.Module) {
    const functions = this.imports();
    const imports: Record<string, Record<string, WebAssembly.ImportValue>> = {};
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      const missing = (): never => {
        throw new Error(`sqlparser-rs called ${name}`);
      };
      const plain = name.replace(/^__wbg_(?:__wbindgen_)?|^__wbindgen_/, '').replace(/(?<!^cast)_[\da-f]{16}$/, '');
      // Several imports share a name and differ by their hash.
      (imports[from] ??= {})[name] = functions[name.slice('__wbg_'.length)] ?? functions[plain] ?? missing;
    }
    this.wasm = new WebAssembly.Instance(module, imports).exports as unknown as Exports;
    this.wasm.__wbindgen_start();
  }

  private bytes(): Buffer {
    if (this.view.byteLength === 0) this.view = Buffer.from(this.wasm.memory.buffer);
    return this.view;
  }

  private imports(): Record<string, WebAssembly.ImportValue> {
    const set = (target: Record<string, unknown>, key: string, value: unknown): void => void (target[key] = value);
    return {
      new_2e117a478906f062: () => ({}),
      new_36e147a8ced3c6e0: () => [],
      set,
      get_with_ref_key: (target: Record<string, unknown>, key: string) => target[key],
      in: (key: string, target: object) => key in target,
      is_object: (value: unknown) => typeof value === 'object' && value !== null,
      is_undefined: (value: unknown) => value === undefined,
      is_null: (value: unknown) => value === null,
      is_bigint: () => false,
      jsval_loose_eq: (one: unknown, other: unknown) => (one ?? null) === (other ?? null),
      isSafeInteger: Number.isSafeInteger,
      Number,
      cast_0000000000000001: (value: number) => value,
      cast_0000000000000003: (at: number, length: number) =>
        this.bytes().toString('latin1', at >>> 0, (at >>> 0) + length),
      fromCodePoint: String.fromCodePoint,
      init_externref_table: () => {
        const table = this.wasm.__wbindgen_externrefs;
        const first = table.grow(4);
        table.set(0, undefined);
        [undefined, null, true, false].forEach((value, index) => table.set(first + index, value));
      },
    };
  }

  private pass(text: string): [at: number, length: number] {
    const at = this.wasm.__wbindgen_malloc(text.length, 1) >>> 0;
    return [at, this.bytes().write(text, at, 'latin1')];
  }

  /** Its allocator grows the memory a page at a time, and V8 may collect garbage each time. So grow it once. */
  private reserve(sql: string): void {
    const size = Math.min(sql.length * BYTES_PER_CHARACTER, MOST_RESERVED_BYTES);
    if (size > this.wasm.memory.buffer.byteLength)
      this.wasm.__wbindgen_free(this.wasm.__wbindgen_malloc(size, 1), size, 1);
  }

  parse(sql: string): { value: unknown; failed: boolean } {
    this.reserve(sql);
    const [result, error, failed] = this.wasm.parse_sql_with_options(
      ...this.pass('generic'),
      ...this.pass(sql),
      OPTIONS,
    );
    const index = failed ? error : result;
    const value: unknown = this.wasm.__wbindgen_externrefs.get(index);
    this.wasm.__externref_table_dealloc(index);
    return { value, failed: failed !== 0 };
  }
}

/** Parses ASCII text. It throws the parser's own error value, or an `Error` after a trap. */
export function wasmParser(readBinary: () => Uint8Array<ArrayBuffer>): (sql: string) => unknown {
  let module: WebAssembly.Module | undefined;
  let idle: Instance | undefined;
  return (sql) => {
    const instance = idle ?? new Instance((module ??= new WebAssembly.Module(readBinary())));
    idle = undefined;
    const { value, failed } = instance.parse(sql);
    idle = instance;
    if (failed) throw value;
    return value;
  };
}
