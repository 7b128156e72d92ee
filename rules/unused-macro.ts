import { NEVER, TOO_COMPLEX } from '../src/cfg/bdd.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { hasPublicPath, isOwnSource } from '../src/engine/rules/upkeep.js';
import { allowsLint } from '../src/resolve/contexts.js';
import { rulesOf } from '../src/resolve/macro-rules.js';
import { nameText } from '../src/syntax/names.js';

export default createRule({
  name: 'unused-macro',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow a private macro that no configuration of any target calls', level: 'warn' },
    messages: { unused: '`{{name}}!` is never called, in any configuration of any target.' },
  },
  create: ruleContext => ({
    MacroDefinition({ definition, span, analysis }): void {
      const { node, context, form, exported, scopedBy } = definition;
      const name = nameText(definition.name);
      if (
        exported !== NEVER ||
        form === 'function' ||
        context.condition === TOO_COMPLEX ||
        name.startsWith('_') ||
        analysis.usage.isDefinitionUsed(definition)
      )
        return;
      if (!isOwnSource(node.tokens, node.visibility.end, context) || (context.tentative !== NEVER && !scopedBy)) return;
      if (hasPublicPath(definition) || rulesOf(definition).fault || allowsLint(context, 'unused_macros', 'unused'))
        return;
      report(ruleContext, {
        span,
        messageId: 'unused',
        data: { name },
        help: 'Remove it, with any import of it, or mark it `#[allow(unused_macros)]`.',
      });
    },
  }),
});
