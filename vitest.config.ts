import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Generous, because some tests run cargo, and no test measures speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
