import { createRule, report } from '../src/engine/rules/create-rule.js';
import { gatedNameFixes } from '../src/fixes/names/gated-name.js';
import { adviseOn } from '../src/resolve/faults/gate-advice.js';
import { gateNotes } from '../src/wording/gates.js';
import { callNote, gatedWording } from '../src/wording/names.js';

export default createRule({
  name: 'cfg-gated-name',
  meta: {
    type: 'problem',
    docs: {
      description: 'Disallow using an item or a crate in a configuration that compiles it out',
      level: 'warn',
      focusedLevel: 'error',
    },
    messages: {
      gated: '`{{name}}` {{reason}}: `{{command}}` fails here.',
      gatedForUsers:
        "`{{name}}` {{reason}}. Only a dev-dependency switches that on, so this package's users cannot build it: `{{command}} -Zavoid-dev-deps` fails here.",
    },
  },
  create: context => ({
    NameFault({ fault, span, analysis }): void {
      if (fault.kind !== 'gated') return;
      const { use, occurrence, provisions, isForUsers } = fault;
      const advice = adviseOn(occurrence, provisions);
      const { name, reason, help, cause } = gatedWording(fault, advice);
      report(context, {
        span,
        messageId: isForUsers ? 'gatedForUsers' : 'gated',
        data: { name, reason, command: occurrence.command },
        help,
        related: [...gateNotes(advice, 'the name'), ...callNote(fault, span)],
        cause,
        occurrence,
        isChoice: advice.choice.length > 0,
        context: use.context,
        fixes: () => gatedNameFixes(fault, advice, analysis),
      });
    },
  }),
});
