import { textOf } from '../src/base/source-file.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { docAttributeFix } from '../src/hygiene/checks/doc-comments.js';

export default createRule({
  name: 'doc-comment-metavariable',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a metavariable in a doc comment, where it is never substituted', level: 'warn' },
    messages: { literal: '`{{name}}` is not substituted in a doc comment: the documentation shows it as it is.' },
  },
  create: context => ({
    DocMetavariable(node): void {
      const name = textOf(node.span);
      report(context, {
        span: node.span,
        messageId: 'literal',
        data: { name },
        cause: [node.crate.spanOf(node.definition.ident)],
        help: `Write \`#[doc = concat!("…", stringify!(${name}), "…")]\`.`,
        fixes: () => docAttributeFix(node),
      });
    },
  }),
});
