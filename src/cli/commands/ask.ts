import type { Command } from 'commander';
import { lineageDocument } from '../../api/analyse.js';
import { answerQuestion } from '../../api/ask/answer.js';
import { Lineage } from '../../api/ask/lineage.js';
import { logSafe } from '../../report/safe-text.js';
import { addAgentOptions, agentOptionsOf, type ModelFlags } from '../agent-options.js';
import { addOutputOptions, asJson, type OutputFlags, writeResult } from '../output.js';
import { addProjectOptions, analyseArguments, type ProjectFlags } from '../project.js';

interface Flags extends ProjectFlags, ModelFlags, OutputFlags<'text' | 'json'> {}

const NOT_ANSWERED = 2;

const EXAMPLES = `
Examples:
  lineage-guard ask "Where does revenue come from?"
  lineage-guard ask "can I drop the status column of raw orders" sql/ -f json
  lineage-guard ask "Write SQL for monthly revenue" --model-url http://localhost:11434/v1 --model llama3.2

Exit codes: 0 answered, 2 not answered (unclear, ambiguous or failed).`;

export function define(command: Command): void {
  command
    .description('Answer a plain question about the lineage. Only writing SQL takes a model.')
    .argument('<question>', 'in quotes; "help" lists what can be asked');
  addAgentOptions(addOutputOptions(addProjectOptions(command), ['text', 'json']))
    .addHelpText('after', EXAMPLES)
    .action(async (question: string, paths: string[], flags: Flags) => {
      const options = agentOptionsOf(paths, flags);
      const lineage = new Lineage(lineageDocument(await analyseArguments(paths, flags)));
      const answer = await answerQuestion(question, { ...options, lineage: async () => lineage });
      const chosen = answer.routedBy === 'model' ? `${options.model?.name} chose ${answer.tool}.\n` : '';
      writeResult(flags.format === 'json' ? asJson(answer) : `${logSafe(chosen + answer.message)}\n`, flags);
      if (answer.status !== 'answered') process.exitCode = NOT_ANSWERED;
    });
}
