import { createRule, report } from '../src/engine/rules/create-rule.js';
import { gateUnusedImport, predicateOfUses } from '../src/fixes/names/gate-import.js';
import { declaredIdent } from '../src/resolve/faults/duplicates.js';
import { identText } from '../src/syntax/paths.js';

export default createRule({
  name: 'cfg-unused-import',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow an import that only some configurations use', level: 'warn' },
    messages: { unused: 'The import of `{{name}}` is used only {{where}}: `{{command}}` warns of it.' },
  },
  create: context => ({
    UnusedImport({ span, unused }): void {
      const { item, occurrence } = unused;
      const predicate = predicateOfUses(item, unused.used);
      const gate = predicate === undefined ? 'the `cfg` of its uses' : `\`#[cfg(${predicate})]\``;
      report(context, {
        span,
        messageId: 'unused',
        data: {
          name: identText(declaredIdent(item)),
          where: predicate === undefined ? 'in some configurations' : `with \`cfg(${predicate})\``,
          command: occurrence.command,
        },
        help: `Put it under ${gate}, or move it to where it is used.`,
        // A file's imports that need the same `cfg` move out together.
        cause: [span.file.path, gate],
        occurrence,
        fixes: () => gateUnusedImport(item, predicate),
      });
    },
  }),
});
