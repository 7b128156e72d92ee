import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onWalkFault } from '../src/engine/rules/fault-visitors.js';
import { rulesOf } from '../src/resolve/macro-rules.js';
import { nameText } from '../src/syntax/names.js';

export default createRule({
  name: 'syntax-error',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow source that does not lex, and malformed macro definitions', level: 'error' },
    messages: {
      unreadable: 'This file cannot be checked to its end: {{cause}}.',
      malformed: 'The definition of `{{name}}!` is malformed: {{cause}}.',
      overLimit: 'The check stopped here at a limit: {{limit}}.',
    },
  },
  create: context =>
    onWalkFault(['file', 'definition', 'limit'], (fault, { span }) => {
      if (fault.kind === 'limit') {
        const help =
          'If the recursion is meant to end, look for the rule that should end it, or raise `#![recursion_limit]`.';
        report(context, {
          span,
          messageId: 'overLimit',
          data: { limit: fault.limit },
          help: fault.isRecursion ? help : undefined,
        });
      } else if (fault.kind === 'definition') {
        const data = { name: nameText(fault.definition.name), cause: rulesOf(fault.definition).fault?.cause ?? '' };
        report(context, {
          span,
          messageId: 'malformed',
          data,
          help: 'Write each rule as `(matcher) => { transcriber };`.',
        });
      } else if (fault.file.fault) {
        const { cause, opener } = fault.file.fault;
        const related =
          opener === undefined
            ? []
            : [{ span: { file: span.file, start: opener, end: opener + 1 }, label: 'opened here' }];
        report(context, { span, messageId: 'unreadable', data: { cause }, related });
      }
    }),
});
