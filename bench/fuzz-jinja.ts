// Throws made-up templates at the Jinja engine.
//
//   npx esbuild bench/fuzz-jinja.ts --bundle --platform=node --format=esm --packages=external --outfile=.cache/fuzz-jinja.mjs
//   node .cache/fuzz-jinja.mjs [SECONDS] [SEED] [PYTHON_WITH_JINJA2]
//
// It reports any crash, any slow rendering and, given a Python, any text that differs from Jinja2's.
import { DIALECTS } from '../src/sql/dialects/index.js';
import { renderSqlTemplate } from '../src/project/templates/render.js';
import { CASES } from '../test/support/jinja/cases.js';
import { realOutcomes } from '../test/support/jinja/real.js';
import { outcomeOf } from '../test/support/jinja/render.js';

const [seconds = '60', seed = '1', python] = process.argv.slice(2);
const SLOW_CPU_MS = 3000;
let state = Number(seed);
const below = (count: number) =>
  Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);
const pick = <T>(items: readonly T[]) => items[below(items.length)]!;

/** A capital letter stands for another rule: Number, String, List, Dict, any Value, Body. */
const GRAMMAR: Record<string, string[]> = {
  N: [
    '0',
    '1',
    '2',
    '3',
    '-1',
    '2.5',
    '0.1',
    'true',
    '(N + N)',
    '(N - N)',
    '(N * N)',
    '(N / N)',
    '(N // N)',
    '(N % N)',
    '(V|length)',
    '(V|int)',
    '(V|float)',
    '(N|round)',
    '(N|round(1))',
    '(N|abs)',
    'S.find(S)',
    'S.rfind(S, N)',
    'S.count(S)',
    'L.count(V)',
    '(L|sum)',
  ],
  S: [
    "''",
    "'a'",
    "'a b'",
    "' x,y '",
    '"it\'s"',
    "'12'",
    "'é😀'",
    "'a\\nb'",
    's',
    '(V ~ V)',
    '(S + S)',
    '(S * N)',
    'S[N:N]',
    'S[::N]',
    'S.upper()',
    'S.title()',
    'S.strip(S)',
    'S.replace(S, S)',
    'S.replace(S, S, N)',
    'S.join(L)',
    'S.zfill(N)',
    'S.center(N + 5)',
    '(V|string)',
    '(V|trim)',
    '(V|title)',
    '(V|capitalize)',
    '(L|join(S))',
    '(S|indent(N))',
    "('%s' % V)",
    "('%5.1f|%d' % (N, N))",
    "'{}{:>4}'.format(V, S)",
    'm(V)',
    'm(V, b=V)',
  ],
  L: [
    '[]',
    '[V]',
    '[V, V]',
    '[N, N, N]',
    '[S, S]',
    '(V, V)',
    'l',
    '(L + L)',
    '(L * N)',
    'L[N:]',
    'L[N:N:N]',
    'S.split()',
    'S.split(S)',
    'S.rsplit(S, N)',
    'S.partition(S)',
    '(V|list)',
    '(range(N, N, N)|list)',
    '(L|sort)',
    '(L|sort(reverse=true))',
    '(L|unique|list)',
    '(L|select|list)',
    "(L|reject('in', L)|list)",
    "(L|map('string')|list)",
    '(L|reverse|list)',
    '(L|batch(2, V)|list)',
    '(D.items()|list)',
    '(D|dictsort)',
  ],
  D: ['{}', '{S: V}', '{N: V, S: V}', 'd', 'dict(D, k=V)', 'D.copy()'],
  V: [
    'N',
    'N',
    'S',
    'S',
    'L',
    'D',
    'none',
    'x',
    '(V == V)',
    '(V < V)',
    '(V in V)',
    '(V and V)',
    '(V or V)',
    '(not V)',
    '(V if V else V)',
    '(V if V)',
    'L[N]',
    'D[S]',
    'D.get(S, V)',
    '(V|default(V))',
    '(L|first)',
    '(L|last)',
    '(L|max)',
    '(V is string)',
    '(V is number)',
    '(V is iterable)',
    '(V is sequence)',
    '(V is defined)',
    'S.startswith(S)',
  ],
  B: [
    '{{ V }}',
    ' {{- V -}} ',
    '{{ V }} B',
    'B B',
    '{% set x = V %}{{ x }}',
    '{% if V %}B{% elif V %}B{% else %}B{% endif %}',
    '{% for x in L %}B{{ loop.index }}{% else %}B{% endfor %}',
    '{% for x in V if V %}B{% endfor %}',
    '{% set s %}B{% endset %}{{ s }}',
    '{% do l.append(N) if l|length < 5 %}B',
    '{% do d.update({S: N}) %}B',
    '{% with x = V %}B{% endwith %}',
  ],
};
const LEAVES = 6;
const PRELUDE = "{% set l, d, s, x = [1], {'a': 1}, 'q', 0 %}{% macro m(a, b=2) %}{{ a }}{{ b }}{% endmacro %}";
const SPLINTERS = [
  '{{',
  '}}',
  '{%',
  '%}',
  '{#',
  '#}',
  '-',
  '(',
  ')',
  '[',
  ']',
  "'",
  '"',
  '\\',
  '\0',
  '|',
  '.',
  ',',
  '*',
  '**',
  '9999999999',
  ' * 99999',
  'unknown',
  'unknown.a(',
  '${a}',
  ' select ',
  ' from ',
  ' as ',
  '\ud800',
  '{% endfor %}',
  '{% raw %}',
];

