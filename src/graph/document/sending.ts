import { DIALECTS } from '../../sql/dialects/index.js';
import { scan } from '../../sql/tokens/scanner.js';
import type { Span } from '../../sql/tree.js';
import { groupBy } from '../collections.js';
import type { DocumentStatement } from '../document-model.js';
import type { Graph, GraphStatement } from '../model.js';

type Sending = Pick<DocumentStatement, 'sent' | 'obstacle'>;

/** The psql commands that decide what is sent, or where. */
const STEERING = /^[ \t]*(\\(?:if|c|connect))\b|(\\(?:gexec|gset))[ \t\w]*$/m;
const OPENERS = /\b(?:prepare|if|while|loop|for|repeat|case)\b/i;

const outerSpan = ({ within, span }: GraphStatement): Span => within ?? span;

/** What a runner must know of the text around each statement, where its own `sql` does not tell. */
export function sendingOf(graph: Graph): Map<GraphStatement, Sending> {
  const found = new Map<GraphStatement, Sending>();
  const files = new Set<string>();
  for (const [{ text }, statements] of groupBy(graph.statements, ({ script }) => script)) {
    const inOrder = statements.toSorted((a, b) => outerSpan(a).start - outerSpan(b).start);
    let sentUpTo = 0;
    for (const statement of inOrder) {
      const { start, end } = outerSpan(statement);
      found.set(statement, start < sentUpTo ? { sent: '' } : afterGap(statement, sentUpTo, graph));
      sentUpTo = Math.max(sentUpTo, end);
    }
    const [first] = inOrder as [GraphStatement];
    const steering = STEERING.exec(text)?.slice(1).find(Boolean);
    if (steering) found.set(first, { ...found.get(first), obstacle: steering });
    if (files.has(first.file)) found.set(first, { ...found.get(first), obstacle: 'alternative' });
    files.add(first.file);
  }
  return found;
}

/** The reader steps over `PREPARE name AS`, `IF … THEN` and the backslash of `\copy`. */
function afterGap(statement: GraphStatement, from: number, { dialect }: Graph): Sending {
  const { text } = statement.script;
  const { start, end } = outerSpan(statement);
  const gap = text.slice(from, start);
  if (gap.endsWith('\\')) return { obstacle: '\\copy' };
  const tokens = OPENERS.test(gap) ? scan(gap, DIALECTS[dialect].syntax, from).tokens : [];
  const opener = tokens.find(({ kind }) => kind !== 'terminator');
  if (opener?.key === 'prepare') return { sent: text.slice(opener.start, end) };
  if (opener && OPENERS.test(opener.key)) return { obstacle: 'control-flow' };
  return statement.within ? { sent: text.slice(start, end) } : {};
}
