import { createRule, report } from '../src/engine/create-rule.js';
import { nameText } from '../src/syntax/names.js';
import { pathText } from '../src/syntax/paths.js';
import { textOf } from '../src/syntax/source-file.js';
import { onWalkFault } from './support/faults.js';

const TODAY: Readonly<Record<string, string>> = {
  macro_escape: 'Write `#[macro_use]`.',
  use_macros: 'Write `#[macro_use]`.',
  phase: 'Write `#[macro_use]`.',
  export: 'Write `#[macro_export]`.',
  macro_reexport: 'Re-export each macro with `pub use`.',
  reexport_macros: 'Re-export each macro with `pub use`.',
  macro_use:
    'Only `extern crate` takes a list, and only of plain names. Import a macro under another name with `use .. as ..`, and call a helper as `$crate::helper!`.',
};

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
        report(context, { span, messageId: 'visibility', data: { name }, help });
        return;
      }
      const data = { attribute: textOf(crate.session.sources.rangeSpan(fault.attribute)) };
      if (fault.problem === 'historical')
        report(context, { span, messageId: 'historical', data, help: TODAY[pathText(fault.attribute.path)] });
      if (fault.problem === 'unsupported')
        report(context, { span, messageId: 'notInModel', data, help: 'Run `macroscope migrate --to pub`.' });
    }),
});