function grow(rule: string, depth: number): string {
  const options = GRAMMAR[rule]!;
  const flat = options.filter((option) => !/\b[NSLDVB]\b/.test(option));
  const text =
    depth > 0
      ? pick(options)
      : pick(flat.length > 0 && rule !== 'V' ? flat : options.slice(0, rule === 'B' ? 2 : LEAVES));
  return text.replace(/\b[NSLDVB]\b/g, (inner) => grow(inner, depth - 1));
}

function damaged(text: string): string {
  const at = below(text.length + 1);
  const edited = text.slice(0, at) + (below(4) === 0 ? '' : pick(SPLINTERS)) + text.slice(at + below(4));
  return below(2) === 0 ? edited : damaged(edited);
}

const finds: string[] = [];
const counts = { rendered: 0, compared: 0, onlyWeRender: 0 };
function attempt<T>(source: string, work: () => T): T | undefined {
  const before = process.cpuUsage();
  counts.rendered++;
  try {
    return work();
  } catch (error) {
    finds.push(`crash: ${JSON.stringify(source)}: ${(error as Error).stack?.split('\n', 2).join(' ')}`);
  } finally {
    if (process.cpuUsage(before).user / 1000 > SLOW_CPU_MS) finds.push(`slow: ${JSON.stringify(source)}`);
  }
}

for (const end = Date.now() + Number(seconds) * 1000; Date.now() < end;) {
  const sources = Array.from({ length: 1000 }, () => PRELUDE + grow('B', 1 + below(4)));
  const real = python ? realOutcomes(python, sources) : [];
  sources.forEach((source, at) => {
    const [ours, theirs] = [attempt(source, () => outcomeOf(source)), real[at]];
    // A template that Jinja2 refuses builds nothing, so it does no harm to read it all the same.
    if (theirs === null) counts.onlyWeRender += Number(typeof ours === 'string');
    // Jinja2 folds a slice of constants by other rules than it runs one, and so lets a float pass.
    if (typeof theirs !== 'string' || String(ours).includes('expected an integer')) return;
    counts.compared++;
    if (ours !== theirs)
      finds.push(
        `differs: ${source.slice(PRELUDE.length)} => ${JSON.stringify(String(ours))}, not ${JSON.stringify(theirs)}`,
      );
  });
  for (const source of sources) {
    const broken = damaged(below(2) === 0 ? source : pick(CASES)[0]);
    attempt(broken, () => outcomeOf(broken));
    attempt(broken, () =>
      renderSqlTemplate(`select ${broken} from t`, { file: 'a.sql', variables: {}, dialect: DIALECTS.generic }),
    );
  }
}
for (const find of finds.sort((a, b) => a.length - b.length).slice(0, 30)) console.log(find);
console.log({ ...counts, finds: finds.length, peakMegabytes: Math.round(process.resourceUsage().maxRSS / 1024) });
process.exitCode = finds.length > 0 ? 1 : 0;
