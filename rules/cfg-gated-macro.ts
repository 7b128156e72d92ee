import { createRule, report, type Problem } from '../src/engine/rules/create-rule.js';
import { onLookupFault } from '../src/engine/rules/fault-visitors.js';
import { alignFixes } from '../src/fixes/scope/align-cfg.js';
import { gateHelperFix } from '../src/fixes/scope/gate-helper.js';
import { adviseOn, type Provision } from '../src/resolve/faults/gate-advice.js';
import { macroUseFaults } from '../src/resolve/faults/macro-use-faults.js';
import type { Occurrence } from '../src/resolve/faults/reachability.js';
import { findingSpan } from '../src/resolve/spans.js';
import { identText } from '../src/syntax/paths.js';
import { gateCause, gateHelp, gateNotes, gateSentence } from '../src/wording/gates.js';
import { definitionNote } from '../src/wording/phrases.js';
import { Namespace } from '../src/syntax/namespaces.js';

const WITHOUT_STD =
  'Without `std` the prelude lacks it. Take `vec!` and `format!` from `alloc`, and put other uses under the `cfg` that keeps `std`.';

export default createRule({
  name: 'cfg-gated-macro',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow using a macro in a configuration that compiles it out', level: 'error' },
    messages: {
      macroGated: '`{{name}}` {{gate}}: `{{command}}` fails here.',
      crateGated: '`{{name}}` {{gate}}: `{{command}}` fails here.',
    },
  },
  create: context => ({
    ...onLookupFault(['gated'], (fault, reference) => {
      const { site, span, text, related } = reference;
      const { gap, candidate, provisions } = fault;
      const startsWithCrate = gap.namespace === Namespace.Type && gap.container === undefined;
      const isCrate = startsWithCrate && provisions.every(({ gates }) => gates.some(gate => gate.dependency));
      const isHelper = provisions.some(({ gates }) => gates.some(gate => gate.role === 'derive'));
      const what = site.type === 'call' && site.kind !== 'bang' ? site.kind : site.type;
      const problem = isCrate
        ? describe({ ...fault, provisions: provisions.map(withGatesOfCrate) }, identText(gap.ident), what, true)
        : describe(fault, text, what, false);
      report(context, {
        ...problem,
        span,
        context: site.context,
        help: candidate?.step.type === 'std-prelude' ? WITHOUT_STD : problem.help,
        related: [
          ...(problem.related?.length ? problem.related : definitionNote(candidate?.entity, 'defined here')),
          ...related,
        ],
        fixes: () =>
          isHelper && site.type === 'call' ? gateHelperFix(site, fault.failing) : alignFixes(fault, reference),
      });
    }),
    MacroUse({ use }): void {
      for (const fault of macroUseFaults(use)) {
        const { kind, ident } = fault;
        if (kind === 'not-exported') continue;
        report(context, {
          ...describe(fault, identText(ident), 'import', kind === 'gated-crate'),
          span: findingSpan(ident, use.context),
          context: use.context,
        });
      }
    },
  }),
});

/** Where `tokio` is left out, the gates on `tokio::test` within it are beside the point. The crate's own gate comes last. */
function withGatesOfCrate({ condition, gates }: Provision): Provision {
  return { condition, gates: gates.filter(gate => gate.dependency).slice(-1) };
}

function describe(
  { occurrence, provisions }: { occurrence: Occurrence; provisions: readonly Provision[] },
  name: string,
  what: string,
  isCrate: boolean,
): Omit<Problem<'macroGated' | 'crateGated'>, 'span'> {
  const advice = adviseOn(occurrence, provisions);
  return {
    messageId: isCrate ? 'crateGated' : 'macroGated',
    data: { name, gate: gateSentence(advice, occurrence, what, isCrate), command: occurrence.command },
    help: gateHelp(advice, 'the macro'),
    related: gateNotes(advice, 'the macro'),
    cause: gateCause(advice) ?? ['compiled out', name],
    occurrence,
    isChoice: advice.choice.length > 0,
  };
}
