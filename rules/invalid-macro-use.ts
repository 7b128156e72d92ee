import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onWalkFault } from '../src/engine/rules/fault-visitors.js';
import { removeListEntry } from '../src/fixes/edits/attributes.js';
import { fixOf, removalFix } from '../src/fixes/scope/fixes.js';
import { moveToRoot } from '../src/fixes/scope/to-root.js';
import { macroUseFaults } from '../src/resolve/faults/macro-use-faults.js';
import { T } from '../src/syntax/codes.js';
import { identText } from '../src/syntax/paths.js';

export default createRule({
  name: 'invalid-macro-use',
  meta: {
    type: 'problem',
    docs: {
      description: 'Disallow `#[macro_use]` and `#[macro_export]` where they are rejected or have no effect',
      level: 'error',
    },
    messages: {
      belowRoot: '`#[macro_use] extern crate` is allowed only in the crate root.',
      onSelf: '`#[macro_use]` cannot be used on `extern crate self`.',
      useHasNoEffect: '`#[macro_use]` has no effect here: it applies only to a `mod` or an `extern crate`.',
      exportHasNoEffect: '`#[macro_export]` has no effect here: it applies only to a `macro_rules!` definition.',
      notExported: '`#[macro_use]` lists `{{name}}`, which `{{crate}}` does not export.',
    },
  },
  create: ruleContext => ({
    ...onWalkFault(['attribute'], ({ problem, attribute, context }, { span, crate }) => {
      const removal = { span, help: 'Remove the attribute.', fixes: () => removalFix(attribute, context) };
      if (problem === 'below-root') {
        report(ruleContext, {
          span,
          messageId: 'belowRoot',
          help: 'Move the item to the crate root, or import each macro with `use`.',
          fixes: () => crate.macroUses.filter(use => use.attribute === attribute).flatMap(moveToRoot),
        });
      } else if (problem === 'on-self') {
        report(ruleContext, { ...removal, messageId: 'onSelf' });
      } else if (problem === 'no-effect') {
        report(ruleContext, {
          ...removal,
          messageId: attribute.code === T.macro_use ? 'useHasNoEffect' : 'exportHasNoEffect',
        });
      }
    }),
    MacroUse({ use, crate }): void {
      const { attribute, names, context, subject } = use;
      if (subject.type !== 'extern-crate' || !names) return;
      for (const { ident } of macroUseFaults(use).filter(fault => fault.kind === 'not-exported')) {
        const data = { name: identText(ident), crate: identText(subject.crateName) };
        report(ruleContext, {
          span: crate.spanOf(ident),
          messageId: 'notExported',
          data,
          help: 'Remove the name from the list.',
          // With no list left, the attribute would import everything.
          fixes: () =>
            names.length === 1
              ? removalFix(attribute, context)
              : fixOf(`Remove \`${data.name}\` from the list`, 'safe', removeListEntry(ident, context)),
        });
      }
    },
  }),
});
