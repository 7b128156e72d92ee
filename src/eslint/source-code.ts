/** One Rust file as ESLint sees it, and the host through which our rules report to ESLint. */
import { ConfigCommentParser, Directive, TextSourceCodeBase, VisitNodeStep } from '@eslint/plugin-kit';
import type { Rule as ESLintRule } from 'eslint';
import { textOf, type LineAndColumn, type SourceFile, type Span } from '../base/source-file.js';
import { fullMessage } from '../engine/finding.js';
import type { HostContext, Receiver } from '../engine/rules/create-rule.js';
import { Suppressions, unusedSuppression } from '../engine/silencing/suppressions.js';
import { eslintFixes } from '../report/results.js';
import { lineComments } from '../syntax/lex/comments.js';

interface Node {
  readonly type: string;
  readonly span: Span;
}

export interface Root extends Node {
  /** `undefined` for a file that is not checked. */
  readonly nodes: readonly Node[] | undefined;
}

const DIRECTIVES = ['disable', 'enable', 'disable-line', 'disable-next-line'] as const;

export class RustSourceCode extends TextSourceCodeBase {
  declare ast: Root;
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
    for (const node of this.ast.nodes ?? []) yield* [step(node, 1), step(node, 2)];
    yield step(this.ast, 2);
    const receiver = this.receivers.get(unusedSuppression.name);
    if (!receiver || !this.ast.nodes) return;
    this.suppressions.reportUnused(
      [...this.ruleNames, ...this.receivers.keys()],
      name => this.receivers.has(name),
      receiver,
    );
  }

  receiverFor(ruleName: string, host: HostContext): Receiver {
    const context = host as unknown as ESLintRule.RuleContext;
    const reported = new Set<string>();
    const receiver: Receiver = ({ span, help, fixes }, message) => {
      const key = `${span.start} ${span.end}`;
      if (span.file.path !== this.file.path || reported.has(key) || this.suppressions.silences(ruleName, span)) return;
      reported.add(key);
      const { fix, suggestions = [] } = eslintFixes(fixes?.() ?? [], this.file.path);
      context.report({
        loc: this.getLoc({ span }),
        message: fullMessage({ message, help }),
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
