import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // What is slow and needs the package registries has a mode and an npm script of its own.
    include: [['install', 'proof'].includes(mode) ? `test/**/*.${mode}.ts` : 'test/**/*.test.ts'],
    // The built command, where a test runs it, keeps out of the user's cache.
    env: { MACROSCOPE_CACHE_DIR: join(import.meta.dirname, 'node_modules', '.cache', 'macroscope') },
    // No test changes a module, and importing the source anew for each file would take a third of the run.
    isolate: false,
    // Generous, because some tests run cargo or npm, and no test measures speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));
