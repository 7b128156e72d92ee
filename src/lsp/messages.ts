/** What passes between the thread that speaks the protocol and the worker that analyses. All of it is plain data. */
import type { Diagnostic, Hover, Location, Position, TextEdit } from 'vscode-languageserver';
import type { ProjectOptions } from '../engine/project.js';

/** What the command line says. It applies to each workspace folder, as if the command were run there. */
export interface ServerOptions {
  readonly project: Omit<ProjectOptions, 'cwd' | 'fileSystem' | 'onSkip'>;
  readonly baseline: string | undefined;
}

export interface WorkerOptions extends ServerOptions {
  readonly clientWatchesFiles: boolean;
  /** The bytes by which the worker may grow before it asks to be replaced. */
  readonly maxGrowth: number;
  /** The files for which an earlier worker left diagnostics in the editor. */
  readonly reportedUris: readonly string[];
  /** How many urgent messages were sent, by `Urgency`. A busy worker cannot read its messages, but can read this. */
  readonly urgentCounts: Int32Array;
}

export enum Urgency {
  Edit,
  Question,
}

export interface OpenText {
  readonly version: number;
  readonly text: string;
}

/** Edits to one file. They hold only for the text that has this digest. */
export interface FileEdits {
  readonly uri: string;
  readonly digest: string;
  readonly edits: TextEdit[];
}

export interface QuickFix {
  readonly title: string;
  /** What `--fix` would apply. */
  readonly isPreferred: boolean;
  readonly files: readonly FileEdits[];
}

export interface Problem {
  readonly diagnostic: Diagnostic;
  readonly fixes: readonly QuickFix[];
}

export interface FileReport {
  readonly uri: string;
  /** `undefined` for a file that is not open. */
  readonly version: number | undefined;
  readonly problems: readonly Problem[];
}

export interface Answers {
  hover: Hover;
  definition: Location[];
  fixAll: FileEdits[];
  /** Given once all work is done. */
  settle: { readonly packagesChecked: number; readonly memory?: { readonly held: number; readonly resident: number } };
}

export type Question =
  | { readonly kind: 'hover' | 'definition'; readonly uri: string; readonly position: Position }
  | { readonly kind: 'fixAll'; readonly uri: string }
  | { readonly kind: 'settle'; readonly measuresMemory: boolean };

export type ToWorker =
  | { readonly type: 'document'; readonly uri: string; readonly content: OpenText | undefined }
  | { readonly type: 'folders'; readonly uris: readonly string[] }
  | { readonly type: 'disk-changed' }
  | { readonly type: 'question'; readonly id: number; readonly question: Question };

export type Announcement =
  | { readonly type: 'report'; readonly report: FileReport }
  /** One that `isShown` is worth interrupting the user for; the others go to the editor's log. */
  | { readonly type: 'notice'; readonly text: string; readonly isShown: boolean }
  | { readonly type: 'progress'; readonly packagesLeft: number };

export type FromWorker =
  | Announcement
  | { readonly type: 'answer'; readonly id: number; readonly answer: Answers[keyof Answers] | undefined }
  | { readonly type: 'outgrown' };

export function urgencyOf(message: ToWorker): Urgency | undefined {
  if (message.type === 'document') return Urgency.Edit;
  return message.type === 'question' && message.question.kind !== 'settle' ? Urgency.Question : undefined;
}
