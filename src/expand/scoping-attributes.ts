/** The attribute macros that change how a macro is scoped, each by its crate and its own name. */

/** `path-scope`: the definition gets a path and loses textual scope. `function-macro`: the function also gets a macro. */
export type ScopingEffect = 'path-scope' | 'function-macro';

const SCOPING_ATTRIBUTES: readonly { crates: readonly string[]; name: string; effect: ScopingEffect }[] = [
  { crates: ['macro_v'], name: 'macro_v', effect: 'path-scope' },
  { crates: ['macro_vis'], name: 'macro_vis', effect: 'path-scope' },
  { crates: ['nade', 'nade_macro'], name: 'nade', effect: 'function-macro' },
];

/** `crate` is `undefined` when the attribute's source is absent, and its name is all there is to go by. */
export function scopingEffect(name: string, crate: string | undefined): ScopingEffect | undefined {
  return SCOPING_ATTRIBUTES.find(entry => entry.name === name && (crate === undefined || entry.crates.includes(crate)))
    ?.effect;
}

export function definesFunctionMacros(crate: string): boolean {
  return SCOPING_ATTRIBUTES.some(entry => entry.effect === 'function-macro' && entry.crates.includes(crate));
}
