export const isFuzzing = process.env.MODE === 'fuzz';

/** fast-check's parameters: a few runs from a fixed seed, or under `npm run fuzz` many from a new one. `FUZZ_SEED` repeats a run. */
export function runs(quick: number, long: number): { seed: number; numRuns: number } {
  const seed = Number(process.env.FUZZ_SEED ?? (isFuzzing ? Date.now() % 1e9 : 1));
  return { seed, numRuns: isFuzzing ? long : quick };
}
