import type { Issue } from '../../graph/model.js';
import type { CatalogSoFar, Production } from '../../graph/unit.js';
import type { TableName } from '../../sql/tree.js';
import type { MappedText } from '../jinja/output.js';
import { render } from '../jinja/render.js';
import type { Run } from '../jinja/run.js';
import { fillPlaceholders } from '../templates/placeholders.js';
import { allRenderings } from '../templates/renderings.js';
import type { Renderings } from '../templates/renderings.js';
import type { Build } from './build.js';
import type { Presumed } from './columns.js';
import { HOOK_KEYS, hookText } from './config.js';
import { Context } from './context.js';
import type { Subject, Tables } from './context.js';
import { listOf } from './data.js';
import { fallbackScript } from './fallback.js';
import type { Code, Reference } from './model.js';
import { asSnapshot } from './snapshot.js';
import { surroundingsOf } from './surroundings.js';

export interface Compilation extends Subject {
  readonly tables: Tables;
  readonly catalog: CatalogSoFar;
}

/** Some SQL of one rendering. A query has the table that it builds. */
interface Piece {
  readonly sql: MappedText;
  readonly result?: TableName;
}

const MOST_PASSES = 3;
const MOVES_DATA = /\b(?:create|insert|update|merge|copy|unload|export|into|execute|call|alter)\b/i;

const onLine = (text: string, line: number): MappedText => ({ text, lineAt: () => line });

/** The SQL of a model, snapshot, test or analysis. */
export function compileQuery(code: Code, result: TableName, build: Build, subject: Compilation): Production {
  return compile(code, build, subject, result, (_, run) => {
    const sql = render(build.workspace.templateOf(code), run);
    return [{ sql: subject.node?.kind === 'snapshot' ? asSnapshot(sql, subject.settings ?? {}) : sql, result }];
  });
}

/** A hook that stands in YAML. Its lines there depend on how the text is folded, so all of it is put on the first. */
export function compileHook(code: Code, build: Build, subject: Compilation): Production {
  return compile(code, build, subject, undefined, (context, run) => {
    run.line = code.line;
    return [{ sql: onLine(context.renderText(code.text, run), code.line) }];
  });
}

/** The hooks in a node's own `config()`. dbt collects them before it executes, and renders them again to run them. */
export function compileOwnHooks(code: Code, build: Build, subject: Compilation): Production {
  const hooks: string[] = [];
  const written = (): Code => ({ ...code, text: hooks.join(';\n') });
  return compile(written, build, subject, undefined, (context, run) => {
    context.execute = false;
    render(build.workspace.templateOf(code), run);
    context.execute = true;
    context.references.length = 0;
    const found = context.configured.flatMap(({ settings, line }) =>
      HOOK_KEYS.flatMap((key) => listOf(settings[key])).map((hook) => ({ text: hookText(hook), line })),
    );
    for (const { text } of found) if (!hooks.includes(text)) hooks.push(text);
    return found.map(({ text, line }) => {
      run.line = line;
      return { sql: onLine(context.renderText(text, run), line) };
    });
  });
}

function compile(
  written: Code | (() => Code),
  build: Build,
  subject: Compilation,
  result: TableName | undefined,
  piecesOf: (context: Context, run: Run) => readonly Piece[],
): Production {
  const codeOf = (): Code => (typeof written === 'function' ? written() : written);
  const { file } = codeOf();
  const presumed: Presumed = new Map();
  let contexts: Context[];
  let renderings: Renderings;
  let passes = 0;
  do {
    const started: Context[] = (contexts = []);
    renderings = allRenderings(
      (assumed) => {
        const context = new Context(build, { ...subject, presumed });
        started.push(context);
        return context.start(file, assumed);
      },
      (run) => {
        const context = run.host as Context;
        const pieces = piecesOf(context, run);
        const asked = context.queries
          .filter(({ text }) => MOVES_DATA.test(text))
          .map(({ text, line }): Piece => ({ sql: onLine(text, line) }));
        return [...pieces, ...asked].map(({ sql, result: builds }) => {
          const { script, used } = fillPlaceholders(
            sql,
            run,
            surroundingsOf(context, subject.tables, run, builds !== undefined),
          );
          return { script: { ...script, result: builds }, used };
        });
      },
    );
  } while (++passes < MOST_PASSES && contexts.some(({ lookups }) => lookups.learned));

  const { scripts, failed, pastLimit } = renderings;
  const references = contexts.flatMap((context) => context.references);
  // Other renderings may take branches that this project never does.
  const missing = (contexts[0]?.references ?? []).filter(({ table }) => !table);
  const issues = [
    ...renderings.issues,
    ...missing.map(({ reference, line }) => missingIssue(reference, build, file, line)),
  ];
  if (!failed) return { scripts, issues };
  const unread = fallbackScript(
    codeOf(),
    build,
    subject,
    references.map(({ reference }) => reference),
    { result, pastLimit },
  );
  return { scripts: [...scripts, { ...unread, alternative: scripts.length > 0 }], issues };
}

function missingIssue(reference: Reference, build: Build, file: string, line: number): Issue {
  const place = { code: 'unknown-ref', file, line };
  if (reference.kind === 'source') {
    const subject = `${reference.source}.${reference.name}`;
    return {
      ...place,
      subject,
      severity: 'warning',
      message: `No YAML file of the project declares the source ${subject}.`,
    };
  }
  const subject = reference.version === undefined ? reference.name : `${reference.name}.v${reference.version}`;
  if (build.disabled.has(reference.name))
    return { ...place, subject, severity: 'error', message: `The model ${subject} is disabled.` };
  const message = `The project has no model, seed or snapshot ${subject}. If a package brings it, its columns are unknown here.`;
  return { ...place, subject, severity: 'warning', message };
}
