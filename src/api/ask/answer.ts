import { ModelError } from '../../host/language-model.js';
import { handOver } from './hand-over.js';
import type { Answer } from './model.js';
import { type Route, routeQuestion } from './router/route.js';
import { runTool, TOOLS, whichOf } from './tools/registry.js';
import type { ToolContext } from './tools/tool.js';

const LONGEST_QUESTION = 20_000;

/** Routes a question by rules, or failing those by the model, and runs the tool. */
export async function answerQuestion(question: string, context: ToolContext): Promise<Answer> {
  if (question.length > LONGEST_QUESTION) return notUnderstood('That question is too long.');
  if (/^\W*(help|what can (you|i) (do|ask))?\W*$/i.test(question) && !/\p{L}/u.test(question.replace(/[a-z]/gi, ''))) {
    return notUnderstood('I answer questions about the lineage of this project.');
  }
  const lineage = await context.lineage();
  const ruled = routeQuestion(question, lineage);
  if (ruled) return { ...(await follow(ruled, context)), routedBy: 'rules' };
  if (!context.model) return notUnderstood('I did not understand that.');
  try {
    const chosen = await handOver(question, lineage, context.model, context);
    if (!chosen) return notUnderstood(`Neither the rules nor ${context.model.name} could place that.`);
    return { ...(await follow(chosen, context)), routedBy: 'model' };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return { ...notUnderstood(`The rules could not place that. ${error.message}`), status: 'failed' };
  }
}

async function follow({ tool, args, ambiguity }: Route, context: ToolContext): Promise<Answer> {
  if (args) return runTool(tool, args, context);
  if (ambiguity) return { ...whichOf(ambiguity), tool };
  const message = `Which table or column do you mean? Name it, as in: ${TOOLS[tool].example}`;
  return { status: 'ambiguous', tool, message, candidates: [] };
}

function notUnderstood(reason: string): Answer {
  const examples = Object.values(TOOLS).map(({ example }) => `  ${example}`);
  return { status: 'not-understood', message: [`${reason} You can ask, with your own names:`, ...examples].join('\n') };
}
