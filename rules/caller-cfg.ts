import { createRule, report } from '../src/engine/rules/create-rule.js';
import { generatedProblem, generatorName, macroName } from '../src/wording/hygiene.js';

export default createRule({
  name: 'caller-cfg',
  meta: {
    type: 'problem',
    docs: {
      description: "Disallow testing this crate's features in code that a macro puts into its caller's",
      level: 'warn',
    },
    messages: {
      callersFeature: "`{{macro}}` tests the feature `{{feature}}` of the crate that calls it, not this crate's.",
      generated:
        '{{generator}} generates a test of the feature `{{feature}}`, which the crate that calls the macro decides.',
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
    GeneratedFeatureTest(test): void {
      report(context, {
        ...generatedProblem(test),
        messageId: 'generated',
        data: { generator: generatorName(test), feature: test.feature },
        help: 'Test it outside the `quote!`, with `cfg!` on a feature of the macro crate, and generate only the code that applies.',
      });
    },
  }),
});
