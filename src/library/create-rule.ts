import type { Fix } from '../base/edit.js';
import type { Span } from '../base/source-file.js';
import { NEVER } from '../cfg/bdd.js';
import { createRule as createBuiltInRule, report } from '../engine/rules/create-rule.js';
import { spellName } from '../syntax/codes.js';
import { lastIdent, identText } from '../syntax/paths.js';
import type { CustomRule, RuleDefinition } from './types.js';

/** Makes a rule for `lint` or ESLint. Its visitors get small views of the nodes, not the analysis itself. */
export function createRule<MessageId extends string>(definition: RuleDefinition<MessageId>): CustomRule {
  return createBuiltInRule({
    name: definition.name,
    meta: definition.meta,
    create(context) {
      const visitors = definition.create({
        // A public span is one of our own, behind a narrower type.
        report: ({ span, fix, ...problem }) =>
          report(context, { ...problem, span: span as Span, fixes: () => (fix ? [fix as Fix] : []) }),
      });
      return {
        MacroCall({ call, span, status }) {
          if (call.kind === 'bang') visitors.MacroCall?.({ name: identText(lastIdent(call.path)), span, status });
        },
        MacroDefinition({ definition: { name, exported }, span }) {
          visitors.MacroDefinition?.({ name: spellName(name), span, isExported: exported !== NEVER });
        },
      };
    },
  }) as unknown as CustomRule;
}
