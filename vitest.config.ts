import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // Installs are slow and need the package registries, so they are `npm run test:install`.
    include: [mode === 'install' ? 'test/install/*.install.ts' : 'test/**/*.test.ts'],
    // Generous, because some tests run cargo or npm, and no test measures speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));
