/**
 * Quick fixes. Editors ask at every move of the cursor, so these come from the last report and never wait for the worker.
 *
 * Invariant: an edit is offered only for the very text from which it was worked out.
 */
import {
  CodeActionKind,
  type CodeAction,
  type Diagnostic,
  type Position,
  type Range,
  type TextDocuments,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { diskFileSystem } from '../base/file-system.js';
import { SourceFile } from '../base/source-file.js';
import { lineComments } from '../syntax/lex/comments.js';
import type { FileEdits, FileReport } from './messages.js';
import { digestOfText } from './text-digest.js';
import { pathOf } from './uris.js';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.macroscope`;

export class CodeActions {
  constructor(
    private readonly documents: TextDocuments<TextDocument>,
    private readonly clientChecksVersions: boolean,
  ) {}

  quickFixes({ uri, version, problems }: FileReport, range: Range): CodeAction[] {
    const document = this.documents.get(uri);
    if (!document || document.version !== version) return [];
    const near = problems.filter(({ diagnostic }) => meets(diagnostic.range, range));
    const action = (diagnostic: Diagnostic, title: string, edit: WorkspaceEdit | undefined): CodeAction[] =>
      edit ? [{ title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], edit }] : [];
    const repairs = near.flatMap(({ diagnostic, fixes }) =>
      fixes.flatMap(({ title, isPreferred, files }) =>
        action(diagnostic, title, this.editOf(files)).map(each => ({ ...each, isPreferred })),
      ),
    );
    const suppressions = near.flatMap(({ diagnostic }) =>
      action(diagnostic, `Silence \`${diagnostic.code}\` on this line`, this.suppression(document, diagnostic)),
    );
    return [...repairs, ...suppressions];
  }

  fixAll(files: readonly FileEdits[]): CodeAction[] {
    const edit = files.length > 0 ? this.editOf(files) : undefined;
    return edit ? [{ title: "Apply macroscope's safe fixes", kind: FIX_ALL, edit }] : [];
  }

  private editOf(files: readonly FileEdits[]): WorkspaceEdit | undefined {
    return files.every(file => this.isCurrent(file)) ? this.workspaceEdit(files) : undefined;
  }

  private workspaceEdit(files: readonly Omit<FileEdits, 'digest'>[]): WorkspaceEdit {
    if (!this.clientChecksVersions) return { changes: Object.fromEntries(files.map(({ uri, edits }) => [uri, edits])) };
    const documentChanges = files.map(({ uri, edits }) => ({
      textDocument: { uri, version: this.documents.get(uri)?.version ?? null },
      edits,
    }));
    return { documentChanges };
  }

  private isCurrent({ uri, digest }: FileEdits): boolean {
    try {
      const text = this.documents.get(uri)?.getText() ?? diskFileSystem.read(pathOf(uri) ?? '').toString();
      return digestOfText(new SourceFile(uri, text).text) === digest;
    } catch {
      return false;
    }
  }

  private suppression(document: TextDocument, { code, range }: Diagnostic): WorkspaceEdit | undefined {
    if (code === undefined || !document.uri.endsWith('.rs')) return undefined;
    const { text, hasByteOrderMark } = new SourceFile(document.uri, document.getText());
    const { line } = range.start;
    const start = { line, character: Number(line === 0 && hasByteOrderMark) };
    const offset = document.offsetAt(start) - Number(hasByteOrderMark);
    const indent = /^[ \t]*/.exec(text.slice(offset))?.[0] ?? '';
    const newText = `${indent}// macroscope-disable-next-line ${code}${/\r?\n/.exec(text)?.[0] ?? '\n'}`;
    // The line may start inside a string or a block comment, where the new text would be no comment.
    const comments = lineComments(new SourceFile(document.uri, text.slice(0, offset) + newText));
    if (comments.at(-1)?.start !== offset + indent.length) return undefined;
    return this.workspaceEdit([{ uri: document.uri, edits: [{ range: { start, end: start }, newText }] }]);
  }
}

/** Whether the client's filter lets actions of this kind through: `source` covers `source.fixAll`. */
export function isAskedFor(kind: string, only: readonly string[]): boolean {
  return only.some(wanted => kind === wanted || kind.startsWith(`${wanted}.`));
}

/** A cursor anywhere on a finding's lines will do, as it does for editors that list a line's diagnostics. */
function meets(first: Range, second: Range): boolean {
  const isAbove = (end: Position, start: Position): boolean => end.line < start.line;
  return !isAbove(first.end, second.start) && !isAbove(second.end, first.start);
}
