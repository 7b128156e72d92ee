import { NEVER } from '../src/cfg/bdd.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { isOwnSource } from '../src/engine/rules/upkeep.js';
import { unexportFixes } from '../src/fixes/scope/unexport.js';
import { attributesWithRole } from '../src/resolve/collect/macro-attributes.js';
import type { Crate } from '../src/resolve/crate.js';
import { findingSpan } from '../src/resolve/spans.js';
import { nameText } from '../src/syntax/names.js';
import { lastIdent } from '../src/syntax/paths.js';

export default createRule({
  name: 'needless-export',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow `#[macro_export]` in a crate that nobody can depend on', level: 'strict' },
    messages: { needless: '`{{name}}!` is exported from a crate that no other crate can depend on.' },
  },
  create: ruleContext => ({
    MacroDefinition({ definition, analysis }): void {
      const { exported, name, node, context, ident } = definition;
      if (exported === NEVER) return;
      const [attribute] = attributesWithRole(node.attributes, 'export');
      // A file that the library shares with a binary needs the export for the library's sake.
      const sharesIt = (crate: Crate): boolean =>
        crate.definitionsByName.get(name)?.some(other => other.ident.position === ident.position) ?? false;
      if (
        analysis.crates.some(crate => crate.canBeDependedOn && sharesIt(crate)) ||
        !isOwnSource(attribute.tokens, attribute.start, context)
      )
        return;
      report(ruleContext, {
        span: findingSpan(lastIdent(attribute.path), context),
        messageId: 'needless',
        data: { name: nameText(name) },
        help: `Drop the attribute, and follow the definition with \`pub(crate) use ${nameText(name)};\` if it needs a path.`,
        fixes: () => unexportFixes(definition, attribute),
      });
    },
  }),
});
