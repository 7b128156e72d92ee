import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onLookupFault } from '../src/engine/rules/fault-visitors.js';
import { reorderFixes } from '../src/fixes/scope/reorder.js';
import { findingSpan } from '../src/resolve/spans.js';
import { nameText } from '../src/syntax/names.js';
import { lastIdent } from '../src/syntax/paths.js';
import { configurationNote, placeText } from '../src/wording/phrases.js';

export default createRule({
  name: 'use-before-definition',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow using a macro before it enters textual scope', level: 'error' },
    messages: { definedLater: '`{{name}}!` is not in scope yet: it is defined later, at {{place}}.{{note}}' },
  },
  create: context =>
    onLookupFault(['defined-later'], (fault, reference) => {
      const { entry } = fault;
      const { definition, escapes } = entry;
      const { crate, site, span, name, related } = reference;
      const note = configurationNote(fault.occurrence);
      const defined = findingSpan(definition.ident, definition.context);
      const outermost = escapes.at(-1);
      const module = outermost?.subject.type === 'scope' ? outermost.subject : undefined;
      const moved = module ? `\`mod ${nameText(module.name)}\`` : 'the definition';
      const obstacle =
        site.context.scope.module === (module?.parent ?? definition.context.scope).module
          ? `this ${site.type}`
          : `the \`mod\` that holds this ${site.type}`;
      report(context, {
        span,
        messageId: 'definedLater',
        data: { name, place: placeText(crate, defined), note },
        help: `Move ${moved} above ${obstacle}${site.type === 'call' && crate.model.hasPathScope ? `, or give the macro a path with \`pub(crate) use ${name};\`` : ''}.`,
        cause: ['order', module?.declaration ? crate.spanOf(module.declaration.ident) : defined],
        occurrence: fault.occurrence,
        related: [
          { span: defined, label: 'defined here' },
          ...(outermost
            ? [
                {
                  span: findingSpan(lastIdent(outermost.attribute.path), outermost.context),
                  label: 'in scope from here on',
                },
              ]
            : []),
          ...related,
        ],
        fixes: () => reorderFixes(entry, reference),
      });
    }),
});
