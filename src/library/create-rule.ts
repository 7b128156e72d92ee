/** Users' own rules. The public types say `unknown` for the engine's, so what comes in through them is checked. */
import { InputError } from '../base/input-error.js';
import { SourceFile, type Span } from '../base/source-file.js';
import { NEVER } from '../cfg/bdd.js';
import {
  createRule as createBuiltInRule,
  report,
  type HostContext,
  type Rule,
  type Visitors,
} from '../engine/rules/create-rule.js';
import type { NodeTypes } from '../engine/rules/nodes.js';
import { spellName } from '../syntax/codes.js';
import { lastIdent, identText } from '../syntax/paths.js';
import type { CustomRule, RuleDefinition, Span as PublicSpan } from './types.js';

/** Makes a rule for `lint` or ESLint. Its visitors get small views of the nodes, not the analysis itself. */
export function createRule<MessageId extends string>(definition: RuleDefinition<MessageId>): CustomRule {
  const rule = withViews(definition);
  return {
    ...rule,
    create(context) {
      if (!isHost(context))
        throw new InputError(`the rule \`${rule.name}\` runs only on the language \`macroscope/rust\``);
      const visitors = rule.create(context);
      return { MacroCall: listener(visitors, 'MacroCall'), MacroDefinition: listener(visitors, 'MacroDefinition') };
    },
  };
}

function withViews<MessageId extends string>(definition: RuleDefinition<MessageId>): Rule {
  return createBuiltInRule({
    name: definition.name,
    meta: definition.meta,
    create(context) {
      const visitors = definition.create({
        report({ span, messageId, data, help, fix }) {
          const fixes = fix
            ? [{ ...fix, edits: fix.edits.map(edit => ({ ...edit, span: engineSpan(edit.span) })) }]
            : [];
          report(context, { span: engineSpan(span), messageId, data, help, fixes: () => fixes });
        },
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
  });
}

function engineSpan({ file, start, end }: PublicSpan): Span {
  return { file: isSourceFile(file) ? file : new SourceFile(file.path, file.text), start, end };
}

function listener<Type extends keyof NodeTypes>(visitors: Visitors, type: Type): (node: unknown) => void {
  const isWanted = (node: unknown): node is NodeTypes[Type] => Object(node).type === type;
  return node => (isWanted(node) ? visitors[type]?.(node) : undefined);
}

// These go by shape, since a rule may come from another copy of this package.

function isHost(context: unknown): context is HostContext<unknown> {
  return typeof Object(context).sourceCode?.receiverFor === 'function';
}

function isSourceFile(file: object): file is SourceFile {
  return 'locate' in file;
}
