import { createRule, report } from '../src/engine/rules/create-rule.js';
import { outputFixes } from '../src/fixes/hygiene/output-fixes.js';
import { leakFixes } from '../src/fixes/hygiene/path-fixes.js';
import { companionsOf, type OutputFault, type PathFault } from '../src/hygiene/index.js';
import { identText } from '../src/syntax/paths.js';
import { generatedProblem, generatorName, macroName, usedPath } from '../src/wording/hygiene.js';

export default createRule({
  name: 'leaked-dependency',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow naming a crate that the callers of a macro may not have', level: 'warn' },
    messages: {
      dependency: '`{{macro}}` names `{{path}}`, so a caller must depend on `{{dependency}}` too.',
      imported: '`{{macro}}` names `{{path}}`, which a caller must import from `{{dependency}}` itself.',
      alloc: '`{{macro}}` names `{{path}}`, so a caller must write `extern crate alloc`.',
      std: '`{{macro}}` names `{{path}}`, which a `no_std` caller of this `no_std` crate does not have.',
      unknownCrate:
        '`{{macro}}` names `{{path}}`, but `{{dependency}}` is neither this crate nor one of its dependencies.',
      derive:
        '`{{macro}}` derives `{{derive}}`, whose output names `{{dependency}}`, so a caller must depend on that too.',
      generatedDependency: '{{generator}} generates `{{path}}`, so a caller must depend on `{{dependency}}` too.',
      generatedCrateOrModule:
        '{{generator}} generates `{{path}}`, so a caller must depend on `{{dependency}}`, or import a module of that name.',
      generatedAlloc: '{{generator}} generates `{{path}}`, so a caller must write `extern crate alloc`.',
      generatedStd: '{{generator}} generates `{{path}}`, which a `no_std` user of `{{companion}}` does not have.',
    },
  },
  create: context => ({
    DependencyPath({ fault, span }): void {
      const { dependency } = fault;
      const messageId = messageFor(fault);
      report(context, {
        span,
        exportedMacros: [fault.expanded.definition],
        messageId,
        data: { macro: macroName(fault.expanded), path: usedPath(fault.use), dependency },
        help:
          messageId === 'unknownCrate'
            ? `Write \`$crate\` for \`::${dependency}\`: the rest of the path is this crate's.`
            : dependency === 'std'
              ? 'Use `::core`, or export the macro only where this crate has `std`.'
              : `Re-export \`${dependency}\` from a \`#[doc(hidden)]\` module, and reach it through \`$crate::\`.`,
        fixes: () => leakFixes(fault),
      });
    },
    AppliedDerive({ expanded, ident, named, span, crate }): void {
      const dependency = identText(named);
      report(context, {
        span,
        exportedMacros: [expanded.definition],
        messageId: 'derive',
        data: { macro: macroName(expanded), derive: identText(ident), dependency },
        help: `Tell the derive where this crate re-exports \`${dependency}\`, if it has an attribute for that, or write the impl out.`,
        related: [{ span: crate.spanOf(named), label: 'the derive names it here' }],
      });
    },
    GeneratedDependency({ fault, crate }): void {
      const [dependency] = fault.external;
      const companion = companionsOf(crate).at(0)?.crate.target.crateName;
      const home = companion ? `\`${companion}\`` : 'the crate that callers depend on';
      const messageId = generatedMessageFor(fault);
      report(context, {
        ...generatedProblem(fault),
        messageId,
        data: { generator: generatorName(fault), path: usedPath(fault.use), dependency, companion: companion ?? '' },
        help:
          messageId === 'generatedStd'
            ? `Use \`::core\`, or go through a hidden re-export in \`${companion}\`.`
            : `Re-export \`${dependency}\` from a \`#[doc(hidden)]\` module of ${home}, and name it through that.`,
        fixes: () => outputFixes(crate, fault),
      });
    },
  }),
});

function messageFor({
  dependency,
  pathStart,
}: PathFault<'leaked'>): 'dependency' | 'imported' | 'alloc' | 'std' | 'unknownCrate' {
  if (pathStart.kind === 'anchored') return 'unknownCrate';
  if (dependency === 'alloc') return pathStart.kind === 'crate' ? 'alloc' : 'std';
  return dependency === 'std' ? 'std' : pathStart.kind === 'crate' ? 'dependency' : 'imported';
}

function generatedMessageFor(
  fault: OutputFault<'leaked'>,
): `generated${'Dependency' | 'CrateOrModule' | 'Alloc' | 'Std'}` {
  const [dependency] = fault.external;
  const isFromPrelude = identText(fault.use.path.segments[0]) !== dependency;
  if (dependency === 'std' || isFromPrelude) return 'generatedStd';
  if (dependency === 'alloc') return 'generatedAlloc';
  return fault.mayBeModule ? 'generatedCrateOrModule' : 'generatedDependency';
}
