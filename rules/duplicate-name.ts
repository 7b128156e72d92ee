import { createRule, report } from '../src/engine/rules/create-rule.js';
import { guardFixes } from '../src/fixes/names/guard.js';
import { declaredIdent } from '../src/resolve/faults/duplicates.js';
import { findingSpan } from '../src/resolve/spans.js';
import type { Declaration } from '../src/resolve/types.js';
import { identText } from '../src/syntax/paths.js';
import { clashAdvice, clashCause } from '../src/wording/clashes.js';
import { configurationNote, expansionNote, placeText } from '../src/wording/phrases.js';

export default createRule({
  name: 'duplicate-name',
  meta: {
    type: 'problem',
    docs: {
      description: 'Disallow two items or imports of one name that some configuration compiles together',
      level: 'warn',
      focusedLevel: 'error',
    },
    messages: {
      duplicate: '`{{name}}` is {{how}} twice in `{{module}}`: here and at {{place}}.{{note}}',
      byDependency:
        '`{{name}}` is {{how}} twice in `{{module}}`, here and at {{place}}, once any package switches on `{{feature}}`.{{note}}',
    },
  },
  create: context => ({
    NameClash({ span, crate, clash: { earlier, later, scope, occurrence, foreignFeature } }): void {
      const first = findingSpan(declaredIdent(earlier), earlier.context);
      const ident = declaredIdent(later);
      const cause = clashCause(occurrence);
      report(context, {
        span,
        messageId: foreignFeature === undefined ? 'duplicate' : 'byDependency',
        data: {
          name: identText(ident),
          how: earlier.type === later.type ? verbOf(later) : 'declared',
          module: scope.path,
          place: placeText(crate, first),
          feature: foreignFeature ?? '',
          note: configurationNote(occurrence),
        },
        help:
          foreignFeature === undefined
            ? `Rename one of them, or give them \`cfg\`s that exclude each other.${clashAdvice(occurrence)}`
            : 'An import takes its name in every namespace. Rename it with `as`, or import a module alone as `name::{self}`.',
        related: [{ span: first, label: `first ${verbOf(earlier)} here` }, ...expansionNote(ident, later.context)],
        cause,
        isChoice: cause !== undefined,
        occurrence,
        fixes: () =>
          foreignFeature === undefined && !occurrence.isEverywhere
            ? guardFixes(occurrence, 'These features exclude each other.')
            : [],
      });
    },
  }),
});

function verbOf({ type }: Declaration): string {
  return type === 'item' ? 'defined' : 'imported';
}
