import type { Fix } from '../src/base/edit.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { removeImport } from '../src/fixes/edits/import-removal.js';
import { fixOf } from '../src/fixes/scope/fixes.js';
import { declaredIdent } from '../src/resolve/faults/duplicates.js';
import { isAtLeastAsVisible } from '../src/resolve/scope.js';
import { findingSpan } from '../src/resolve/spans.js';
import type { Declaration } from '../src/resolve/types.js';
import { NAMESPACES } from '../src/syntax/namespaces.js';
import { identText } from '../src/syntax/paths.js';
import { clashAdvice, clashCause } from '../src/wording/clashes.js';
import { configurationNote, expansionNote, placeText } from '../src/wording/phrases.js';

export default createRule({
  name: 'duplicate-macro',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow two macros of one name in one module', level: 'error' },
    messages: { duplicate: 'The macro `{{name}}` is {{how}} twice in `{{module}}`: here and at {{place}}.{{note}}' },
  },
  create: context => ({
    DuplicateName({ span, crate, duplicate: { earlier, later, scope, occurrence } }): void {
      const first = findingSpan(declaredIdent(earlier), earlier.context);
      const ident = declaredIdent(later);
      const how = earlier.type === later.type ? verbOf(later) : 'declared';
      const isExportAndImport = earlier.type !== later.type && [earlier, later].some(({ type }) => type === 'export');
      const cause = clashCause(occurrence);
      report(context, {
        span,
        messageId: 'duplicate',
        data: {
          name: identText(ident),
          how,
          module: scope.path,
          place: placeText(crate, first),
          note: configurationNote(occurrence),
        },
        help: isExportAndImport
          ? '`#[macro_export]` already puts the name in the crate root. Remove the import, or rename it with `as`.'
          : `Rename one of them, or give them \`cfg\`s that exclude each other.${clashAdvice(occurrence)}`,
        cause,
        isChoice: cause !== undefined,
        occurrence,
        related: [{ span: first, label: `first ${verbOf(earlier)} here` }, ...expansionNote(ident, later.context)],
        fixes: () => [...redundancyFix(later, earlier), ...redundancyFix(earlier, later)].slice(0, 1),
      });
    },
  }),
});

function verbOf({ type }: Declaration): string {
  return type === 'import' ? 'imported' : type === 'export' ? 'exported' : 'defined';
}

/** Removes an import if the other declaration gives the name all the same meanings, as widely and as often. */
function redundancyFix(item: Declaration, other: Declaration): Fix[] {
  if (item.type !== 'import') return [];
  const { bdd, lookup } = item.context.scope.crate;
  const isCovered = NAMESPACES.every(namespace =>
    lookup.members
      .declaredBy(item, namespace)
      .every(({ entity, condition, visibility }) =>
        lookup.members
          .declaredBy(other, namespace)
          .some(
            kept =>
              kept.entity === entity &&
              bdd.implies(condition, kept.condition) &&
              isAtLeastAsVisible(kept.visibility, visibility),
          ),
      ),
  );
  return isCovered ? fixOf('Remove the redundant import', 'safe', removeImport(item)) : [];
}
