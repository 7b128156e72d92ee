/** Findings, places and edits in the protocol's terms. */
import { join } from 'node:path';
import { DiagnosticSeverity, type Location, type Position, type Range, type Diagnostic } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Edit } from '../../base/edit.js';
import type { LineError } from '../../base/line-error.js';
import { memoize } from '../../base/memoize.js';
import type { SourceFile, Span } from '../../base/source-file.js';
import { fullMessage, staysWithin, type Finding } from '../../engine/finding.js';
import { editsByPath, replacementOf } from '../../engine/fixing/apply-edits.js';
import { packageDirectory } from '../../engine/installation.js';
import type { FileEdits, Problem } from '../messages.js';
import { digestOfText } from '../text-digest.js';
import { uriOf } from '../uris.js';
import type { EditorFiles } from './editor-files.js';

const SOURCE = 'macroscope';

export class Translator {
  /** The protocol ends a line at a lone `\r` too, which Rust does not. */
  private readonly layouts = new WeakMap<SourceFile, TextDocument>();
  private readonly digests = new WeakMap<SourceFile, string>();

  constructor(private readonly files: EditorFiles) {}

  problem(finding: Finding, ownFiles: ReadonlySet<string>): Problem {
    const { rule, severity, span, related, fixes } = finding;
    const diagnostic: Diagnostic = {
      range: this.range(span),
      severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      source: SOURCE,
      code: rule,
      codeDescription: { href: uriOf(join(packageDirectory, 'docs', 'rules', `${rule}.md`)) },
      message: fullMessage(finding),
      relatedInformation: related.map(({ span, label }) => ({ location: this.location(span), message: label })),
    };
    const offered = fixes
      .filter(fix => staysWithin(fix, ownFiles))
      .map(fix => ({
        title: fix.title,
        isPreferred: fix === fixes[0] && fix.safety === 'safe',
        files: this.edits(fix.edits),
      }));
    return { diagnostic, fixes: offered };
  }

  /** A manifest or a config file that the command would refuse. */
  refusal({ span, reason }: LineError): Problem {
    const diagnostic = { range: this.range(span), severity: DiagnosticSeverity.Error, source: SOURCE, message: reason };
    return { diagnostic, fixes: [] };
  }

  edits(edits: readonly Edit[]): FileEdits[] {
    return [...editsByPath(edits)].map(([path, inFile]) => {
      const { file } = inFile[0].span;
      return {
        uri: this.files.uriOf(path),
        digest: memoize(this.digests, file, () => digestOfText(file.text)),
        edits: inFile
          .toSorted(({ span: left }, { span: right }) => left.start - right.start || left.end - right.end)
          .map(withWholeLineEndings)
          .map(edit => ({ range: this.range(edit.span), newText: replacementOf(edit) })),
      };
    });
  }

  location(span: Span): Location {
    return { uri: this.files.uriOf(span.file.path), range: this.range(span) };
  }

  range({ file, start, end }: Span): Range {
    const positionAt = (offset: number): Position => {
      const { line, character } = this.layoutOf(file).positionAt(offset);
      return { line, character: character + this.markOn(file, line) };
    };
    return { start: positionAt(start), end: positionAt(end) };
  }

  offset(file: SourceFile, { line, character }: Position): number {
    return this.layoutOf(file).offsetAt({ line, character: character - this.markOn(file, line) });
  }

  private layoutOf(file: SourceFile): TextDocument {
    return memoize(this.layouts, file, () => TextDocument.create(file.path, 'rust', 0, file.text));
  }

  /** Most editors hide a byte-order mark. One that sends it counts it as a column. */
  private markOn(file: SourceFile, line: number): number {
    return Number(line === 0 && this.files.documentAt(file.path)?.text.startsWith('\uFEFF') === true);
  }
}

/** The protocol has no position between `\r` and `\n`. */
function withWholeLineEndings({ span: { file, start, end }, text }: Edit): Edit {
  const before = (offset: number): number =>
    offset - Number(file.text.startsWith('\r\n', Math.max(offset - 1, 0)) && offset > 0);
  return { span: { file, start: before(start), end: before(end) }, text };
}
