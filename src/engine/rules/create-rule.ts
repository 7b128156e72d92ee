/**
 * How a rule is written.
 *
 * Invariant: a rule keeps no state between nodes and reports only through `report`. The command creates it once for
 * a package and ESLint once for a file, and both get the same findings.
 */
// The subpath import keeps ESLint itself out of the command's start-up.
import { RuleCreator } from '@typescript-eslint/utils/eslint-utils';
import type { Fix } from '../../base/edit.js';
import type { RelatedPlace, Span } from '../../base/source-file.js';
import type { NodeTypes } from './nodes.js';

/** `error` and `warn` make up the recommended preset; the strict preset adds `strict` rules as warnings. */
export type RuleLevel = 'error' | 'warn' | 'strict' | 'off';

export type Visitors<Nodes = NodeTypes> = { readonly [Type in keyof Nodes]?: (node: Nodes[Type]) => void };

export interface RuleMeta<MessageId extends string = string> {
  readonly type: 'problem' | 'suggestion';
  readonly docs: { readonly description: string; readonly level: RuleLevel };
  /** `{{name}}` stands for an entry of the problem's `data`. */
  readonly messages: Readonly<Record<MessageId, string>>;
  /** Rules take no options. */
  readonly schema?: [];
}

export interface RuleDefinition<MessageId extends string, Nodes = NodeTypes> {
  readonly name: string;
  readonly meta: RuleMeta<MessageId>;
  create(context: RuleContext<MessageId>): Visitors<Nodes>;
}

export interface RuleContext<MessageId extends string = string> {
  readonly messages: Readonly<Record<MessageId, string>>;
  readonly receive: Receiver;
}

export interface Problem<MessageId extends string = string> {
  readonly span: Span;
  readonly messageId: MessageId;
  readonly data?: Readonly<Record<string, string | number>>;
  /** The way out, as a sentence. */
  readonly help?: string;
  readonly related?: readonly RelatedPlace[];
  /** Alternatives, the best first. Called only for a finding that will be shown. */
  readonly fixes?: () => readonly Fix[];
}

export type Receiver = (problem: Problem, message: string) => void;

/** What a rule needs of the context that its host passes. In ESLint, `sourceCode` comes from our language. */
export interface HostContext {
  readonly options: readonly unknown[];
  readonly sourceCode: { receiverFor(ruleName: string, context: HostContext): Receiver };
}

/** An ESLint rule module. */
export interface Rule {
  readonly name: string;
  readonly meta: RuleMeta;
  create(context: HostContext): Visitors;
}

const createModule = RuleCreator<{ level: RuleLevel }>(name => `docs/rules/${name}.md`);

export function createRule<MessageId extends string>(definition: RuleDefinition<MessageId>): Rule {
  const { name, meta } = definition;
  // RuleCreator's types describe JavaScript's source code and nodes; at run time it passes ours through.
  return createModule({
    name,
    meta: { schema: [], fixable: 'code', hasSuggestions: true, ...meta },
    create(context) {
      const host = context as unknown as HostContext;
      return definition.create({ messages: meta.messages, receive: host.sourceCode.receiverFor(name, host) });
    },
  }) as unknown as Rule;
}

export function report<MessageId extends string>(
  context: RuleContext<MessageId>,
  problem: Problem<NoInfer<MessageId>>,
): void {
  const message = context.messages[problem.messageId].replace(/\{\{\s*(\w+)\s*\}\}/g, (placeholder, key: string) =>
    String(problem.data?.[key] ?? placeholder),
  );
  context.receive(problem, message);
}
