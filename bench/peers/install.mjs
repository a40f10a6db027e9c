// The other tools, installed once under .cache/.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { nodeProgram, ROOT } from '../measure.mjs';

const FLOWSCOPE = '@pondpilot/flowscope-core@0.3.1';
const PYTHON_PACKAGES = ['clgraph==0.0.8', 'sqlglot==30.41.0'];

/** By name, the command that has a tool analyse a folder of SQL files. */
export function installPeers() {
  const home = path.join(ROOT, '.cache/peers');
  const flowscope = path.join(home, 'node_modules/@pondpilot/flowscope-core');
  const python = path.join(home, 'venv/bin/python');
  const run = (command, ...args) => execFileSync(command, args, { stdio: ['ignore', 'ignore', 'inherit'] });
  if (!fs.existsSync(flowscope)) run('npm', 'install', '--prefix', home, '--no-audit', '--no-fund', FLOWSCOPE);
  if (!fs.existsSync(python)) {
    run('python3', '-m', 'venv', path.join(home, 'venv'));
    run(python, '-m', 'pip', 'install', '--quiet', ...PYTHON_PACKAGES);
  }
  const inPython =
    (peer) =>
    (...args) => [python, path.join(import.meta.dirname, 'python_peers.py'), peer, ...args];
  return {
    FlowScope: (...args) => nodeProgram(path.join(import.meta.dirname, 'flowscope.mjs'), flowscope, ...args),
    clgraph: inPython('clgraph'),
    sqlglot: inPython('sqlglot'),
  };
}
