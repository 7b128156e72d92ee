import { createRule, report } from '../src/engine/rules/create-rule.js';
import { identText } from '../src/syntax/paths.js';

export default createRule({
  name: 'hidden-api-use',
  meta: {
    type: 'problem',
    docs: { description: "Disallow using another project's hidden macros and macro-support modules", level: 'warn' },
    messages: {
      macro: '`{{name}}!` is `#[doc(hidden)]` in `{{owner}}`, so any release may change or remove it.',
      module:
        '`{{name}}` is a `#[doc(hidden)]` module that `{{owner}}` keeps for its macros, so any release may change it.',
    },
  },
  create: context => ({
    HiddenUse({ kind, ident, owner: { owner }, span }): void {
      report(context, {
        span,
        messageId: kind,
        data: { name: identText(ident), owner: owner.name },
        cause: [owner.name, identText(ident)],
        help: `Use the documented API of \`${owner.name}\`.`,
      });
    },
  }),
});
