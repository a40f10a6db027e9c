interface Line {
  readonly text: string;
  readonly number: number;
}

/** The file is no notebook that can be read; the message says why. */
export class BadNotebook extends Error {}

const isJupyter = (path: string): boolean => path.toLowerCase().endsWith('.ipynb');

export const isNotebook = (path: string, content: string): boolean =>
  isJupyter(path) || content.startsWith('# Databricks notebook source');

/** The Python in a script or notebook. For a notebook, `lines` gives the line in the file of each line of it. */
export function pythonOf(path: string, content: string): { text: string; lines?: number[] } {
  if (!isNotebook(path, content)) return { text: `${content}\n` };
  const cells = isJupyter(path) ? jupyterCells(content) : databricksCells(content);
  const lines = cells.flatMap(withoutMagic);
  return { text: lines.map(({ text }) => `${text}\n`).join(''), lines: lines.map(({ number }) => number) };
}

function jupyterCells(content: string): Line[][] {
  let cells: unknown;
  try {
    ({ cells } = JSON.parse(content) as { cells?: unknown });
  } catch {
    throw new BadNotebook('it is not valid JSON');
  }
  if (!Array.isArray(cells)) throw new BadNotebook('it has no list of cells');
  const fileLines = content.split('\n');
  const sourceLines = fileLines.flatMap((line, index) => (/^\s*"source": /.test(line) ? index + 1 : []));
  return (cells as ({ cell_type?: unknown; source?: unknown } | null)[]).map((cell, index) => {
    if (cell?.cell_type !== 'code') return [];
    const start = sourceLines[index] ?? 1;
    const onePerLine = fileLines[start - 1]?.trimEnd().endsWith('[');
    return [cell.source]
      .flat()
      .join('')
      .split(/\r?\n/)
      .map((text, offset) => ({ text, number: onePerLine ? start + 1 + offset : start }));
  });
}

function databricksCells(content: string): Line[][] {
  const cells: Line[][] = [[]];
  content.split('\n').forEach((text, index) => {
    if (text.startsWith('# COMMAND ---')) cells.push([]);
    else if (!/^# (DBTITLE|Databricks notebook)/.test(text))
      cells.at(-1)?.push({ text: text.replace(/^# MAGIC ?/, ''), number: index + 1 });
  });
  return cells;
}

const asSqlCall = (sql: string, target = '_sqldf'): string => `${target} = notebook.sql(${JSON.stringify(sql)})`;

/** SQL cells become calls, `%run` an import, and other magic and shell lines nothing. */
function withoutMagic(cell: readonly Line[]): Line[] {
  const start = cell.findIndex(({ text }) => text.trim() !== '');
  const [head, ...body] = cell.slice(start);
  const [, signs, magic, rest = ''] = /^\s*(%%?)(\w[\w-]*)(.*)/.exec(head?.text ?? '') ?? [];
  if (head && (magic === 'sql' || magic === 'bigquery') && (signs === '%%' || rest.trim() === '')) {
    const target = /^\s*([a-z_]\w*)(\s*<<|\s*$|\s+-)/i.exec(rest)?.[1] ?? '_sqldf';
    const lines = body.map((line) => ({ ...line, text: JSON.stringify(`${line.text}\n`) }));
    const call = magic === 'sql' ? 'notebook.sql' : 'pandas.read_gbq';
    return [{ ...head, text: `${target} = ${call}(""` }, ...lines, { ...head, text: ')' }];
  }
  if (
    /^(md|md-sandbox|sh|scala|r|fs)$/.test(magic ?? '') ||
    (signs === '%%' && !/^(time|timeit|capture|pyspark|spark)$/.test(magic ?? ''))
  )
    return [];
  return cell.map((line) => {
    const [, indent, target, name, argument = ''] =
      /^(\s*)(?:(\w+) *= *)?(?:!(?!=)|%%?(?=[a-z]{2}))(\w*)(.*)/i.exec(line.text) ?? [];
    if (indent === undefined) return line;
    const module = argument
      .trim()
      .replace(/^["']|["']$|\.(py|ipynb)$/g, '')
      .replaceAll('../', '\0')
      .replace(/^\.\//, '')
      .replaceAll('/', '.')
      .replaceAll('\0', '.');
    if (name === 'run' && /^[\w.]+$/.test(module)) return { ...line, text: `${indent}from .${module} import *` };
    return { ...line, text: indent + (name === 'sql' ? asSqlCall(argument.trim(), target) : 'pass') };
  });
}
