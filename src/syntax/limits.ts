/** Bounds on what one input may cost. Each lies well above what real crates need; docs/limits.md lists them. */
export const LIMITS = {
  fileBytes: 64 * 1024 * 1024,
  /** Brackets inside brackets, in a file or an expansion. */
  nesting: 512,
  /** Modules inside modules, and files included by included files. */
  fileDepth: 128,
  /** Loads of one file into one crate, which stops modules that double at each level. */
  fileLoads: 2_000,
  /** rustc's own default; `#![recursion_limit]` replaces it. */
  expansionDepth: 128,
  tokensPerExpansion: 4_000_000,
  /** What the expansions below one written call may produce. */
  tokensPerCall: 12_000_000,
  expansionsPerCall: 100_000,
  /** What all expansions of one crate may produce, beyond `tokensPerSourceToken` for each token of its files. */
  tokensPerCrate: 24_000_000,
  tokensPerSourceToken: 16,
  /** Steps that one operation on conditions may take. */
  conditionSteps: 100_000,
  /** Nodes that all conditions of one run may take together. */
  conditionNodes: 4_000_000,
} as const;
