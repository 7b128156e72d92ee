/** Findings as plain data, in the shape of ESLint's results. `--format json` prints it and the library returns it. */
import type { Fix } from '../base/edit.js';
import type { Span } from '../base/source-file.js';
import { applicableFix, fullMessage, staysWithin, type Finding } from '../engine/finding.js';
import { mergeEdits, replacementOf } from '../engine/fixing/apply-edits.js';
import type { LintResult } from '../engine/lint.js';
import type { FileResult, Message, Range, TextFix } from './result-types.js';

export function toResults({ findings, files, ownFiles }: LintResult): FileResult[] {
  const byFile = new Map(files.map(path => [path, [] as Message[]]));
  for (const finding of findings) byFile.get(finding.span.file.path)?.push(toMessage(finding, ownFiles));
  return [...byFile].map(([filePath, messages]) => {
    const errors = messages.filter(message => message.severity === 2);
    const warnings = messages.filter(message => message.severity === 1);
    return {
      filePath,
      messages,
      suppressedMessages: [],
      errorCount: errors.length,
      fatalErrorCount: 0,
      warningCount: warnings.length,
      fixableErrorCount: errors.filter(message => message.fix).length,
      fixableWarningCount: warnings.filter(message => message.fix).length,
    };
  });
}

export function rangeOf({ file, start, end }: Span): Range {
  const last = file.locate(end);
  return { ...file.locate(start), endLine: last.line, endColumn: last.column };
}

/** What ESLint can express: edits within the finding's own file. The first fix, if safe, is `fix`; the others are suggestions. */
export function eslintFixes(fixes: readonly Fix[], path: string): Pick<Message, 'fix' | 'suggestions'> {
  const local = fixes.filter(fix => staysWithin(fix, new Set([path])));
  const automatic = local[0] === fixes[0] && local[0]?.safety === 'safe' ? local.shift() : undefined;
  return {
    ...(automatic && { fix: textFix(automatic) }),
    ...(local.length > 0 && { suggestions: local.map(fix => ({ desc: fix.title, fix: textFix(fix) })) }),
  };
}

function textFix({ edits }: Fix): TextFix {
  const { span, text } = mergeEdits(edits);
  return { range: [span.start, span.end], text };
}

function toMessage(finding: Finding, ownFiles: ReadonlySet<string>): Message {
  const { span } = finding;
  const repair = applicableFix(finding, ownFiles);
  return {
    ruleId: finding.rule,
    severity: finding.severity === 'error' ? 2 : 1,
    message: fullMessage(finding),
    messageId: finding.messageId,
    cause: finding.cause,
    ...rangeOf(span),
    ...(ownFiles.has(span.file.path) && eslintFixes(finding.fixes, span.file.path)),
    related: finding.related.map(({ span, label }) => ({ filePath: span.file.path, ...rangeOf(span), message: label })),
    ...(repair && {
      repair: {
        title: repair.title,
        safety: repair.safety,
        edits: repair.edits.map(edit => ({
          filePath: edit.span.file.path,
          range: [edit.span.start, edit.span.end],
          text: replacementOf(edit),
        })),
      },
    }),
  };
}
