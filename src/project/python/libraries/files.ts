import { folderOf, nameOf } from '../../files/paths.js';
import { frameValue } from '../frames/frame.js';
import { asText, joinTexts, known, spell, textOf } from '../run/text.js';
import {
  argument,
  type Call,
  frameOf,
  type Native,
  NONE,
  numberOf,
  type Site,
  type Text,
  unknown,
  type Value,
} from '../run/values.js';
import { normalisePath } from '../sources.js';
import { readFile, writeFile } from '../sql/places.js';
import type { Library } from './index.js';
import { framed } from './pandas.js';

export function joinPaths(parts: readonly Value[], at: number): Text {
  return {
    ...joinTexts(
      textOf('/', at),
      parts.map((part) => asText(part, at)),
    ),
    path: true,
  };
}

function parentOf(path: Value, at: number, levels = 1): Value {
  const text = known(path);
  if (text === undefined) return unknown('folder');
  return { ...textOf(normalisePath(text + '/..'.repeat(Math.min(levels, 20))), at), path: true };
}

/** The text of a SQL file of the project. Any other file's is unknown. */
export function contentOf(path: Value, { machine, scope, span }: Site): Value {
  const { file: script } = machine.ledger;
  const found = machine.environment.sources.sqlFile(spell(asText(path, 0)), [
    folderOf(scope.module.path),
    folderOf(script),
  ]);
  if (!found) return unknown('content', true);
  const pieces = found.text.split(/(?<=\n)/).map((text) => ({ text, at: span.start, file: found.file }));
  return { kind: 'text', pieces, verbatim: found.file };
}

export function pathAttribute(path: Text, name: string, { span }: Site): Value | undefined {
  const text = known(path);
  if (name === 'parent') return parentOf(path, span.start);
  if (name === 'parents')
    return { kind: 'native', index: (key) => parentOf(path, span.start, (numberOf(key) ?? 0) + 1) };
  if (text === undefined || (name !== 'name' && name !== 'stem')) return undefined;
  return textOf(name === 'name' ? nameOf(text) : nameOf(text).replace(/\.\w*$/, ''), span.start);
}

export function pathMethod(path: Text, name: string, call: Call): Value | undefined {
  if (/^(read|read_text|read_bytes)$/.test(name)) return contentOf(path, call);
  if (/^write(lines|_text|_bytes)?$/.test(name)) return saveTo(path, call.args[0], call);
  if (name === 'readlines') {
    const content = contentOf(path, call);
    return content.kind === 'text' ? call.machine.list([content]) : content;
  }
  if (name === 'joinpath') return joinPaths([path, ...call.args], call.span.start);
  if (name === 'with_name') return joinPaths([parentOf(path, call.span.start), ...call.args], call.span.start);
  return /^(resolve|absolute|expanduser|as_posix|open)$/.test(name) ? path : undefined;
}

/** An open file counts as its path. */
export const files: Library = (callee, call) => {
  const first = argument(call, 0, 'file', 'path', 'name') ?? NONE;
  const at = call.span.start;
  switch (callee.path.replace(/^(os\.path|posixpath|pathlib|io|codecs|gzip|pandas|importlib\.resources)\./, '')) {
    case 'open':
    case 'abspath':
    case 'realpath':
    case 'normpath':
    case 'expanduser':
    case 'ExcelWriter':
      return { ...asText(first, at), path: true };
    case 'Path':
    case 'PurePath':
    case 'join':
      return joinPaths(call.args, at);
    case 'files':
      return joinPaths([textOf(known(first)?.replaceAll('.', '/') ?? '.', at)], at);
    case 'read_text':
    case 'pkgutil.get_data':
      return contentOf(call.args[1] ?? NONE, call);
    case 'dirname':
      return parentOf(first, at);
    case 'StringIO':
    case 'BytesIO':
      return buffer(call);
    case 'csv.reader':
    case 'csv.DictReader':
      return first.kind === 'text' ? frameValue(readFile(first, call), 'rows') : undefined;
    case 'csv.writer':
    case 'csv.DictWriter':
      return { kind: 'native', method: (_, write) => saveTo(first, write.args[0], write) };
    case 'json.dump':
      return saveTo(call.args[1] ?? NONE, first, call);
    default:
      return callee.label === 'get_template' ? contentOf(first, call) : undefined;
  }
};

function saveTo(path: Value, data: Value | undefined, call: Call): Value {
  const frame = data && framed(data, call);
  if (frame && path.kind === 'native') path.store?.(NONE, frameValue(frame, 'rows'), call);
  else if (frame) writeFile(frame, path, call);
  return NONE;
}

/** A file in memory holds the frame that was written to it, until something uploads or copies it. */
function buffer({ args: [initial] }: Call): Native {
  let held = initial?.kind === 'frame' ? initial : undefined;
  return {
    kind: 'native',
    store: (_, value) => void (held = value.kind === 'frame' ? value : held),
    method: (name) => (/^(getvalue|read)$/.test(name) ? held : NONE),
    get row() {
      return frameOf(held);
    },
  };
}
