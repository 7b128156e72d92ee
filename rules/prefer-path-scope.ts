import { NEVER } from '../src/cfg/bdd.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { attributesWithRole } from '../src/resolve/collect/macro-attributes.js';
import { findingSpan } from '../src/resolve/spans.js';
import type { Binding, Call } from '../src/resolve/types.js';
import { nameText } from '../src/syntax/names.js';
import { Namespace } from '../src/syntax/namespaces.js';
import { lastIdent } from '../src/syntax/paths.js';
import { definitionNote, expansionNote } from '../src/wording/phrases.js';

const wayOut = { help: 'Run `macroscope migrate --to path`.', cause: ['migration'] };

export default createRule({
  name: 'prefer-path-scope',
  meta: {
    type: 'suggestion',
    docs: {
      description: 'Require paths and imports in place of `#[macro_use]` and inherited textual scope',
      level: 'off',
    },
    messages: {
      macroUse: '`#[macro_use]` brings macros in without naming them.',
      localInnerMacros: '`local_inner_macros` stands in for `$crate::` paths.',
      textualCall: '`{{name}}!` is found only through the textual scope of `{{module}}`.',
    },
  },
  create: ruleContext => ({
    MacroUse({ span }): void {
      report(ruleContext, { span, messageId: 'macroUse', ...wayOut });
    },
    MacroDefinition({ definition: { hasLocalInnerMacros, node, context } }): void {
      if (!hasLocalInnerMacros) return;
      const [attribute] = attributesWithRole(node.attributes, 'export');
      report(ruleContext, {
        span: findingSpan(lastIdent(attribute.path), context),
        messageId: 'localInnerMacros',
        ...wayOut,
      });
    },
    MacroCall(node): void {
      const { call } = node;
      const entity = call.bindings.find(binding => needsTextualScope(call, binding))?.entity;
      if (entity?.type !== 'macro') return;
      const data = { name: nameText(entity.name), module: entity.context.scope.path };
      const related = [...definitionNote(entity, 'defined here'), ...expansionNote(lastIdent(call.path), call.context)];
      report(ruleContext, { span: node.span, messageId: 'textualCall', data, related, ...wayOut });
    },
  }),
});

function needsTextualScope({ context: { scope } }: Call, { step, condition }: Binding): boolean {
  if (step.type !== 'textual' || step.definition.context.scope.module === scope.module) return false;
  const { bdd, lookup } = scope.crate;
  let unimported = condition;
  lookup.lexical.visitScopes(scope, step.definition.name, Namespace.Macro, undefined, bindings => {
    for (const binding of bindings)
      if (binding.entity === step.definition) unimported = bdd.without(unimported, binding.condition);
    return false;
  });
  return unimported !== NEVER;
}
