import { append, reachable } from '../../graph/collections.js';
import type { Frontend } from '../frontend.js';
import { Modules } from './modules.js';
import { isScriptPath, mayAccessData } from './precheck.js';

/** Follows the scripts that access data, themselves or through a module that they import. */
export const pythonFrontend: Frontend = async (files, settings) => {
  const texts = await files.read(files.paths.filter((path) => isScriptPath(path) && files.selected(path)));
  const direct = [...texts].flatMap(([path, text]) => (mayAccessData(text) ? path : []));
  if (direct.length === 0) return { units: [], claimed: new Set(), issues: [] };

  const modules = new Modules(files.paths);
  const importers = new Map<string, string[]>();
  for (const [path, text] of texts)
    for (const module of modules.importedBy(path, text)) append(importers, module, path);
  const scripts = new Set([...direct, ...reachable(direct, (path) => importers.get(path) ?? [])]);
  const { scriptUnits } = await import('./units.js');
  return scriptUnits(
    [...texts.keys()].filter((path) => scripts.has(path)),
    { texts, modules },
    files,
    settings,
  );
};
