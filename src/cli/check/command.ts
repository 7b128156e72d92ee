import { FORMAT_NAMES } from '../../report/formats/index.js';
import type { Command, Flags } from '../command.js';
import { analysisFlags, ruleFlags } from '../project-options.js';

const START = 'Set-up, hooks, CI and editors:';
const FIXES = 'Fixes:';
const OUTPUT = 'Output:';
const BASELINE = 'Baseline:';
const SPEED = 'Speed:';

const flags = {
  init: {
    type: 'boolean',
    group: START,
    describe: 'Write a macroscope.toml that suits this project, and check nothing',
  },
  staged: { type: 'boolean', group: START, describe: 'Check the files as git would commit them' },
  'require-sources': {
    type: 'boolean',
    group: START,
    describe: "Exit with 2 if a needed dependency's source is absent",
  },
  lsp: { type: 'boolean', group: START, describe: 'Run as a language server, on standard input and output' },
  ...ruleFlags,
  ...analysisFlags,
  fix: { type: 'boolean', group: FIXES, describe: 'Apply the fixes that cannot change working code' },
  'unsafe-fixes': {
    type: 'boolean',
    group: FIXES,
    describe: 'Add those that widen the public API, reorder items or guess',
  },
  diff: { type: 'boolean', group: FIXES, describe: 'Print the fixes as a diff, and write nothing' },
  format: {
    type: 'string',
    choices: FORMAT_NAMES,
    default: 'pretty',
    group: OUTPUT,
    describe: 'The form of the report',
  },
  output: { type: 'string', alias: 'o', group: OUTPUT, describe: 'Write the report to this file' },
  'show-all': { type: 'boolean', group: OUTPUT, describe: 'Show every place in full, and not each cause once' },
  'max-warnings': { type: 'string', group: OUTPUT, describe: 'Exit with 1 above this many warnings' },
  quiet: { type: 'boolean', alias: 'q', group: OUTPUT, describe: 'Report errors only' },
  stats: { type: 'boolean', group: OUTPUT, describe: 'Count files, calls and findings, on standard error' },
  baseline: { type: 'string', group: BASELINE, describe: 'Hide the findings that this file lists' },
  'update-baseline': { type: 'boolean', group: BASELINE, describe: "Write today's findings to the baseline" },
  'no-cache': { type: 'boolean', group: SPEED, describe: 'Neither read nor write the cache of earlier results' },
  jobs: { type: 'string', alias: 'j', group: SPEED, describe: 'Use this many threads, in place of as many as pay' },
} as const satisfies Flags;

export type CheckFlags = typeof flags;

export const checkCommand: Command<CheckFlags> = {
  name: 'check',
  describe: 'Report faults in the visibility of macros',
  operand: { name: 'paths', describe: 'Folders, manifests, .rs files or globs; "." if none', count: 'any' },
  flags,
  examples: [
    ['', 'Check every package below this folder, in every configuration'],
    ['--init', 'Start with the focused preset, and the feature constraints that the project shows'],
    ['-p app --no-default-features', 'Check one package in one configuration'],
    ['--diff --unsafe-fixes', 'Preview every fix'],
    ['--baseline known.json --update-baseline', "Accept today's findings"],
    ['--format sarif --output macroscope.sarif', 'Write a report for code scanning'],
  ],
  run: async (line, terminal) =>
    line.flags.lsp
      ? (await import('./serve.js')).serve(line, terminal)
      : (await import('./check.js')).check(line, terminal),
};
