import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/**
 * Bundles the explorer's browser code. `define` gives `src/export/explorer/page.ts` its two constants,
 * in the build and in the tests; `inputs` are the files bundled, for their licences.
 */
export async function explorerAssets() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['main.ts', 'style.css'].map((file) => `src/export/explorer/browser/${file}`),
    outdir: 'explorer',
    write: false,
    bundle: true,
    format: 'iife',
    target: 'es2022',
    minify: true,
    legalComments: 'none',
    metafile: true,
  });
  const text = (extension) => JSON.stringify(outputFiles.find((file) => file.path.endsWith(extension)).text.trim());
  return {
    define: { EXPLORER_SCRIPT: text('.js'), EXPLORER_STYLE: text('.css') },
    inputs: Object.keys(metafile.inputs),
  };
}
