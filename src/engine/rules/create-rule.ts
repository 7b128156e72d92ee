/**
 * How a rule is written.
 *
 * Invariant: a rule keeps no state between nodes and reports only through `report`. The command creates it once for
 * a package and ESLint once for a file, and both get the same findings.
 */
import type { Fix } from '../../base/edit.js';
import type { RelatedPlace, Span } from '../../base/source-file.js';
import type { Occurrence } from '../../resolve/faults/reachability.js';
import type { MacroDefinition, WalkContext } from '../../resolve/types.js';
import type { NodeTypes } from './nodes.js';

/** `error` and `warn` make up the recommended preset; the strict preset adds `strict` rules as warnings. */
export type RuleLevel = 'error' | 'warn' | 'strict' | 'off';

export type Visitors<Nodes = NodeTypes> = { readonly [Type in keyof Nodes]?: (node: Nodes[Type]) => void };

export interface RuleMeta<MessageId extends string = string> {
  readonly type: 'problem' | 'suggestion';
  readonly docs: {
    readonly description: string;
    readonly level: RuleLevel;
    /** Its setting under the focused preset, where that is not `level`. */
    readonly focusedLevel?: 'error';
  };
  /** `{{name}}` stands for an entry of the problem's `data`. */
  readonly messages: Readonly<Record<MessageId, string>>;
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
  /**
   * Names the one edit that would mend it, such as the `cfg` at fault. A package's problems that have equal causes are
   * shown once. The default is the only exported macro, or else the problem's own place.
   */
  readonly cause?: readonly (string | Span)[];
  /** The builds of the package that meet it. */
  readonly occurrence?: Occurrence;
  /** It takes none of several features, or two together, so the authors may never have meant the build to work. */
  readonly isChoice?: boolean;
  /** Where the code stands, if a `cfg` on it would mend the fault. Test code then gets advice of the engine's own. */
  readonly context?: WalkContext;
  /** The exported macros that may hand it to their callers. */
  readonly exportedMacros?: readonly MacroDefinition[];
  /** A rule that reports the same place. Where that one is on, this problem is dropped. */
  readonly yieldsTo?: Rule;
}

export type Receiver = (problem: Problem, message: string) => void;

/** What a rule needs of its host's context: source code that, given that same context, takes the rule's problems. */
export interface HostContext<Context> {
  readonly sourceCode: { receiverFor(ruleName: string, context: Context): Receiver };
}

/** An ESLint rule module that asks so little of its context that the command can host it too. */
export interface Rule {
  readonly name: string;
  readonly meta: RuleMeta & {
    readonly docs: { readonly url: string };
    /** Rules take no options. */
    readonly schema: [];
    readonly fixable: 'code';
    readonly hasSuggestions: true;
  };
  create<Context extends HostContext<Context>>(context: Context): Visitors;
}

export function createRule<MessageId extends string>(definition: RuleDefinition<MessageId>): Rule {
  const { name, meta } = definition;
  const docs = { ...meta.docs, url: `docs/rules/${name}.md` };
  return {
    name,
    meta: { schema: [], fixable: 'code', hasSuggestions: true, ...meta, docs },
    create: context =>
      definition.create({ messages: meta.messages, receive: context.sourceCode.receiverFor(name, context) }),
  };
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
