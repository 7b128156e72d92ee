/**
 * Sends each file's diagnostics when they change.
 *
 * Invariant: a file keeps what it has while a package with a say in it waits for its check, so nothing flickers.
 */
import { addToGroup, distinct } from '../../base/groups.js';
import { InputError } from '../../base/input-error.js';
import { LineError } from '../../base/line-error.js';
import { memoize } from '../../base/memoize.js';
import type { LintResult } from '../../engine/merge-results.js';
import type { Announcement, Problem } from '../messages.js';
import { pathOf } from '../uris.js';
import type { EditorFiles, OpenDocument } from './editor-files.js';
import type { Folder } from './folder.js';
import type { Translator } from './translator.js';
import { covers } from './warm-project.js';

interface Sent {
  readonly version?: number;
  /** As JSON. Both are `undefined` when an earlier worker sent them. */
  readonly problems?: string;
  /** The diagnostics of a preview, as JSON. */
  readonly previewed?: string;
}

export class Reporter {
  /** The files whose preview the whole check has contradicted, as when only a test uses one of their `#[macro_use]`s. */
  readonly misjudgedUris = new Set<string>();
  private readonly sent: Map<string, Sent>;

  constructor(
    private readonly files: EditorFiles,
    private readonly translator: Translator,
    private readonly announce: (announcement: Announcement) => void,
    reportedUris: readonly string[],
  ) {
    this.sent = new Map(reportedUris.map(uri => [uri, {}]));
  }

  preview({ uri, version }: OpenDocument, { findings, ownFiles }: LintResult): void {
    const problems = findings.map(finding => this.translator.problem(finding, ownFiles));
    this.sent.set(uri, { version, problems: JSON.stringify(problems), previewed: diagnosticsIn(problems) });
    this.announce({ type: 'report', report: { uri, version, problems } });
  }

  report(folders: readonly Folder[]): void {
    const byPath = new Map<string, Problem[]>();
    for (const folder of folders) this.collect(folder, byPath);
    const byUri = new Map(
      [...this.sent.keys(), ...this.files.documents.map(({ uri }) => uri)].map(uri => [uri, [] as Problem[]]),
    );
    for (const [path, problems] of byPath) memoize(byUri, this.files.uriOf(path), () => []).push(...problems);

    const isHeld = (uri: string): boolean =>
      folders.some(folder => {
        const document = this.files.documentNamed(uri);
        const names = document ? folder.namesOf(document) : [pathOf(uri) ?? uri];
        return folder.stalePackages.some(each => names.some(path => covers(each, path)));
      });
    // An editor may take two spellings of a URI for one file, so the old one is cleared before the new one is set.
    const inOrder = [...byUri].sort(([, left], [, right]) => Math.sign(left.length) - Math.sign(right.length));
    for (const [uri, problems] of inOrder) if (!isHeld(uri)) this.send(uri, problems);
  }

  private collect(folder: Folder, byPath: Map<string, Problem[]>): void {
    for (const failure of folder.failures) {
      if (failure instanceof LineError) addToGroup(byPath, failure.span.file.path, this.translator.refusal(failure));
      else this.announce({ type: 'notice', text: describeFailure(failure), isShown: folder.hasOpenDocument });
    }
    if (!folder.warm) return;
    const result = folder.withoutKnown(folder.warm.merged());
    for (const finding of result.findings)
      addToGroup(byPath, finding.span.file.path, this.translator.problem(finding, result.ownFiles));
    if (folder.stalePackages.length > 0) return;
    for (const text of folder.notices(result)) this.announce({ type: 'notice', text, isShown: false });
  }

  private send(uri: string, all: readonly Problem[]): void {
    // One workspace folder may lie inside another.
    const problems = distinct(all, ({ diagnostic: { code, range } }) => JSON.stringify([code, range]));
    const version = this.files.documentNamed(uri)?.version;
    const last = this.sent.get(uri);
    if (last?.previewed !== undefined && last.version === version && last.previewed !== diagnosticsIn(problems))
      this.misjudgedUris.add(uri);
    const json = JSON.stringify(problems);
    if (version === undefined && problems.length === 0) this.sent.delete(uri);
    else this.sent.set(uri, { version, problems: json });
    if (last?.version !== version || last?.problems !== json)
      this.announce({ type: 'report', report: { uri, version, problems } });
  }
}

export function describeFailure(failure: unknown): string {
  if (failure instanceof InputError) return failure.message;
  return `internal error, which is a bug in macroscope: ${failure instanceof Error ? failure.stack : String(failure)}`;
}

function diagnosticsIn(problems: readonly Problem[]): string {
  return JSON.stringify(problems.map(problem => problem.diagnostic));
}
