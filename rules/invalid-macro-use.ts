import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onWalkFault } from '../src/engine/rules/fault-visitors.js';
import { removeListEntry } from '../src/fixes/edits/attributes.js';
import { fixOf, removalFix } from '../src/fixes/scope/fixes.js';
import { moveToRoot } from '../src/fixes/scope/to-root.js';
import { macroUseFaults } from '../src/resolve/faults/macro-use-faults.js';
import { T } from '../src/syntax/codes.js';
import { wordText } from '../src/syntax/paths.js';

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
  create: context => ({
    ...onWalkFault(['attribute'], ({ problem, attribute, place }, { span, crate }) => {
      const removal = { span, help: 'Remove the attribute.', fixes: () => removalFix(attribute, place) };
      if (problem === 'below-root') {
        report(context, {
          span,
          messageId: 'belowRoot',
          help: 'Move the item to the crate root, or import each macro with `use`.',
          fixes: () => crate.macroUses.filter(use => use.attribute === attribute).flatMap(moveToRoot),
        });
      } else if (problem === 'on-self') {
        report(context, { ...removal, messageId: 'onSelf' });
      } else if (problem === 'no-effect') {
        report(context, {
          ...removal,
          messageId: attribute.code === T.macro_use ? 'useHasNoEffect' : 'exportHasNoEffect',
        });
      }
    }),
    MacroUse({ use, crate }): void {
      const { attribute, names, place, subject } = use;
      if (subject.type !== 'extern-crate' || !names) return;
      for (const { word } of macroUseFaults(use).filter(fault => fault.kind === 'not-exported')) {
        const data = { name: wordText(word), crate: wordText(subject.crateName) };
        report(context, {
          span: crate.spanOf(word),
          messageId: 'notExported',
          data,
          help: 'Remove the name from the list.',
          // With no list left, the attribute would import everything.
          fixes: () =>
            names.length === 1
              ? removalFix(attribute, place)
              : fixOf(`Remove \`${data.name}\` from the list`, 'safe', removeListEntry(word, place)),
        });
      }
    },
  }),
});
