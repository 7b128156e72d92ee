/** The words that flags, config files and the library share. Imports nothing, so the command line can list them. */

export const MODELS = ['rustc', 'textual', 'path'] as const;
export const PRESETS = ['recommended', 'focused', 'strict'] as const;
export const RULE_SETTINGS = ['off', 'warn', 'error'] as const;

export type Model = (typeof MODELS)[number];
export type Preset = (typeof PRESETS)[number];
export type RuleSetting = (typeof RULE_SETTINGS)[number];
export type RuleSettings = Readonly<Record<string, RuleSetting>>;

export interface Settings {
  readonly preset?: Preset;
  readonly rules?: RuleSettings;
  readonly model?: Model;
  /** Target triples. */
  readonly platforms?: readonly string[];
}
