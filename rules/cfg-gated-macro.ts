import type { RelatedPlace } from '../src/base/source-file.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onLookupFault } from '../src/engine/rules/fault-visitors.js';
import { alignFixes } from '../src/fixes/scope/align-cfg.js';
import type { Crate } from '../src/resolve/crate.js';
import { macroUseFaults } from '../src/resolve/faults/macro-use-faults.js';
import type { LookupFaultOf } from '../src/resolve/faults/verdicts.js';
import { findingSpan } from '../src/resolve/spans.js';
import { Namespace } from '../src/syntax/namespaces.js';
import { identText } from '../src/syntax/paths.js';
import type { TokenRange } from '../src/syntax/tokens.js';
import { definitionNote } from '../src/wording/phrases.js';

const ALIGN = 'Give this code the same `cfg`, or provide the macro in the other configurations too.';
const ENABLE =
  'Put this code under the feature or `cfg` that brings in the dependency, or make the dependency unconditional.';

export default createRule({
  name: 'cfg-gated-macro',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow using a macro in a configuration that compiles it out', level: 'error' },
    messages: {
      macroGated:
        '`{{name}}` is compiled out in {{share}} configuration that compiles this {{what}}: `{{command}}` fails here.',
      crateGated:
        '`{{name}}` is not a dependency in {{share}} configuration that compiles this {{what}}: `{{command}}` fails here.',
    },
  },
  create: context => ({
    ...onLookupFault(['gated'], (fault, reference) => {
      const { crate, site, span, text, related } = reference;
      const { gap, gate, candidate, occurrence } = fault;
      const isCrate = gap.namespace === Namespace.Type && gap.container === undefined && gate === undefined;
      report(context, {
        span,
        messageId: isCrate ? 'crateGated' : 'macroGated',
        data: {
          name: isCrate ? identText(gap.ident) : text,
          share: occurrence.isEverywhere ? 'every' : 'a',
          what: site.type,
          command: occurrence.command,
        },
        help: isCrate ? ENABLE : helpFor(fault, crate),
        related: [...(gate ? gateNote(crate, gate) : definitionNote(candidate?.entity, 'defined here')), ...related],
        fixes: () => alignFixes(fault, reference),
      });
    }),
    MacroUse({ use, crate }): void {
      for (const { kind, ident, gate, occurrence } of macroUseFaults(use)) {
        if (kind === 'not-exported') continue;
        report(context, {
          span: findingSpan(ident, use.context),
          messageId: kind === 'gated-crate' ? 'crateGated' : 'macroGated',
          data: {
            name: identText(ident),
            share: occurrence.isEverywhere ? 'every' : 'a',
            what: 'import',
            command: occurrence.command,
          },
          help: kind === 'gated-crate' ? ENABLE : ALIGN,
          related: gate && gateNote(crate, gate),
        });
      }
    },
  }),
});

function gateNote(crate: Crate, gate: TokenRange): RelatedPlace[] {
  return [{ span: crate.session.sources.rangeSpan(gate), label: 'this removes the macro' }];
}

function helpFor({ candidate }: LookupFaultOf<'gated'>, crate: Crate): string {
  if (candidate?.step.type === 'std-prelude') {
    return 'Without `std` the prelude lacks it. Take `vec!` and `format!` from `alloc`, and put other uses under the `cfg` that keeps `std`.';
  }
  const home = candidate?.entity.type === 'macro' ? candidate.entity.crate.owner : crate.owner;
  return home === crate.owner
    ? ALIGN
    : `Switch on the feature of \`${home.name}\` that provides it, or give this code the \`cfg\` under which it is on.`;
}
