import { RE2JS } from 're2js';
import { TemplateError } from '../../../src/project/jinja/error.js';
import { parseTemplate } from '../../../src/project/jinja/parse.js';
import { regexModule } from '../../../src/project/jinja/regex.js';
import { render, startRun } from '../../../src/project/jinja/render.js';

/** The files that templates may include, here and in the real Jinja2. */
export const LIBRARY: Record<string, string> = {
  'part.j2': '<{{ x }}>',
  'tools.j2': '{% set size = 3 %}{% macro twice(v) %}{{ v }}{{ v }}{% endmacro %}',
  'base.j2': '[{% block a %}A{% endblock %}|{% block b %}B{% endblock %}]',
};

export function mapped(source: string) {
  const re = regexModule(RE2JS);
  const host = {
    global: (name: string) => (name === 're' ? re : undefined),
    template: (path: string) => (Object.hasOwn(LIBRARY, path) ? parseTemplate(LIBRARY[path]!, path) : undefined),
  };
  return render(parseTemplate(source, 'test.sql'), startRun('test.sql', host));
}

/** The text, or the error. Anything but a `TemplateError` is thrown on. */
export function outcomeOf(source: string): string | TemplateError {
  try {
    return mapped(source).text;
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
}
