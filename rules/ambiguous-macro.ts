import { NEVER } from '../src/cfg/bdd.js';
import { createRule, report } from '../src/engine/create-rule.js';
import type { RelatedPlace } from '../src/engine/finding.js';
import type { AmbiguityCause, Clash } from '../src/resolve/ambiguity.js';
import { isGlob, isMacro } from '../src/resolve/bindings.js';
import { declaredWord } from '../src/resolve/duplicates.js';
import type { Binding } from '../src/resolve/model.js';
import { writtenItem } from '../src/rewrite/written.js';
import type { Fix } from '../src/syntax/edit.js';
import { onLookupFault, type Reference } from './support/faults.js';
import { asGuesses, fixOf } from './support/repairs/fixes.js';
import { pathAt, respell, respellFix } from './support/repairs/naming.js';
import { configurationNote, definitionNote } from './support/wording.js';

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
    help: 'Define the macro under another name, and import that with `as`.',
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
        related: [
          ...meaningNote(clash.first, 'it could mean'),
          ...meaningNote(clash.second, 'or it could mean'),
          ...related,
        ],
        fixes: () =>
          clash.cause === 'builtin-attribute' ? renameFix(clash.first, reference) : qualifyFixes(clash, reference),
      });
    }),
});

function meaningNote({ step, target }: Binding, lead: string): RelatedPlace[] {
  if (step.type !== 'import') return definitionNote(target, `${lead} the macro defined here`);
  const { crate } = step.place.scope;
  const span = isGlob(step)
    ? crate.session.sources.rangeSpan({ tokens: step.node.tokens, ...step.leaf })
    : crate.spanOf(declaredWord(step));
  return [{ span, label: `${lead} the macro imported here` }];
}

function qualifyFixes({ first, second }: Clash, reference: Reference): Fix[] {
  const macros = [first.target, second.target].filter(isMacro);
  return asGuesses(macros.flatMap(macro => respellFix(reference, pathAt(reference, [macro]))));
}

/** `use warn;` becomes `use warn_macro as warn;`. */
function renameFix({ target }: Binding, { crate, site, name }: Reference): Fix[] {
  if (target.type !== 'macro' || target.exported !== NEVER || !writtenItem(target) || site.type !== 'import') return [];
  const text = `${name}_macro`;
  const definition = { span: crate.spanOf(target.word), text };
  return fixOf(`Define it as \`${text}\`, and import that as \`${name}\``, 'unsafe', definition, respell(site, text));
}
