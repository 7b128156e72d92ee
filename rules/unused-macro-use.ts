import { NEVER, TOO_COMPLEX } from '../src/cfg/bdd.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { isOwnSource } from '../src/engine/rules/upkeep.js';
import { removalFix } from '../src/fixes/scope/fixes.js';
import { allowsLint, enclosingAttributes } from '../src/resolve/contexts.js';
import type { WalkContext } from '../src/resolve/types.js';
import { listsWord } from '../src/syntax/attributes.js';
import { nameText } from '../src/syntax/names.js';
import { identText } from '../src/syntax/paths.js';
import { Kind, spell } from '../src/syntax/tokens.js';

export default createRule({
  name: 'unused-macro-use',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow a `#[macro_use]` through which nothing resolves', level: 'warn' },
    messages: {
      onModule: 'Nothing outside `{{name}}` calls a macro through this `#[macro_use]`, in any configuration.',
      onCrate: 'No macro of `{{name}}` is called through this `#[macro_use]`, in any configuration.',
    },
  },
  create: ruleContext => ({
    MacroUse({ use, span, analysis, crate }): void {
      const { attribute, context, subject } = use;
      if (
        analysis.usage.isMacroUseUsed(use) ||
        use.condition === TOO_COMPLEX ||
        context.tentative !== NEVER ||
        !isOwnSource(attribute.tokens, attribute.start, context)
      )
        return;
      const hasOwnFinding = crate.faults.some(fault => fault.kind === 'attribute' && fault.attribute === attribute);
      if (hasOwnFinding || allowsLint(context, 'unused_imports', 'unused_macros', 'unused')) return;
      const isModule = subject.type === 'scope';
      const data = { name: isModule ? nameText(subject.name) : identText(subject.crateName) };
      report(ruleContext, {
        span,
        messageId: isModule ? 'onModule' : 'onCrate',
        data,
        help: isModule
          ? 'Remove the attribute.'
          : 'Remove the attribute, and the `extern crate` too if no path needs it.',
        fixes: () => (isModule || !lintsExternCrates(context) ? removalFix(attribute, context) : []),
      });
    },
  }),
});

/** There rustc objects to the bare `extern crate` that the fix would leave. */
function lintsExternCrates(context: WalkContext): boolean {
  const lints = ['unused_extern_crates', 'rust_2018_idioms'];
  const isNamed = [...enclosingAttributes(context)].some(attribute =>
    lints.some(lint => listsWord(attribute, spell(Kind.Identifier, lint))),
  );
  return isNamed && !allowsLint(context, ...lints);
}
