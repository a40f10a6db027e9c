import { TemplateError } from '../jinja/error.js';
import { Macro } from '../jinja/execute.js';
import { parseTemplate } from '../jinja/parse.js';
import { Scope } from '../jinja/scope.js';
import type { Block } from './blocks.js';

/** The macros of one package. Each is parsed when it is first called, so a fault costs only its callers. */
export class MacroLibrary {
  private readonly blocks = new Map<string, Block>();
  private readonly parsed = new Map<string, Macro | TemplateError>();

  constructor(blocks: Iterable<Block>) {
    for (const block of blocks) if (block.kind === 'macro') this.blocks.set(block.name, block);
  }

  names(): Iterable<string> {
    return this.blocks.keys();
  }

  sourceOf(name: string): string | undefined {
    return this.blocks.get(name)?.whole;
  }

  get(name: string): Macro | undefined {
    const block = this.blocks.get(name);
    if (!block) return undefined;
    const macro = this.parsed.get(name) ?? parse(block);
    this.parsed.set(name, macro);
    if (macro instanceof TemplateError) throw macro;
    return macro;
  }
}

function parse({ whole, file, line }: Block): Macro | TemplateError {
  try {
    const [statement] = parseTemplate(whole, file, line).body;
    if (statement?.kind === 'macro') return new Macro(statement.macro, new Scope(file));
    return new TemplateError('a macro is malformed', 'syntax', { file, line });
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
}
