import type { Frontend } from '../frontend.js';
import { isScriptPath, mayAccessData } from './precheck.js';

export const pythonFrontend: Frontend = async (files) => {
  const texts = await files.read(files.paths.filter((path) => isScriptPath(path) && files.selected(path)));
  const claimed = new Set([...texts].filter(([, text]) => mayAccessData(text)).map(([path]) => path));
  return { units: [], claimed, issues: [] };
};
