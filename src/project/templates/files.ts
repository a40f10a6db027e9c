import type { Production } from '../../graph/unit.js';
import type { ProjectFiles } from '../frontend.js';
import { Allowance } from '../jinja/budget.js';
import { Includes } from './includes.js';
import { renderSqlTemplate } from './render.js';
import type { SqlTemplateOptions } from './render.js';

const WRITES = /\b(?:create|insert|update|merge|copy|unload|export|into)\b/i;

/** Readies a project's templated SQL files. The result renders one of them, and gives nothing for any other file. */
export async function sqlTemplates(
  files: ProjectFiles,
  templates: ReadonlyMap<string, string>,
): Promise<(options: SqlTemplateOptions) => Production | undefined> {
  const includes = await Includes.of(files, templates);
  const allowance = new Allowance();
  return (options) => {
    // A fragment is analysed where it is included. One that writes may also run on its own.
    const fragment = includes.texts.get(options.file);
    if (fragment !== undefined && !WRITES.test(fragment)) return { scripts: [] };
    const source = templates.get(options.file);
    return source === undefined ? undefined : renderSqlTemplate(source, { ...options, includes, allowance });
  };
}
