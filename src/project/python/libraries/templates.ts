import { ensure } from '../../../graph/collections.js';
import { folderOf } from '../../files/paths.js';
import type { Template } from '../../jinja/ast.js';
import { TemplateError } from '../../jinja/error.js';
import type { MappedText } from '../../jinja/output.js';
import { parseTemplate } from '../../jinja/parse.js';
import { explore, render, startRun } from '../../jinja/render.js';
import { PLACEHOLDER, type Run } from '../../jinja/run.js';
import { Unknown } from '../../jinja/unknown.js';
import { Dict, fromData, type Value as TemplateValue } from '../../jinja/values.js';
import { PlainHost } from '../../templates/render.js';
import { distinct } from '../run/choices.js';
import { isLiteral, joinPieces, spell } from '../run/text.js';
import { type Hole, type Literal, type Piece, type Site, type Text, unknown, type Value } from '../run/values.js';

/** Stands in a template for text that the script does not know. */
const HOLE = /zq1hole(\d+)qz/i;
const DEEPEST_VALUE = 6;
const FILE = 'template';

/** Renders Jinja in every way that its unknown conditions allow. What cannot be rendered is unknown. */
export function renderTemplate(text: Text, names: ReadonlyMap<string, Value>, site: Site): Value {
  if (!/\{[{%#]/.test(spell(text, () => ''))) return text;
  const { machine, scope } = site;
  const holes: Hole[] = [];
  const numbers = new Map<Hole, number>();
  const written = (value: Text): string =>
    spell(value, (hole) => `zq1hole${ensure(numbers, hole, () => holes.push(hole) - 1)}qz`);
  const source = written(text);
  const folders = [folderOf(scope.module.path), folderOf(machine.ledger.file)];
  const texts = new Map<string, string>();
  const find = (path: string): string | undefined => {
    const found = machine.environment.sources.sqlFile(path, folders);
    if (found) texts.set(found.file, found.text);
    return found?.file;
  };
  const templates = new Map<string, Template>();
  const origins = lineOrigins(text);
  try {
    const template = parseTemplate(source, FILE);
    const { outcomes, incomplete } = explore((assumed) => {
      const variables = fromData(machine.environment.variables) as Dict;
      for (const [name, value] of names) {
        if (value.kind !== 'unknown' || variables.get(name) === undefined)
          variables.set(name, forTemplate(value, name, written));
      }
      const run = startRun(FILE, new PlainHost(variables, templates, { find, texts }), machine.allowance, assumed);
      const rendered = render(template, run);
      machine.step(rendered.text.length >> 6);
      return { run, outcome: asText(rendered, run, holes, origins) };
    });
    const options = distinct([...outcomes, ...(incomplete ? [unknown('template')] : [])]);
    return options.length > 1 ? { kind: 'choice', options } : (options[0] ?? text);
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    return unknown('template');
  }
}

/** The piece that each line of the text starts in. */
function lineOrigins({ pieces }: Text): Literal[] {
  const origins: Literal[] = [];
  let line = 0;
  for (const piece of pieces.filter(isLiteral)) {
    const lines = piece.text.split('\n');
    lines.forEach((part, index) => {
      if (index > 0) line++;
      if (part !== '' || index < lines.length - 1) origins[line] ??= piece;
    });
  }
  return origins;
}

function forTemplate(value: Value, label: string, written: (text: Text) => string, depth = 0): TemplateValue {
  const inner = (part: Value, name: string): TemplateValue => forTemplate(part, name, written, depth + 1);
  const isSure = depth < DEEPEST_VALUE && !('inexact' in value && value.inexact);
  if (value.kind === 'text') return written(value);
  if (value.kind === 'constant')
    return typeof value.value === 'number' && Number.isInteger(value.value) ? BigInt(value.value) : value.value;
  if (value.kind === 'list' && isSure) return value.items.value.map((item) => inner(item, label));
  if (value.kind === 'dict' && depth < DEEPEST_VALUE) {
    const entries = new OpenDict(label);
    for (const [key, item] of value.entries.value) entries.known.set(key, inner(item, key));
    return isSure && label !== 'params' ? new Dict(entries.known) : entries;
  }
  return new Unknown({ kind: 'runtime', name: label, line: 1 });
}

/** A dictionary with more keys than are known, as Airflow's `params` has those of the DAG. */
class OpenDict extends Unknown {
  readonly known = new Map<string, TemplateValue>();

  constructor(name: string) {
    super({ kind: 'runtime', name, line: 1 });
  }

  override attribute(name: string): TemplateValue {
    return this.known.has(name) ? (this.known.get(name) ?? null) : super.attribute(name);
  }

  override item(key: TemplateValue, run: Run): TemplateValue {
    return typeof key === 'string' ? this.attribute(key) : super.item(key, run);
  }
}

function asText(rendered: MappedText, run: Run, holes: readonly Hole[], origins: readonly Literal[]): Text {
  let offset = 0;
  const pieces = rendered.text.split(/(?<=\n)/).flatMap((line) => {
    const origin = origins[rendered.lineAt(offset) - 1] ?? origins[0];
    offset += line.length;
    return line.split(HOLE).flatMap((part, index): Piece[] => {
      if (index % 2 === 1) return [holes[Number(part)] ?? { label: 'value' }];
      return part
        .split(PLACEHOLDER)
        .map((text, at) => (at % 2 === 1 ? holeFor(run.unknowns[Number(text)]) : { at: 0, ...origin, text }));
    });
  });
  return joinPieces(pieces);
}

/** A macro that is not in the repository may make anything of the columns in its arguments. */
function holeFor(value: Unknown | undefined): Hole {
  if (!value) return { label: 'value' };
  const label = /\w+(?=\W*$)/.exec(value.label.replace(/[(|].*/, ''))?.[0] ?? 'value';
  return { label: value.origin.kind === 'macro' && !value.label.startsWith('macros.') ? `${label}_expression` : label };
}
