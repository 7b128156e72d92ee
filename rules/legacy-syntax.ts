import { textOf } from '../src/base/source-file.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onWalkFault } from '../src/engine/rules/fault-visitors.js';
import { attributeFixes, visibilityFixes } from '../src/fixes/scope/legacy.js';
import { attributesWithRole, type AttributeRole } from '../src/resolve/collect/macro-attributes.js';
import type { Attribute } from '../src/syntax/attributes.js';
import { T } from '../src/syntax/codes.js';
import { nameText } from '../src/syntax/names.js';
import type { OutlineNode } from '../src/syntax/outline.js';

export default createRule({
  name: 'legacy-syntax',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow spellings of macro visibility that the chosen model does not have', level: 'error' },
    messages: {
      historical: '`#[{{attribute}}]` is a spelling from before Rust 1.0.',
      notInModel: '`#[{{attribute}}]` has no place in the path model, where macros are ordinary items.',
      visibility: '`macro_rules! {{name}}` cannot take a visibility: no compiler accepts `pub macro_rules!`.',
    },
  },
  create: context =>
    onWalkFault(['attribute', 'visibility'], (fault, { span, crate }) => {
      if (fault.kind === 'visibility') {
        const name = nameText(fault.definition.name);
        const help = `Follow the definition with \`pub(crate) use ${name};\`, or give it \`#[macro_export]\`.`;
        report(context, {
          span,
          messageId: 'visibility',
          data: { name },
          help,
          fixes: () => visibilityFixes(fault.definition),
        });
        return;
      }
      const data = { attribute: textOf(crate.session.sources.rangeSpan(fault.attribute)) };
      if (fault.problem === 'historical')
        report(context, {
          span,
          messageId: 'historical',
          data,
          help: helpFor(fault.attribute, fault.node),
          fixes: () => attributeFixes(fault.attribute, fault.node, fault.context),
        });
      if (fault.problem === 'unsupported')
        report(context, { span, messageId: 'notInModel', data, help: 'Run `macroscope migrate --to pub`.' });
    }),
});

function helpFor(attribute: Attribute, node: OutlineNode | undefined): string {
  const has = (role: AttributeRole): boolean => attributesWithRole([attribute], role).length > 0;
  const subject = node?.type === 'item' ? node.shape.kind : 'module';
  if (has('export')) return 'Write `#[macro_export]`.';
  if (has('reexport')) return 'Re-export each macro with `pub use`.';
  if (!has('use')) return 'Remove the attribute: `extern crate` links the crate without it.';
  if (subject === 'macro-rules') return 'Remove the attribute, and call each helper by a `$crate::` path.';
  if (attribute.code !== T.macro_use) return 'Write `#[macro_use]`.';
  return subject === 'module'
    ? 'Remove the list: on a `mod`, `#[macro_use]` lets every macro out.'
    : 'List plain names only, and rename a macro with `use .. as ..`.';
}
