import { createRule, report } from '../src/engine/create-rule.js';
import { macroUseFaults } from '../src/resolve/macro-use-faults.js';
import { T } from '../src/syntax/codes.js';
import { wordText } from '../src/syntax/paths.js';
import { onWalkFault } from './support/faults.js';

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
    ...onWalkFault(['attribute'], ({ problem, attribute }, { span }) => {
      if (problem === 'below-root') {
        report(context, {
          span,
          messageId: 'belowRoot',
          help: 'Move the item to the crate root, or import each macro with `use`.',
        });
      } else if (problem === 'on-self') {
        report(context, { span, messageId: 'onSelf', help: 'Remove the attribute.' });
      } else if (problem === 'no-effect') {
        report(context, {
          span,
          messageId: attribute.code === T.macro_use ? 'useHasNoEffect' : 'exportHasNoEffect',
          help: 'Remove the attribute.',
        });
      }
    }),
    MacroUse({ use, crate }): void {
      const { subject } = use;
      if (subject.type !== 'extern-crate' || !use.names) return;
      for (const { word } of macroUseFaults(use).filter(fault => fault.kind === 'not-exported')) {
        const data = { name: wordText(word), crate: wordText(subject.crateName) };
        report(context, {
          span: crate.spanOf(word),
          messageId: 'notExported',
          data,
          help: 'Remove the name from the list.',
        });
      }
    },
  }),
});
