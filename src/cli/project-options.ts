/** The flags that say what to analyse and how. Commands share them, each taking those that it needs. */
import { InputError } from '../base/input-error.js';
import type { Edition } from '../cargo/types.js';
import { configurationOf } from '../engine/config/cargo-flags.js';
import { MODELS, PRESETS, type RuleSetting } from '../engine/config/settings.js';
import type { ProjectOptions } from '../engine/project.js';
import type { Flags, Line } from './command.js';
import type { Terminal } from './terminal.js';

const RULES = 'Rules:';
const CARGO = 'Cargo (with no feature, target or cfg flag, every configuration is checked):';

export const ruleFlags = {
  rule: { type: 'string', array: true, group: RULES, describe: 'Set a rule: NAME=off|warn|error' },
  preset: { type: 'string', choices: PRESETS, group: RULES, describe: 'The rules to start from' },
} as const satisfies Flags;

export const analysisFlags = {
  model: { type: 'string', choices: MODELS, group: RULES, describe: 'How a macro name is looked up' },
  package: { type: 'string', array: true, alias: 'p', group: CARGO, describe: 'Only this package' },
  exclude: { type: 'string', array: true, group: CARGO, describe: 'Leave out this package; takes a glob' },
  features: {
    type: 'string',
    array: true,
    alias: 'F',
    group: CARGO,
    describe: 'Features, separated by commas or spaces',
  },
  'all-features': { type: 'boolean', group: CARGO, describe: 'Switch on every feature' },
  'no-default-features': { type: 'boolean', group: CARGO, describe: 'Leave out the default features' },
  target: { type: 'string', array: true, group: CARGO, describe: 'A triple, host-tuple or target file' },
  cfg: { type: 'string', array: true, group: CARGO, describe: 'Set a cfg: NAME or NAME="VALUE"' },
  edition: {
    type: 'string',
    choices: ['2015', '2018', '2021', '2024'],
    group: CARGO,
    describe: 'The edition of a file with no manifest',
  },
} as const satisfies Flags;

/** For the commands that show every configuration at once. */
export const inspectionFlags = {
  model: { ...analysisFlags.model, group: undefined },
  package: { ...analysisFlags.package, group: undefined },
  edition: { ...analysisFlags.edition, group: undefined },
} as const satisfies Flags;

type ProjectFlags = Partial<Line<typeof ruleFlags & typeof analysisFlags>['flags']>;

export function projectOptions(
  { operands, flags }: { readonly operands: readonly string[]; readonly flags: ProjectFlags },
  { cwd, env }: Pick<Terminal, 'cwd' | 'env'>,
): ProjectOptions {
  const configuration = configurationOf({
    features: flags.features,
    allFeatures: flags['all-features'],
    noDefaultFeatures: flags['no-default-features'],
    target: flags.target,
    cfgs: flags.cfg,
  });
  return {
    cwd,
    env,
    paths: operands,
    packages: flags.package,
    exclude: flags.exclude,
    model: flags.model,
    preset: flags.preset,
    rules: Object.fromEntries(flags.rule?.map(ruleEntry) ?? []),
    edition: flags.edition && (Number(flags.edition) as Edition),
    configuration,
  };
}

function ruleEntry(text: string): [string, RuleSetting] {
  const match = /^(.+)=(off|warn|error)$/.exec(text);
  if (!match) throw new InputError(`--rule takes NAME=off, NAME=warn or NAME=error, not \`${text}\``);
  return [match[1], match[2] as RuleSetting];
}
