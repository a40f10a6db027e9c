import { mayAccessData } from './precheck.js';

/** A top-level statement or a method, as far as its words tell. */
export interface Definition {
  /** The names by which other code gets at it. A method's starts with a dot, as do the attributes among `words`. */
  readonly names: readonly string[];
  readonly words: ReadonlySet<string>;
  /** It makes a call that may read or write data. */
  readonly direct: boolean;
  /** It only gives an imported name another. */
  readonly alias?: boolean;
}

const STRING_OR_COMMENT =
  /#.*|(\b[rR]?[fF][rR]?)?(?:("""|''')(?:[^\\]|\\[^])*?(?:\2|$)|"(?:[^"\\\n]|\\[^])*"?|'(?:[^'\\\n]|\\[^])*'?)/g;
const IMPORT = /^[ \t]*(?:from +[\w.]+ +)?import +(?:\([^()]*\)|[^;\n]*)/gm;
const TOP_LEVEL = /^(?=[^\s)\]}])/m;
const METHOD = /^(?=[ \t]+(?:async +)?def )/m;
const DEFINED = /\b(?:def|class) +(\w+)/;
const ASSIGNED = /^[ \t]*(?=\S)(?:for +)?([\w, ()]{1,500})(?::[^=\n]{0,200})?(?:=(?!=)| in )|\bas +(\w+)/gm;
/** Python or Airflow calls these, given only the class. */
const CALLED_FOR_CLASS = /^(__\w+__|execute)$/;

/** These say nothing in a file of unrelated code, but count in one that has to do with data. */
const DATA_CALL = new RegExp(
  [
    String.raw`(?<!subprocess|\bre|sqlglot)\.(?:\w{0,40}(?:exec|query|sql)\w{0,40}|(?:run|fetch|copy_|to_|write_|scan_)\w{0,40})\s*\(`,
    String.raw`\.(?:read_(?!text|bytes)\w+|get_(?:records|first|df)|command|table|from_catalog|insert_df|put_object|add_all|bulk_\w+|writerows?)\s*\(`,
    String.raw`\.(?:read|write)(?:Stream)?[\s\\]*\.|\b(?:dlt|dp|csv|session)\.|\bjson\.dump\b`,
  ].join('|'),
);
const HOLDS_SQL =
  /\b(?:select\s[^]{0,2000}?\bfrom|insert\s+into|merge\s+into|create\s+(?:or|table|view|temp\w*)|update\s+\S+\s+set)\s/i;
const WRAPPER_CALL = /\b(?:\w{0,40}(?:exec|query|sql)\w{0,40}|(?:run|fetch|read)\w{0,40})\s*\(/i;
const GIVEN_CONSTANT =
  /(?:exec|query|sql|run|fetch|read)\w{0,40}\(\s{0,80}(?:\w{1,40}[.=])?(?:[A-Z][A-Z_\d]+|sql|query)\b/;

/** Blanks comments and strings at the same length. The fields of an f-string stay, since they are code. */
function codeOf(text: string): string {
  return text.replace(STRING_OR_COMMENT, (found, formatted?: string) =>
    formatted
      ? found.replace(/(\{[^{}\n]*\})|[^{]+/g, (part, field?: string) => field ?? ' '.repeat(part.length))
      : ' '.repeat(found.length),
  );
}

/** Comments and docstrings do not count. */
export function holdsSql(text: string): boolean {
  return HOLDS_SQL.test(text) && HOLDS_SQL.test(text.replace(/^[ \t]*#.*|:\n\s*"""[^]*?"""/gm, ''));
}

/** The attributes in some code, and the names that may be a module's: a local variable is no other module's function. */
function wordsIn(code: string, isGlobal: (name: string) => boolean): Set<string> {
  const words = new Set<string>();
  for (const [chain] of code.matchAll(/\.?\w+(?:\.\w+)*/g)) {
    const [root = '', ...attributes] = chain.split('.');
    const isQualified = root !== '' && isGlobal(root);
    if (isQualified) words.add(root);
    for (const name of attributes) {
      words.add(`.${name}`);
      if (isQualified) words.add(name);
    }
  }
  return words;
}

/** What a stretch of Python does by itself, and the names that it uses. */
export function describe(
  text: string,
  code = codeOf(text),
  isGlobal: (name: string) => boolean = () => true,
): Pick<Definition, 'words' | 'direct'> {
  const body = code.replace(IMPORT, '').replace(DEFINED, '');
  const givenSql = (): boolean => WRAPPER_CALL.test(body) && (GIVEN_CONSTANT.test(body) || holdsSql(text));
  return { words: wordsIn(body, isGlobal), direct: mayAccessData(body) || DATA_CALL.test(body) || givenSql() };
}

/** Splits a module into its definitions without parsing it. */
export function outline(text: string): Definition[] {
  const code = codeOf(text);
  const definitions: Definition[] = [];
  const imports = code.match(IMPORT) ?? [];
  for (const statement of imports)
    for (const [, name = '', alias = ''] of statement.matchAll(/\b(\w+) +as +(\w+)/g))
      definitions.push({ names: [alias], words: new Set([name]), direct: false, alias: true });

  const parts: { readonly part: string; readonly names: readonly string[] }[] = [];
  const add = (part: string, names: readonly string[]): void => void parts.push({ part, names });
  let decorators = '';
  for (const statement of code.split(TOP_LEVEL)) {
    if (statement.startsWith('@')) {
      decorators += statement;
      continue;
    }
    const name = /^(?:async +)?(?:def|class) +(\w+)/.exec(statement)?.[1];
    const [head = '', ...methods] = statement.startsWith('class ') ? statement.split(METHOD) : [statement];
    add(decorators + head, name === undefined ? boundIn(head) : [name]);
    decorators = '';
    for (const method of methods) {
      const own = DEFINED.exec(method)?.[1] ?? '';
      add(method, [CALLED_FOR_CLASS.test(own) ? (name ?? own) : `.${own}`]);
    }
  }
  const globals = new Set([...(imports.join(' ').match(/[\w*]+/g) ?? []), ...parts.flatMap(({ names }) => names)]);
  const isGlobal = (name: string): boolean => globals.has(name) || globals.has('*');
  let at = 0;
  for (const { part, names } of parts) {
    definitions.push({ names, ...describe(text.slice(at, at + part.length), part, isGlobal) });
    at += part.length;
  }
  return definitions;
}

function boundIn(statement: string): string[] {
  return [...statement.matchAll(ASSIGNED)]
    .flatMap(([, targets, alias]) => (targets ?? alias)?.match(/\w+/g) ?? [])
    .concat(Array.from(statement.matchAll(new RegExp(DEFINED, 'g')), ([, name = '']) => name));
}
