import { createRule, report } from '../src/engine/rules/create-rule.js';
import { allowUnused } from '../src/fixes/hygiene/attributes.js';
import { isUnused } from '../src/hygiene/checks/emissions.js';
import { identText } from '../src/syntax/paths.js';
import { macroName } from '../src/wording/hygiene.js';

export default createRule({
  name: 'generated-item-unused',
  meta: {
    type: 'suggestion',
    docs: { description: 'Require `#[allow(unused)]` on a private item that an expansion never uses', level: 'strict' },
    messages: {
      unused:
        '`{{macro}}` declares the private `{{name}}` and never uses it, so it is dead code in a caller that does not.',
    },
  },
  create: context => ({
    EmittedItem(node): void {
      const { expanded, item, span, crate } = node;
      if (!isUnused(crate, node)) return;
      report(context, {
        span,
        exportedMacros: [expanded.definition],
        messageId: 'unused',
        data: { macro: macroName(expanded), name: identText(item.ident) },
        help: 'Remove it, or add `#[allow(unused)]`.',
        fixes: () => allowUnused(crate, item),
      });
    },
  }),
});
