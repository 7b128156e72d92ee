import { createRule, report } from '../src/engine/rules/create-rule.js';
import { certain } from '../src/resolve/contexts.js';
import { occurrenceOf } from '../src/resolve/faults/reachability.js';
import type { Binding, MacroDefinition } from '../src/resolve/types.js';
import { precedes } from '../src/resolve/walk-order.js';
import { nameText } from '../src/syntax/names.js';
import { definitionNote, placeText } from '../src/wording/phrases.js';

export default createRule({
  name: 'shadowed-macro',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow a definition that hides another macro', level: 'strict' },
    messages: { hides: 'This `{{name}}!` hides the one {{origin}}.' },
  },
  create: context => ({
    MacroDefinition({ definition, span, crate }): void {
      const entity = hiddenBy(definition)?.entity;
      if (!entity) return;
      const origin =
        entity.type !== 'macro'
          ? 'from the standard library'
          : entity.crate === crate
            ? `defined at ${placeText(crate, crate.spanOf(entity.ident))}`
            : `from \`${entity.crate.target.crateName}\``;
      const data = { name: nameText(definition.name), origin };
      report(context, {
        span,
        messageId: 'hides',
        data,
        help: 'Give it a name of its own.',
        related: definitionNote(entity, 'hidden from there on'),
      });
    },
  }),
});

function hiddenBy(definition: MacroDefinition): Binding | undefined {
  const { crate, name, context, ident } = definition;
  const isOther = ({ entity }: Binding): boolean =>
    entity.type !== 'macro' ||
    entity.crate !== crate ||
    (entity.ident.position !== ident.position && precedes(entity, definition));
  let hidden: Binding | undefined;
  crate.lookup.lexical.visitMacros(definition, name, 'bang', undefined, bindings => {
    hidden = bindings.find(
      binding =>
        isOther(binding) && occurrenceOf(crate, crate.bdd.and(certain(context), binding.condition), context.condition),
    );
    return hidden !== undefined;
  });
  return hidden;
}
