/** One Rust file as ESLint sees it, and the host through which our rules report to ESLint. */
import type { RuleContext, RuleDefinition } from '@eslint/core';
import { ConfigCommentParser, Directive, TextSourceCodeBase, VisitNodeStep } from '@eslint/plugin-kit';
import { textOf, type LineAndColumn, type SourceFile, type Span } from '../base/source-file.js';
import { focusedMessage, whyHeldBack } from '../engine/causes/assessment.js';
import { withTestAdvice } from '../engine/causes/test-advice.js';
import type { Settings } from '../engine/config/settings.js';
import { fullMessage } from '../engine/finding.js';
import type { Receiver, RuleMeta, Visitors } from '../engine/rules/create-rule.js';
import { NAME_RULES } from '../engine/rules/name-nodes.js';
import { Suppressions, unusedSuppression } from '../engine/silencing/suppressions.js';
import { eslintFixes } from '../report/results.js';
import { lineComments } from '../syntax/lex/comments.js';
import type { NodeSource } from './analyses.js';

export interface Node {
  readonly type: string;
  readonly span: Span;
}

export type LanguageOptions = Pick<Settings, 'model' | 'platforms' | 'preset'>;

interface RuleTypes {
  LangOptions: LanguageOptions;
  Code: RustSourceCode;
  RuleOptions: [];
  Node: Node;
  MessageIds: string;
}

/** What ESLint asks of a rule for this language. */
export type RustRuleModule = RuleDefinition<RuleTypes & { Visitor: Visitors; ExtRuleDocs: RuleMeta['docs'] }>;

/** Its nodes lead to the whole analysis, which has cycles. They are private because `RuleTester` copies a root deeply. */
export class Root implements Node {
  readonly type = 'Program';
  readonly #file: SourceFile;
  readonly #nodes: NodeSource | undefined;

  constructor(file: SourceFile, nodes: NodeSource | undefined) {
    this.#file = file;
    this.#nodes = nodes;
  }

  get span(): Span {
    return { file: this.#file, start: 0, end: this.#file.text.length };
  }

  /** `undefined` for a file that is not checked. */
  get nodes(): NodeSource | undefined {
    return this.#nodes;
  }
}

const DIRECTIVES = ['disable', 'enable', 'disable-line', 'disable-next-line'] as const;

export class RustSourceCode extends TextSourceCodeBase<{
  LangOptions: LanguageOptions;
  RootNode: Root;
  SyntaxElementWithLoc: Node;
  ConfigNode: Node;
}> {
  private readonly file: SourceFile;
  private readonly suppressions: Suppressions;
  private readonly receivers = new Map<string, Receiver>();

  constructor(
    ast: Root,
    private readonly ruleNames: readonly string[],
  ) {
    super({ ast, text: ast.span.file.text });
    this.file = ast.span.file;
    this.suppressions = new Suppressions(this.file);
  }

  override getLoc({ span }: Pick<Node, 'span'>): { start: LineAndColumn; end: LineAndColumn } {
    return { start: span.file.locate(span.start), end: span.file.locate(span.end) };
  }

  override getRange({ span }: Node): [number, number] {
    return [span.start, span.end];
  }

  override getParent(node: Node): Root | undefined {
    return node === this.ast ? undefined : this.ast;
  }

  /** ESLint runs each step as it is produced, so the code after the last one runs when every rule has finished. */
  override *traverse(): Generator<VisitNodeStep> {
    const step = (target: Node, phase: 1 | 2): VisitNodeStep => new VisitNodeStep({ target, phase, args: [target] });
    yield step(this.ast, 1);
    const withNames = NAME_RULES.some(name => this.receivers.has(name));
    for (const node of this.ast.nodes?.(withNames) ?? []) yield* [step(node, 1), step(node, 2)];
    yield step(this.ast, 2);
    const receiver = this.receivers.get(unusedSuppression.name);
    if (!receiver || !this.ast.nodes) return;
    this.suppressions.reportUnused(
      [...this.ruleNames, ...this.receivers.keys()],
      name => this.receivers.has(name),
      receiver,
    );
  }

  receiverFor(ruleName: string, context: RuleContext<RuleTypes>): Receiver {
    const reported = new Set<string>();
    const receiver: Receiver = (problem, message) => {
      const { span } = problem;
      const key = `${span.start} ${span.end}`;
      if (problem.yieldsTo && this.receivers.has(problem.yieldsTo.name)) return;
      if (span.file.path !== this.file.path || reported.has(key) || this.suppressions.silences(ruleName, span)) return;
      const isFocused = context.languageOptions.preset === 'focused';
      if (isFocused && whyHeldBack(problem)) return;
      reported.add(key);
      const [{ help, fixes }] = withTestAdvice([problem]);
      const { fix, suggestions = [] } = eslintFixes(fixes?.() ?? [], this.file.path);
      context.report({
        loc: this.getLoc({ span }),
        message: fullMessage({ message: isFocused ? focusedMessage(problem, message) : message, help }),
        fix: fix && (() => fix),
        suggest: suggestions.map(({ desc, fix }) => ({ desc, fix: () => fix })),
      });
    };
    this.receivers.set(ruleName, receiver);
    return receiver;
  }

  /** ESLint's own `// eslint-disable…` comments. */
  getInlineConfigNodes(): Node[] {
    if (!this.file.text.includes('eslint-')) return [];
    const comments = lineComments(this.file).filter(span => /^\/\/\s*eslint-(disable|enable)/.test(textOf(span)));
    return comments.map(span => ({ type: 'Comment', span }));
  }

  getDisableDirectives(): { directives: Directive[]; problems: [] } {
    const parser = new ConfigCommentParser();
    const directives = this.getInlineConfigNodes().flatMap(node => {
      const parsed = parser.parseDirective(textOf(node.span).slice(2));
      const type = DIRECTIVES.find(each => parsed?.label === `eslint-${each}`);
      return parsed && type
        ? new Directive({ type, node, value: parsed.value, justification: parsed.justification })
        : [];
    });
    return { directives, problems: [] };
  }
}
