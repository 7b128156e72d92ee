/** `macroscope/eslint`: the command's rule modules, on `.rs` files, in ESLint. */
import type { ESLint, Linter } from 'eslint';
import { rules } from '../../rules/index.js';
import { Config } from '../engine/config/config.js';
import type { Preset } from '../engine/config/settings.js';
import { version } from '../engine/installation.js';
import { unusedSuppression } from '../engine/silencing/suppressions.js';
import { createLanguage } from './language.js';
import type { RustRuleModule } from './source-code.js';

interface Plugin extends ESLint.Plugin {
  configs: { recommended: Linter.Config; focused: Linter.Config; strict: Linter.Config };
}

const allRules = [...rules, unusedSuppression];

const base: ESLint.Plugin = {
  meta: { name: 'macroscope', version },
  languages: { rust: createLanguage(allRules.map(rule => rule.name)) },
  rules: Object.fromEntries(allRules.map((rule): [string, RustRuleModule] => [rule.name, rule])),
};

// Each config names the plugin that holds it, so the two are one object.
const plugin: Plugin = Object.assign(base, {
  configs: { recommended: configOf('recommended'), focused: configOf('focused'), strict: configOf('strict') },
});

export default plugin;

function configOf(preset: Preset): Linter.Config {
  const config = new Config([{ preset }]);
  return {
    name: `macroscope/${preset}`,
    // With `ignores` here, a user's own entry for `**/*.rs` would meet those files without the plugin.
    files: ['**/*.rs'],
    language: 'macroscope/rust',
    ...(preset === 'focused' && { languageOptions: { preset } }),
    plugins: { macroscope: base },
    rules: Object.fromEntries(allRules.map(rule => [`macroscope/${rule.name}`, config.settingOf(rule)])),
  };
}
