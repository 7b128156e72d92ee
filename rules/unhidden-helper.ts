import { createRule, report } from '../src/engine/rules/create-rule.js';
import { addItemAttribute } from '../src/fixes/hygiene/attributes.js';
import { declaredIdent } from '../src/resolve/faults/duplicates.js';
import { identText } from '../src/syntax/paths.js';

export default createRule({
  name: 'unhidden-helper',
  meta: {
    type: 'suggestion',
    docs: { description: 'Require `#[doc(hidden)]` on a public `__name` that only macros use', level: 'strict' },
    messages: { shown: '`{{name}}` is only there for exported macros, but the documentation lists it as public API.' },
  },
  create: context => ({
    UnhiddenHelper({ declaration, span }): void {
      report(context, {
        span,
        messageId: 'shown',
        data: { name: identText(declaredIdent(declaration)) },
        help: 'Add `#[doc(hidden)]`.',
        fixes: () => addItemAttribute(declaration, '#[doc(hidden)]', 'safe'),
      });
    },
  }),
});
