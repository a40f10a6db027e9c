import picocolors from 'picocolors';
import type { Plan, Statement } from '../../run/model.js';
import { logSafe, visible } from '../safe-text.js';
import { count, figure } from '../words.js';

const MARKS = {
  succeeded: ['ok', 'green'],
  failed: ['failed', 'red'],
  skipped: ['skipped', 'yellow'],
  'rolled-back': ['undone', 'yellow'],
  cancelled: ['stopped', 'yellow'],
} as const;

interface Outcome extends Statement {
  readonly status: keyof typeof MARKS;
  readonly elapsedMs: number;
  readonly error?: string;
  readonly cause?: string;
}

const placeOf = ({ file, line }: Statement): string => visible(`${file}:${line}`);
const duration = (ms: number): string => (ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`);
const indented = (text: string): string => logSafe(text).replace(/^/gm, '    ');

export function progressLine(outcome: Outcome, done: number, total: number, colour: boolean): string {
  const paint = picocolors.createColors(colour);
  const [word, tint] = MARKS[outcome.status];
  const position = `${String(done).padStart(String(total).length)}/${total}`;
  const detail = placeOf(outcome) + (outcome.elapsedMs > 0 ? `, ${duration(outcome.elapsedMs)}` : '');
  return `${paint.dim(position)} ${paint[tint](word.padEnd(7))} ${visible(outcome.summary)} ${paint.dim(`(${detail})`)}\n`;
}

/** Each failure with its message, and then the counts. */
export function runSummary(outcomes: readonly Outcome[], elapsedMs: number, database: string): string {
  const failures = outcomes
    .filter(({ status }) => status === 'failed')
    .map((each) => `${placeOf(each)}: ${visible(each.summary)} failed:\n${indented(each.error ?? '')}\n\n`);
  const counts = Object.keys(MARKS).flatMap((status) => {
    const { length } = outcomes.filter((outcome) => outcome.status === status);
    return length > 0 ? [`${figure(length)} ${status.replace('-', ' ')}`] : [];
  });
  const total = count(outcomes.length, 'statement');
  return `${failures.join('')}${total} on ${visible(database)} in ${duration(elapsedMs)}: ${counts.join(', ')}.\n`;
}

/** The steps in an order in which one worker could run them, each with its SQL and what it waits for. */
export function planText({ steps }: Plan): string {
  const numbers = new Map(steps.map((step, index) => [step, index + 1]));
  const blocks = steps.map((step) => {
    const needs = step.needs.map((need) => numbers.get(need) ?? 0).sort((a, b) => a - b);
    const facts = [
      placeOf(step.statements[0]),
      ...(needs.length > 0 ? [`after ${needs.join(', ')}`] : []),
      ...(step.session === undefined ? [] : ["on its file's own connection"]),
    ];
    const sql = [...step.settings, ...step.statements].map((statement) => `${logSafe(statement.sql)};\n`);
    return `-- ${numbers.get(step)}. ${facts.join('; ')}\n${sql.join('')}`;
  });
  return blocks.join('\n');
}
