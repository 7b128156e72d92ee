/** A definition's rules, compiled when they are first needed. */
import { cachesByOwner, memoize } from '../base/memoize.js';
import { compileRules, type MacroRules } from '../expand/rules.js';
import { NO_MATCH } from '../syntax/grammar/type-grammar.js';
import type { Tokens } from '../syntax/tokens.js';
import type { Macro, MacroDefinition, MacroKind } from './types.js';

/** By where the definition starts. Every package that calls a dependency's macro finds it in the same tokens. */
const compiledIn = cachesByOwner<Tokens, number, MacroRules>();

export function rulesOf(definition: MacroDefinition): MacroRules {
  return (definition.compiled ??= compile(definition));
}

function compile({ form, node: { tokens, shape } }: MacroDefinition): MacroRules {
  if ((form !== 'rules' && form !== 'item') || shape.body === NO_MATCH)
    return { rules: [], otherKinds: [], fault: undefined };
  return memoize(compiledIn(tokens), shape.head, () => compileRules(tokens, shape.head, shape.body, form === 'item'));
}

/** Whether a call of that kind can mean the macro. */
export function answers(macro: Macro, kind: MacroKind): boolean {
  return macro.kind === kind || (kind !== 'bang' && macro.type === 'macro' && rulesOf(macro).otherKinds.includes(kind));
}
