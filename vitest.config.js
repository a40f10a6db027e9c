import { defineConfig } from 'vitest/config';
import { explorerAssets } from './scripts/explorer-assets.mjs';

export default defineConfig({
  define: (await explorerAssets()).define,
  test: {
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/services/**'], testTimeout: 60_000 },
      },
      {
        extends: true,
        test: { name: 'services', include: ['test/services/**/*.test.ts'], testTimeout: 180_000 },
      },
    ],
    hookTimeout: 180_000,
    // Most tests wait on a subprocess, and the source keeps no state that files would need to be kept apart for.
    maxWorkers: '100%',
    isolate: false,
  },
});
