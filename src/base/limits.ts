/** Bounds on what one input may cost. Each lies well above what real crates need; docs/limits.md lists them. */
export const LIMITS = {
  fileBytes: 64 * 1024 * 1024,
  /** Brackets inside brackets in a file, modules inside modules, and the recursion of one type or expression. */
  nesting: 256,
  /** Brackets and fragments inside one another in an expansion, where a recursive macro may add a level at each turn. */
  expansionNesting: 1_024,
  /** Items, blocks and attributes inside one another, across files. Keeps the walk within the stack. */
  walkDepth: 1_280,
  /** Files loaded by loaded files. */
  fileDepth: 128,
  /** Loads of one file into one crate, which stops modules that double at each level. */
  fileLoads: 2_000,

  /** rustc's own default; `#![recursion_limit]` replaces it. */
  expansionDepth: 128,
  tokensPerExpansion: 6_000_000,
  /** Counted by their `!`, before any of them is recorded. */
  callsPerExpansion: 200_000,
  /** Real matchers keep a handful of ways open; optional repetitions can be made to double them at each token. */
  matcherWays: 10_000,
  /** The work below one written call; see `Allowance` for the unit. */
  workPerCall: 16_000_000,
  /** The work of one crate, beyond `workPerSourceToken` for each token of its files. */
  workPerCrate: 24_000_000,
  workPerSourceToken: 32,

  /** Imports and globs that lead to one another. Keeps a lookup within the stack. */
  importChain: 200,
  /** An explicit import hides a glob, so a cycle of them need not settle; real ones do in two or three passes. */
  importPasses: 8,

  /** How far the hygiene rules follow the tokens of one rule of an exported macro into other macros. */
  expansionsPerRule: 64,
  tokensPerRuleExpansion: 20_000,
  /** What those expansions may produce in one crate. */
  tokensForHygiene: 2_000_000,

  /** What the name rules may match and write in one crate, for the calls that the walk had no need to expand. */
  tokensForNames: 2_000_000,
  /** Their steps on conditions in one crate. */
  stepsForNames: 3_000_000,
  /** What they read of a dependency: one module's file, and all the files that its globs lead to. */
  bytesOfModuleForNames: 192 * 1024,
  bytesOfGlobsForNames: 128 * 1024,

  /** Steps that one operation on conditions may take. */
  conditionSteps: 100_000,
  /** Options that one condition may test in a row. Keeps an operation within the stack. */
  conditionDepth: 3_000,
  /** Nodes that all conditions of one run may take together. */
  conditionNodes: 4_000_000,
} as const;
