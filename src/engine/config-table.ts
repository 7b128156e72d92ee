/** Checks one table of configuration. Every message starts with `source`, which names the file and the table. */
import { InputError } from '../syntax/input-error.js';
import { MODELS, PRESETS, RULE_SETTINGS, type RuleSettings, type Settings } from './settings.js';
import { unknownName } from './unknown-name.js';

const VERSION = 1;
const KEYS = ['version', 'preset', 'rules', 'model', 'platforms', 'ignore', 'overrides'];

export interface ConfigTable extends Settings {
  readonly ignore: readonly string[];
  readonly overrides: readonly { readonly files: readonly string[]; readonly rules: RuleSettings }[];
}

export function parseConfigTable(value: unknown, source: string, ruleNames: readonly string[]): ConfigTable {
  function fail(cause: string): never {
    throw new InputError(`${source}: ${cause}`);
  }
  function table(value: unknown, what: string, kind: string, keys: readonly string[]): Record<string, unknown> {
    if (!isTable(value)) fail(`${what} must be a table`);
    for (const key of Object.keys(value)) if (!keys.includes(key)) fail(unknownName(kind, key, keys));
    return value;
  }
  function choice<Choice extends string>(value: unknown, key: string, choices: readonly Choice[]): Choice {
    const listed = choices.map(each => `"${each}"`).join(', ');
    return (
      choices.find(each => each === value) ?? fail(`\`${key}\` must be one of ${listed}, not ${JSON.stringify(value)}`)
    );
  }
  function strings(value: unknown, key: string): string[] {
    const isValid = Array.isArray(value) && value.every(each => typeof each === 'string' && each !== '');
    return isValid ? value : fail(`\`${key}\` must be a list of strings, none of them empty`);
  }
  function ruleSettings(value: unknown): RuleSettings {
    const entries = Object.entries(table(value, '`rules`', 'rule', ruleNames));
    return Object.fromEntries(entries.map(([name, setting]) => [name, choice(setting, name, RULE_SETTINGS)]));
  }

  // Before the keys, since a later version may have keys that this one lacks.
  if (isTable(value) && (value.version ?? VERSION) !== VERSION) {
    fail(`\`version\` is ${JSON.stringify(value.version)}, but this macroscope reads only version ${VERSION}`);
  }
  const { preset, rules = {}, model, platforms, ignore = [], overrides = [] } = table(value, 'it', 'key', KEYS);
  if (!Array.isArray(overrides)) fail('`overrides` must be a list of tables, each written [[overrides]]');
  if (Array.isArray(platforms) && platforms.length === 0) fail('`platforms` must name at least one target triple');
  return {
    preset: preset === undefined ? undefined : choice(preset, 'preset', PRESETS),
    model: model === undefined ? undefined : choice(model, 'model', MODELS),
    platforms: platforms === undefined ? undefined : strings(platforms, 'platforms'),
    rules: ruleSettings(rules),
    ignore: strings(ignore, 'ignore'),
    overrides: overrides.map(entry => {
      const override = table(entry, 'each of `overrides`', 'override key', ['files', 'rules']);
      return { files: strings(override.files, 'overrides.files'), rules: ruleSettings(override.rules) };
    }),
  };
}

export function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}
