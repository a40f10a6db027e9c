import { execFileSync } from 'node:child_process';
import { LIBRARY } from './render.js';

const PROGRAM = `
import json, re, sys, warnings, jinja2
warnings.simplefilter('ignore')
library, sources = json.load(sys.stdin)
env = jinja2.Environment(loader=jinja2.DictLoader(library), optimized=False, extensions=['jinja2.ext.do', 'jinja2.ext.loopcontrols'])
def outcome(source):
    try:
        return env.from_string(source).render(re=re)
    except Exception:
        return None
json.dump([outcome(source) for source in sources], sys.stdout)`;

/** What Jinja2 makes of each template; null where it fails. */
export function realOutcomes(python: string, sources: readonly string[]): (string | null)[] {
  const input = JSON.stringify([LIBRARY, sources]);
  return JSON.parse(execFileSync(python, ['-c', PROGRAM], { input, maxBuffer: 2 ** 28, timeout: 120_000 }).toString());
}
