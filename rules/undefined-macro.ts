import { createRule, report } from '../src/engine/create-rule.js';
import { spellName } from '../src/syntax/codes.js';
import type { Fix } from '../src/syntax/edit.js';
import { intern } from '../src/syntax/names.js';
import { lastWord } from '../src/syntax/paths.js';
import { onLookupFault } from './support/faults.js';
import { nearestMacroName } from './support/nearest-name.js';
import { fixOf } from './support/repairs/fixes.js';

export default createRule({
  name: 'undefined-macro',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow using a macro that is defined nowhere', level: 'error' },
    messages: {
      undefined: 'There is no macro named `{{name}}` in this crate, its dependencies or the standard library.',
    },
  },
  create: context =>
    onLookupFault(['undefined'], (fault, reference) => {
      const { crate, span, name, path, related } = reference;
      const nearest = nearestMacroName(reference, fault.gap);
      const help =
        nearest === undefined
          ? 'Define it, or add the dependency that provides it to Cargo.toml.'
          : `Did you mean \`${nearest}\`?`;
      const fixes = (): Fix[] =>
        nearest === undefined
          ? []
          : fixOf(`Write \`${nearest}\``, 'unsafe', {
              span: crate.spanOf(lastWord(path)),
              text: spellName(intern(nearest)),
            });
      report(context, { span, messageId: 'undefined', data: { name }, help, related, fixes });
    }),
});
