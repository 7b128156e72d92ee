import type { Fix } from '../src/base/edit.js';
import type { RelatedPlace } from '../src/base/source-file.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onLookupFault } from '../src/engine/rules/fault-visitors.js';
import { asGuesses } from '../src/fixes/scope/fixes.js';
import { pathAt, respellFix } from '../src/fixes/scope/naming.js';
import { renameFix } from '../src/fixes/scope/rename.js';
import { isGlob, isMacro } from '../src/resolve/bindings.js';
import type { AmbiguityCause, Clash } from '../src/resolve/faults/ambiguity.js';
import { declaredIdent } from '../src/resolve/faults/duplicates.js';
import type { Binding } from '../src/resolve/types.js';
import { pathText } from '../src/syntax/paths.js';
import { clashCause } from '../src/wording/clashes.js';
import { configurationNote, definitionNote } from '../src/wording/phrases.js';
import type { FaultyReference } from '../src/wording/reference.js';

const CAUSES: Readonly<Record<AmbiguityCause, { reason: string; help: string }>> = {
  'glob-against-glob': {
    reason: 'two glob imports supply different macros',
    help: 'Import the one that is meant by name, or call it by its path.',
  },
  'glob-against-outer': {
    reason: 'a glob import may not shadow a macro from an outer scope or a prelude',
    help: 'Import the one that is meant by name, or call it by its path.',
  },
  'textual-against-path': {
    reason: 'one macro is in textual scope and another in path scope',
    help: 'Call the imported one by its path, or rename one of them.',
  },
  'expanded-against-outer': {
    reason: 'a name that an expansion declares may not shadow another',
    help: 'Rename one of them, or call the one that is meant by its path.',
  },
  'builtin-attribute': {
    reason: 'it is also the name of a built-in attribute',
    help: 'Import the macro under another name with `as`, and not by a glob. A `macro_rules!` must be defined under another name.',
  },
};

export default createRule({
  name: 'ambiguous-macro',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a macro name that has two meanings', level: 'error' },
    messages: { ambiguous: '`{{text}}` is ambiguous: {{reason}}.{{note}}' },
  },
  create: context =>
    onLookupFault(['ambiguous'], ({ clash, occurrence }, reference) => {
      const { span, text, related } = reference;
      const { reason, help } = CAUSES[clash.cause];
      report(context, {
        span,
        messageId: 'ambiguous',
        data: { text, reason, note: configurationNote(occurrence) },
        help,
        cause: clashCause(occurrence) ?? ['ambiguous', reference.name, reference.site.context.scope.path],
        occurrence,
        related: [
          ...meaningNote(clash.first, 'it could mean'),
          ...meaningNote(clash.second, 'or it could mean'),
          ...related,
        ],
        fixes: () => fixesFor(clash, reference),
      });
    }),
});

function meaningNote({ step, entity }: Binding, lead: string): RelatedPlace[] {
  if (step.type !== 'import') return definitionNote(entity, `${lead} the macro defined here`);
  const { crate } = step.context.scope;
  const span = isGlob(step)
    ? crate.session.sources.rangeSpan({ tokens: step.node.tokens, ...step.leaf })
    : crate.spanOf(declaredIdent(step));
  return [{ span, label: `${lead} the macro imported here` }];
}

function fixesFor({ cause, first, second }: Clash, reference: FaultyReference): Fix[] {
  const qualify = ({ entity }: Binding): Fix[] => {
    const path = isMacro(entity) && cause !== 'builtin-attribute' ? pathAt(reference, [entity]) : undefined;
    return path === pathText(reference.path) ? [] : asGuesses(respellFix(reference, path));
  };
  const rename = first.step.type === 'textual' ? renameFix(first.step.definition) : [];
  return [...qualify(first), ...qualify(second), ...rename];
}
