/** A macro as the views of this layer show it. */
import type { Span } from '../base/source-file.js';
import type { Macro, MacroKind } from '../resolve/types.js';
import { spellName } from '../syntax/codes.js';

export interface MacroView {
  readonly name: string;
  readonly kind: MacroKind;
  readonly crate: string;
  /** Its name in its definition; `undefined` for a macro of the standard library. */
  readonly span: Span | undefined;
}

export function viewOf(macro: Macro): MacroView {
  const isDefined = macro.type === 'macro';
  return {
    name: spellName(macro.name),
    kind: macro.kind,
    crate: isDefined ? macro.crate.target.crateName : 'std',
    span: isDefined ? macro.crate.spanOf(macro.ident) : undefined,
  };
}

/** One value for all that the targets of a package, each walking the same text, make of one definition. */
export function identityOf(macro: Macro): string {
  return `${macro.type === 'macro' ? macro.ident.position : 'std'} ${macro.name}`;
}
