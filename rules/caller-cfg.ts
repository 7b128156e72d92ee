import { createRule, report } from '../src/engine/rules/create-rule.js';
import { macroName } from '../src/wording/hygiene.js';

export default createRule({
  name: 'caller-cfg',
  meta: {
    type: 'problem',
    docs: { description: "Disallow testing this crate's features inside an exported macro", level: 'warn' },
    messages: {
      callersFeature: "`{{macro}}` tests the feature `{{feature}}` of the crate that calls it, not this crate's.",
    },
  },
  create: context => ({
    FeatureTest({ expanded, feature, span }): void {
      report(context, {
        span,
        exportedMacros: [expanded.definition],
        messageId: 'callersFeature',
        data: { macro: macroName(expanded), feature },
        help: 'Define the macro, or a hidden helper, once with the feature and once without.',
      });
    },
  }),
});
