import { ModelError } from '../../host/language-model.js';
import { handOver } from './hand-over.js';
import type { Answer } from './model.js';
import { type Route, routeQuestion } from './router/route.js';
import { runTool, TOOLS, whichOf } from './tools/registry.js';
import type { ToolContext } from './tools/tool.js';

const LONGEST_QUESTION = 20_000;
const ASKS_FOR_HELP = /^\s*(help|what (can|do) (you|i) (do|ask|answer)( you)?)?[?!.]*$/i;

/** Routes a question by rules, or failing those by the model, and runs the tool. */
export async function answerQuestion(question: string, context: ToolContext): Promise<Answer> {
  if (question.length > LONGEST_QUESTION) return notUnderstood('That question is too long.');
  if (ASKS_FOR_HELP.test(question)) return notUnderstood('I answer questions about the lineage of this project.');
  const lineage = await context.lineage();
  const { model } = context;
  const ruled = routeQuestion(question, lineage);
  let reason = 'I did not understand that.';
  if (model && (!ruled || ruled.isGuess)) {
    try {
      const chosen = await handOver(question, lineage, model, context);
      if (chosen) return { ...(await follow(chosen, context)), routedBy: 'model' };
      reason = `Neither the rules nor ${model.name} could place that.`;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      return { status: 'failed', message: `The rules could not place that, and the model failed. ${error.message}` };
    }
  }
  if (!ruled) return notUnderstood(reason);
  const answer = await follow(ruled, context);
  const isUnsure = ruled.isGuess && answer.status === 'answered';
  const remark = isUnsure ? '\nThis is a guess at what you meant. Ask "help" to see what I can answer.' : '';
  return { ...answer, message: answer.message + remark, routedBy: 'rules' };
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
