/** A definition's rules, compiled when they are first needed. */
import { compileRules, type MacroRules } from '../expand/rules.js';
import { NO_MATCH } from '../syntax/grammar/type-grammar.js';
import type { MacroDefinition } from './types.js';

export function rulesOf(definition: MacroDefinition): MacroRules {
  const { tokens, shape } = definition.node;
  const isByExample = (definition.form === 'rules' || definition.form === 'item') && shape.body !== NO_MATCH;
  return (definition.compiled ??= isByExample
    ? compileRules(tokens, shape.head, shape.body, definition.form === 'item')
    : { rules: [], fault: undefined });
}
