import { createRule, report } from '../src/engine/rules/create-rule.js';
import { widenNameFixes } from '../src/fixes/names/widen-name.js';
import { identText } from '../src/syntax/paths.js';
import { declarationNote } from '../src/wording/declarations.js';
import { callNote } from '../src/wording/names.js';
import { configurationNote } from '../src/wording/phrases.js';

export default createRule({
  name: 'private-name',
  meta: {
    type: 'problem',
    docs: {
      description: 'Disallow an import or a path that is not visible from where it is used',
      level: 'warn',
      focusedLevel: 'error',
    },
    messages: {
      private: '`{{name}}` is private: it is visible only within {{scope}}.{{note}}',
      narrowReexport: '`{{name}}` cannot be re-exported this widely: it is visible only within {{scope}}.{{note}}',
    },
  },
  create: context => ({
    NameFault({ fault, span, crate }): void {
      if (fault.kind !== 'private' && fault.kind !== 'narrow-reexport') return;
      const binding = fault.kind === 'private' ? fault.inaccessible : fault.source;
      const { visibility = crate.root } = binding;
      const isOwn = visibility.crate === crate;
      const own = visibility === crate.root ? 'this crate' : `\`${visibility.path}\``;
      const declared = declarationNote(binding);
      report(context, {
        span,
        messageId: fault.kind === 'private' ? 'private' : 'narrowReexport',
        data: {
          name: identText(fault.ident),
          scope: isOwn ? own : `the crate \`${visibility.crate.target.crateName}\``,
          note: configurationNote(fault.occurrence),
        },
        help: !isOwn
          ? 'Use a public path to it.'
          : fault.kind === 'private'
            ? 'Widen the declaration, with `pub(crate)` for example.'
            : 'Widen the declaration, or narrow the re-export.',
        related: [...declared, ...callNote(fault, span)],
        cause: declared.length > 0 ? [declared[0].span] : undefined,
        occurrence: fault.occurrence,
        fixes: () => widenNameFixes(fault),
      });
    },
  }),
});
