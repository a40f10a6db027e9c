import type { Usage } from '../../project/python/usage-model.js';
import { code, joined } from '../blocks.js';
import type { Block, ListItem } from '../blocks.js';
import { printTerminal } from '../print-terminal.js';
import { count } from '../words.js';

type Uses = readonly { readonly table: string; readonly columns: readonly string[]; readonly line: number }[];

interface Script extends Usage {
  readonly file: string;
  readonly reads: Uses;
  readonly writes: Uses;
}

export function scriptsText(scripts: readonly Script[], colour: boolean): string {
  const text = `${scripts.length === 0 ? 'No Python script accesses' : count(scripts.length, 'Python script accesses', 'Python scripts access')} data`;
  return printTerminal([{ kind: 'verdict', tone: 'plain', text }, ...scripts.flatMap(scriptBlocks)], colour);
}

function scriptBlocks(script: Script): Block[] {
  const tables = (verb: string, uses: Uses): ListItem[] =>
    uses.map(({ table, columns, line }) => ({
      text: [`${verb} `, code(table), ` (line ${line})`],
      notes: columns.length > 0 ? [columns.join(', ')] : [],
    }));
  const names = (title: string, found: Usage['externalCalls']): ListItem[] => {
    const listed = found.map(({ name, line, column }) => [code(name), ` (${line}:${column})`]);
    return found.length > 0 ? [{ text: [`${title}: `, joined(listed, ', ')] }] : [];
  };
  const items = [
    ...tables('reads', script.reads),
    ...tables('writes', script.writes),
    ...names('external calls', script.externalCalls),
    ...names('unused imports', script.unusedImports),
    ...names('unused variables', script.unusedVariables),
  ];
  return [
    { kind: 'heading', text: script.file },
    { kind: 'list', items },
  ];
}
