import { isSlipOf } from '../src/base/slips.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onWalkFault } from '../src/engine/rules/fault-visitors.js';
import { removeListEntry, replaceAttribute } from '../src/fixes/edits/attributes.js';
import { fixOf, removalFix } from '../src/fixes/scope/fixes.js';
import { moveToRoot } from '../src/fixes/scope/to-root.js';
import { macroUseFaults, repeatedImportOf } from '../src/resolve/faults/macro-use-faults.js';
import { findingSpan } from '../src/resolve/spans.js';
import { attributeList } from '../src/syntax/attributes.js';
import { spellName, T } from '../src/syntax/codes.js';
import { identText, lastIdent } from '../src/syntax/paths.js';
import { configurationNote } from '../src/wording/phrases.js';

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
      badArgument: '`#[macro_export]` takes `(local_inner_macros)` or nothing.',
      repeated:
        'This `#[macro_use]` comes out of an expansion, so it may not import `{{name}}`, which another imports too.{{note}}',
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
      } else if (problem === 'bad-argument') {
        const isSlip = attributeList(attribute)?.some(
          ({ tokens, start }) => tokens.isIdentifier(start) && isSlipOf(tokens.text(start), 'local_inner_macros'),
        );
        const text = isSlip ? 'macro_export(local_inner_macros)' : 'macro_export';
        report(ruleContext, {
          span,
          messageId: 'badArgument',
          help: `Write \`#[${text}]\`.`,
          fixes: () => fixOf(`Write \`#[${text}]\``, 'unsafe', replaceAttribute(attribute, context, text)),
        });
      } else if (problem === 'no-effect') {
        report(ruleContext, {
          ...removal,
          messageId: attribute.code === T.macro_use ? 'useHasNoEffect' : 'exportHasNoEffect',
        });
      }
    }),
    MacroUse({ use, crate, span }): void {
      const { attribute, names, context, subject } = use;
      const repeated = repeatedImportOf(use);
      if (repeated) {
        const { name, other, occurrence } = repeated;
        report(ruleContext, {
          span,
          messageId: 'repeated',
          data: { name: spellName(name), note: configurationNote(occurrence) },
          help: 'Write the `extern crate` outside the macro, or list the macros that it should import.',
          related: [{ span: findingSpan(lastIdent(other.attribute.path), other.context), label: 'also imported here' }],
          occurrence,
        });
      }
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
