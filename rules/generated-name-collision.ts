import { createRule, report } from '../src/engine/rules/create-rule.js';
import { identText } from '../src/syntax/paths.js';
import { macroName } from '../src/wording/hygiene.js';

export default createRule({
  name: 'generated-name-collision',
  meta: {
    type: 'suggestion',
    docs: {
      description: "Disallow emitting an item with a fixed, ordinary name into the caller's scope",
      level: 'strict',
    },
    messages: {
      fixedName:
        "`{{macro}}` declares `{{name}}` in its caller's scope, where a second call or the caller's own `{{name}}` collides with it.",
    },
  },
  create: context => ({
    EmittedItem({ expanded, item, span }): void {
      const name = identText(item.ident);
      if (name.startsWith('_')) return;
      report(context, {
        span,
        exportedMacros: [expanded.definition],
        messageId: 'fixedName',
        data: { macro: macroName(expanded), name },
        help: 'Take the name as an argument, or put the item in `const _: () = { … };`.',
      });
    },
  }),
});
