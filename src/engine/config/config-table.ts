/** Reads one table of configuration. Every fault names the file and the line. */
import { InputError } from '../../base/input-error.js';
import { unknownName } from '../../base/unknown-name.js';
import type { Table } from '../../cargo/toml-file.js';
import { PLATFORM_TRIPLES } from '../../cfg/platforms.generated.js';
import { readFeatureTables, type FeatureTable } from './feature-tables.js';
import { MODELS, PRESETS, RULE_SETTINGS, type RuleSettings, type Settings } from './settings.js';

const VERSION = 1;
const KEYS = [
  'version',
  'preset',
  'rules',
  'model',
  'platforms',
  'ignore',
  'overrides',
  'baseline',
  'features',
  'packages',
];
const OVERRIDE_KEYS = ['files', 'rules'];

export interface ConfigTable extends Settings {
  readonly ignore: readonly string[];
  readonly overrides: readonly { readonly files: readonly string[]; readonly rules: RuleSettings }[];
  /** Absolute. */
  readonly baseline: string | undefined;
  readonly features: readonly FeatureTable[];
}

type Fault = (cause: string, key: string) => InputError;

export function readConfigTable(table: Table, ruleNames: readonly string[]): ConfigTable {
  // Before the keys, since a later version may have keys that this one lacks.
  if ((table.get('version') ?? VERSION) !== VERSION) {
    throw table.fault(`this macroscope reads only \`version = ${VERSION}\``, 'version');
  }
  table.checkKeys(KEYS);
  const settings = {
    preset: table.string('preset'),
    model: table.string('model'),
    platforms: table.strings('platforms'),
  };
  return {
    ...checkSettings(settings, ruleNames, (cause, key) => table.fault(cause, key)),
    rules: rulesIn(table, ruleNames),
    ignore: table.strings('ignore') ?? [],
    baseline: table.path('baseline'),
    features: readFeatureTables(table),
    overrides: (table.tables('overrides') ?? []).map(override => {
      override.checkKeys(OVERRIDE_KEYS);
      const files = override.strings('files');
      if (!files) throw override.fault('an override needs `files`, an array of globs');
      return { files, rules: rulesIn(override, ruleNames) };
    }),
  };
}

/** The checks that files share with flags, the library and ESLint. */
export function checkSettings(
  settings: { readonly [Key in keyof Settings]: unknown },
  ruleNames: readonly string[],
  fault: Fault = cause => new InputError(cause),
): Settings {
  const { preset, model, platforms, rules } = settings;
  const checkChoice = (key: string, value: unknown, choices: readonly unknown[]): void => {
    if (value === undefined || choices.includes(value)) return;
    throw fault(`\`${key}\` must be one of ${choices.map(choice => `"${choice}"`).join(', ')}`, key);
  };
  checkChoice('preset', preset, PRESETS);
  checkChoice('model', model, MODELS);
  if (platforms !== undefined && !(Array.isArray(platforms) && platforms.length > 0)) {
    throw fault('`platforms` must list at least one target triple', 'platforms');
  }
  for (const triple of platforms ?? []) {
    if (!PLATFORM_TRIPLES.includes(triple))
      throw fault(unknownName('platform', String(triple), PLATFORM_TRIPLES), 'platforms');
  }
  for (const [name, setting] of Object.entries(rules ?? {})) {
    if (!ruleNames.includes(name)) throw fault(unknownName('rule', name, ruleNames), name);
    checkChoice(name, setting, RULE_SETTINGS);
  }
  return { preset, model, platforms, rules } as Settings;
}

function rulesIn(owner: Table, ruleNames: readonly string[]): RuleSettings {
  const table = owner.table('rules');
  return (
    (table && checkSettings({ rules: table.values }, ruleNames, (cause, key) => table.fault(cause, key)).rules) ?? {}
  );
}
