// Scores the router, with no model: `node bench/ask.mjs QUESTIONS.tsv PROJECT`, after a bundle.
// A line is `tool<TAB>expected ids separated by spaces<TAB>question`. The tool may be `a|b`, `ambiguous` or `none`.
// A question is right when its tool is, and each id is among the arguments. The second figure also accepts
// ids in the result, and among the candidates of a question that was asked back.
import fs from 'node:fs';
import { LineageAgent, Pipeline } from '../dist/index.js';

const [file, folder] = process.argv.slice(2);
if (!file || !folder) throw new Error('Usage: bench/ask.mjs QUESTIONS.tsv PROJECT');
const agent = new LineageAgent(await Pipeline.fromProject(folder));
const textsIn = (value) => (value && typeof value === 'object' ? Object.values(value).flatMap(textsIn) : [value]);
const lines = fs
  .readFileSync(file, 'utf8')
  .split(/\r?\n/)
  .filter((line) => line.trim() && !line.startsWith('#'));

const right = { tool: 0, arguments: 0, result: 0 };
for (const line of lines) {
  const [tools, ids, question] = line.split('\t');
  const answer = await agent.query(question);
  const names = [answer.tool ?? 'none', answer.tool?.replace(/^get_/, ''), answer.status];
  const toolFits = tools.split('|').some((tool) => names.includes(tool));
  const holds = (...values) => ids.split(' ').every((id) => id === '' || textsIn(values).includes(id));
  const isAsked = answer.status === 'ambiguous';
  const strict =
    toolFits && (isAsked ? tools.includes('ambiguous') && holds(answer.candidates) : holds(answer.arguments));
  const lenient = toolFits && holds(answer.arguments, answer.data, answer.candidates);
  right.tool += toolFits;
  right.arguments += strict;
  right.result += lenient;
  const got = `${answer.tool ?? 'none'} ${JSON.stringify(answer.arguments ?? answer.candidates ?? {})} ${answer.status}`;
  if (!strict) console.log(`${lenient ? 'near' : 'MISS'}  ${question}\n      wanted ${tools} ${ids}; got ${got}`);
}
const share = (count) => `${count}/${lines.length} (${((100 * count) / lines.length).toFixed(1)}%)`;
console.log(`Tool and arguments: ${share(right.arguments)}`);
console.log(`Tool, with the ids anywhere in the answer: ${share(right.result)}`);
console.log(`Tool alone: ${share(right.tool)}`);
