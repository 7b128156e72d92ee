import { createRule, report } from '../src/engine/rules/create-rule.js';
import { addItemAttribute } from '../src/fixes/hygiene/attributes.js';
import { undocumentedMacro } from '../src/hygiene/checks/doc-inline.js';
import { declaredIdent } from '../src/resolve/faults/duplicates.js';
import { isInWorkspace } from '../src/resolve/spans.js';
import { pathText, identText } from '../src/syntax/paths.js';
import { definitionNote } from '../src/wording/phrases.js';

export default createRule({
  name: 'missing-doc-inline',
  meta: {
    type: 'problem',
    docs: { description: 'Require `#[doc(inline)]` on a public re-export of a hidden macro', level: 'warn' },
    messages: {
      undocumented: '`{{name}}!` is missing from the documentation here, because {{hider}} hides its definition.',
    },
  },
  create: context => ({
    MacroImport({ import: item, crate, span }): void {
      const macro = undocumentedMacro(crate, item);
      const ident = declaredIdent(item);
      if (!macro || !isInWorkspace(ident.position, item.context)) return;
      const attribute = macro.scopedBy ? pathText(macro.scopedBy.path) : 'doc(hidden)';
      report(context, {
        span,
        messageId: 'undocumented',
        data: { name: identText(ident), hider: `\`#[${attribute}]\`` },
        help: 'Add `#[doc(inline)]` to the re-export, or `#[doc(hidden)]` if it is not meant for users.',
        cause: [crate.session.sources.rangeSpan(item.node)],
        related: definitionNote(macro, 'defined here'),
        fixes: () => addItemAttribute(item, '#[doc(inline)]', 'safe'),
      });
    },
  }),
});
