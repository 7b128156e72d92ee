import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onLookupFault } from '../src/engine/rules/fault-visitors.js';
import { accessFixes, reexportFixes } from '../src/fixes/scope/access.js';
import type { Binding } from '../src/resolve/types.js';
import { Namespace } from '../src/syntax/namespaces.js';
import { identText } from '../src/syntax/paths.js';
import { declarationNote } from '../src/wording/declarations.js';
import { configurationNote } from '../src/wording/phrases.js';

export default createRule({
  name: 'private-macro',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a path to a macro that is not visible from where it is used', level: 'error' },
    messages: {
      privateMacro: 'The macro `{{segment}}` is private: it is visible only within {{scope}}.{{note}}',
      privateModule:
        '`{{text}}` goes through the module `{{segment}}`, which is visible only within {{scope}}.{{note}}',
      narrowReexport: '`{{segment}}` cannot be re-exported this widely: it is visible only within {{scope}}.{{note}}',
    },
  },
  create: context =>
    onLookupFault(['private', 'narrow-reexport'], (fault, reference) => {
      const { crate, span, text, related } = reference;
      const binding = fault.kind === 'private' ? fault.inaccessible : fault.source;
      const { visibility = crate.root } = binding;
      const isOwn = visibility.crate === crate;
      const scope = !isOwn
        ? `the crate \`${visibility.crate.target.crateName}\``
        : visibility === crate.root
          ? 'this crate'
          : `\`${visibility.path}\``;
      const isUnexported = fault.kind === 'narrow-reexport' && visibility === crate.root;
      report(context, {
        span,
        messageId:
          fault.kind === 'narrow-reexport'
            ? 'narrowReexport'
            : fault.gap.namespace === Namespace.Type
              ? 'privateModule'
              : 'privateMacro',
        data: { text, segment: identText(fault.ident), scope, note: configurationNote(fault.occurrence) },
        help: helpFor(binding, isOwn, isUnexported),
        cause: ['private', identText(fault.ident), visibility.crate.target.crateName, visibility.path],
        occurrence: fault.occurrence,
        related: [...declarationNote(binding), ...related],
        fixes: () => (fault.kind === 'private' ? accessFixes(fault, reference) : reexportFixes(fault, reference)),
      });
    }),
});

function helpFor({ step }: Binding, isOwn: boolean, isUnexported: boolean): string {
  if (step.type === 'macro-use') return 'Re-export it by its path in the crate that it comes from.';
  if (isUnexported) return 'Give the definition `#[macro_export]`, or write `pub(crate) use`.';
  return isOwn ? 'Widen the declaration, with `pub(crate)` for example.' : 'Use a public path to the macro.';
}
