/** `// macroscope-disable…` comments: what they silence, and which of them silence nothing. */
import type { Fix } from '../../base/edit.js';
import { addToGroup } from '../../base/groups.js';
import { lineOf, textOf, type SourceFile, type Span } from '../../base/source-file.js';
import { unknownName } from '../../base/unknown-name.js';
import { lineComments } from '../../syntax/lex/comments.js';
import { createRule, report, type Problem, type Receiver, type RuleContext } from '../rules/create-rule.js';

const MARKER = 'macroscope-disable';
const FORMS = [`${MARKER}-next-line`, `${MARKER}-line`, `${MARKER}-file`];

/** It listens for no node: only after the other rules have run is it known which comments were needed. */
export const unusedSuppression = createRule({
  name: 'unused-suppression',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow suppression comments that silence nothing', level: 'warn' },
    messages: {
      stale: 'This comment silences nothing: `{{rule}}` has no finding {{place}}.',
      malformed: 'This comment silences nothing: {{cause}}.',
    },
  },
  create: () => ({}),
});

interface Directive {
  readonly comment: Span;
  readonly form: string;
  /** `undefined` for the whole file. */
  readonly line: number | undefined;
  readonly rules: readonly Span[];
  readonly usedRules: Set<string>;
}

export class Suppressions {
  private readonly directives: readonly Directive[];
  private readonly byLine = new Map<number | undefined, Directive[]>();

  constructor(file: SourceFile) {
    this.directives = Suppressions.mayBeIn(file) ? parseDirectives(file) : [];
    for (const directive of this.directives) {
      if (!FORMS.includes(directive.form) && directive.form !== MARKER) continue;
      addToGroup(this.byLine, directive.line, directive);
    }
  }

  static mayBeIn(file: SourceFile): boolean {
    return file.text.includes(MARKER);
  }

  /** Whether a comment silences this finding. That comment then counts as used. */
  silences(rule: string, span: Span): boolean {
    if (this.byLine.size === 0) return false;
    const candidates = [...(this.byLine.get(lineOf(span)) ?? []), ...(this.byLine.get(undefined) ?? [])];
    const directive = candidates.find(({ rules }) => rules.some(name => textOf(name) === rule));
    directive?.usedRules.add(rule);
    return directive !== undefined;
  }

  /** A rule that did not run in full (`hasRun`) proves nothing about its comments. */
  reportUnused(ruleNames: readonly string[], hasRun: (rule: string) => boolean, receive: Receiver): void {
    const context: RuleContext = { messages: unusedSuppression.meta.messages, receive };
    const malformed = (span: Span, cause: string): Problem => ({ span, messageId: 'malformed', data: { cause } });
    for (const directive of this.directives) {
      const { comment, form, line, rules, usedRules } = directive;
      if (!FORMS.includes(form) && form !== MARKER) {
        report(context, malformed(comment, unknownName('directive', form, FORMS)));
        continue;
      }
      if (rules.length === 0) report(context, malformed(comment, 'it names no rule'));
      for (const span of rules) {
        const rule = textOf(span);
        if (!ruleNames.includes(rule)) report(context, malformed(span, unknownName('rule', rule, ruleNames)));
        else if (!usedRules.has(rule) && rule !== unusedSuppression.name && hasRun(rule)) {
          const data = { rule, place: line === undefined ? 'in this file' : `on line ${line}` };
          report(context, {
            span,
            messageId: 'stale',
            data,
            help: 'Remove it.',
            fixes: () => [removal(directive, span)],
          });
        }
      }
    }
  }
}

function parseDirectives(file: SourceFile): Directive[] {
  const comments = lineComments(file);
  const commentLines = new Set(comments.filter(standsAlone).map(lineOf));
  return comments.flatMap(comment => {
    const match = /^(\/\/\s*(macroscope-disable[\w-]*):?)(.*?)(?:\s--.*)?$/s.exec(textOf(comment));
    if (!match) return [];
    const [, head, form, list] = match;
    const rules = [...list.matchAll(/[^\s,]+/g)].map(name => {
      const start = comment.start + head.length + name.index;
      return { file, start, end: start + name[0].length };
    });
    let line = form.endsWith('-line') ? lineOf(comment) : undefined;
    // Comments may be stacked, and a reason may run over several lines.
    if (line !== undefined && form.endsWith('-next-line')) {
      do line++;
      while (commentLines.has(line));
    }
    return { comment, form, line, rules, usedRules: new Set<string>() };
  });
}

function standsAlone({ file, start }: Span): boolean {
  return file.text.slice(file.lineStarts[file.locate(start).line - 1], start).trim() === '';
}

/** Unsafe, because the comment may be needed by a package or a dependency that this run did not see. */
function removal({ comment, rules }: Directive, name: Span): Fix {
  const { file } = comment;
  const index = rules.indexOf(name);
  const line = lineOf(comment);
  const lineStart = file.lineStarts[line - 1];
  let [start, end] = [lineStart, file.lineStarts[line] ?? file.text.length];
  if (index > 0) [start, end] = [rules[index - 1].end, name.end];
  else if (rules.length > 1) [start, end] = [name.start, rules[1].start];
  else if (!standsAlone(comment)) {
    start += file.text.slice(lineStart, comment.start).trimEnd().length;
    end = lineStart + file.lineText(line).length;
  }
  return { title: 'Remove the suppression', safety: 'unsafe', edits: [{ span: { file, start, end }, text: '' }] };
}
