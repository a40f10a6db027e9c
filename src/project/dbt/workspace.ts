import type { FrontendSettings } from '../frontend.js';
import type { Template } from '../jinja/ast.js';
import { Allowance } from '../jinja/budget.js';
import { parseTemplate } from '../jinja/parse.js';
import type { Run } from '../jinja/run.js';
import type { Value } from '../jinja/values.js';
import type { readDbtModel } from '../python/dbt-model.js';
import { builtinMacros } from './builtins/index.js';
import type { Code } from './model.js';

/** What all the dbt projects of one tree share. */
export class Workspace {
  readonly allowance = new Allowance();
  readonly builtins = builtinMacros();
  private readonly templates = new Map<string, Map<string, Template>>();

  constructor(
    readonly settings: FrontendSettings,
    /** These are loaded only for a project that needs them. */
    readonly regex?: Value,
    readonly readPythonModel?: typeof readDbtModel,
  ) {}

  /** Text that a rendering made up is charged to that `run`. */
  templateOf({ text, file, line }: Code, run?: Run): Template {
    const place = `${line} ${file}`;
    const parsed = this.templates.get(place) ?? new Map<string, Template>();
    this.templates.set(place, parsed);
    const known = parsed.get(text);
    if (known) return known;
    run?.budget.step(text.length);
    const template = parseTemplate(text, file, line);
    parsed.set(text, template);
    return template;
  }
}
