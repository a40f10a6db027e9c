import { append, reachable } from '../../graph/collections.js';
import type { Frontend } from '../frontend.js';
import { PythonMemory } from './memory.js';
import { Modules } from './modules.js';
import { isNotebook } from './notebook.js';
import { isScriptPath } from './precheck.js';
import { findReach } from './reach.js';

/** Follows the scripts that access data, themselves or through what they use of a module that they import. */
export const pythonFrontend: Frontend = async (files, settings) => {
  const texts = await files.read(files.paths.filter((path) => isScriptPath(path) && files.selected(path)));
  const memory = settings.memory?.of(PythonMemory) ?? new PythonMemory();
  const glances = new Map([...texts].map(([path, text]) => [path, memory.glance(path, text)]));
  const direct = new Set([...glances].flatMap(([path, { accessesData }]) => (accessesData ? path : [])));
  if (direct.size === 0) return { units: [], claimed: new Set(), issues: [] };

  const modules = new Modules(files.paths);
  const importers = new Map<string, string[]>();
  for (const [path, { imports }] of glances)
    for (const module of modules.filesOf(path, imports)) append(importers, module, path);
  const near = reachable(direct, (path) => importers.get(path) ?? []);
  const notebooks = new Set([...near].filter((path) => isNotebook(path, texts.get(path) ?? '')));
  const outlined = [...near].filter((path) => !notebooks.has(path));
  const reach = findReach(new Map(outlined.map((path) => [path, glances.get(path)?.definitions ?? []])), importers);
  const scripts = [...texts.keys()].filter((path) => direct.has(path) || notebooks.has(path) || reach.files.has(path));
  const dataNames = new Map(outlined.map((path) => [path, reach.names.get(path) ?? new Set<string>()]));
  const { scriptUnits } = await import('./units.js');
  return scriptUnits(scripts, { texts, modules, dataNames, memory }, files, settings);
};
