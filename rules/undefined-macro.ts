import { createRule, report } from '../src/engine/create-rule.js';
import { onLookupFault } from './support/faults.js';
import { nearestMacroName } from './support/nearest-name.js';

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
      const { span, name, related } = reference;
      const nearest = nearestMacroName(reference, fault.gap);
      const help =
        nearest === undefined
          ? 'Define it, or add the dependency that provides it to Cargo.toml.'
          : `Did you mean \`${nearest}\`?`;
      report(context, { span, messageId: 'undefined', data: { name }, help, related });
    }),
});
