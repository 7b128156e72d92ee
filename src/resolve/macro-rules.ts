/** A definition's rules, compiled when they are first needed. */
import { compileRules, type MacroRules } from '../expand/rules.js';
import { NO_MATCH } from '../syntax/grammar/type-grammar.js';
import type { Macro, MacroDefinition, MacroKind } from './types.js';

export function rulesOf(definition: MacroDefinition): MacroRules {
  const { tokens, shape } = definition.node;
  const isByExample = (definition.form === 'rules' || definition.form === 'item') && shape.body !== NO_MATCH;
  return (definition.compiled ??= isByExample
    ? compileRules(tokens, shape.head, shape.body, definition.form === 'item')
    : { rules: [], otherKinds: [], fault: undefined });
}

/** Whether a call of that kind can mean the macro. */
export function answers(macro: Macro, kind: MacroKind): boolean {
  return macro.kind === kind || (kind !== 'bang' && macro.type === 'macro' && rulesOf(macro).otherKinds.includes(kind));
}
