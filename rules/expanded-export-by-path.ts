import { createRule, report } from '../src/engine/create-rule.js';
import { onLookupFault } from './support/faults.js';
import { configurationNote, definitionNote } from './support/wording.js';

export default createRule({
  name: 'expanded-export-by-path',
  meta: {
    type: 'problem',
    docs: {
      description: 'Disallow a path to the crate root for an exported macro that came through an expansion',
      level: 'error',
    },
    messages: {
      byPath:
        '`{{name}}!` is exported by an expansion, so its own crate cannot reach it by a path to the root.{{note}}',
    },
  },
  create: context =>
    onLookupFault(['expanded-export'], ({ binding, occurrence }, { span, name, related }) => {
      report(context, {
        span,
        messageId: 'byPath',
        data: { name, note: configurationNote(occurrence) },
        help: `Call it by its bare name, or follow the definition with \`pub use ${name};\` in a module and use that path.`,
        related: [
          ...definitionNote(binding.target, 'defined here, inside a macro call, an `include!` or a tool attribute'),
          ...related,
        ],
      });
    }),
});
