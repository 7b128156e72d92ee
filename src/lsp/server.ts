/**
 * `macroscope --lsp`. This thread speaks the protocol and holds the open texts; `worker/` does all the analysis.
 *
 * Invariant: the editor never gets diagnostics for a version of a text that it has since changed.
 */
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionParams,
  type Connection,
  type InitializeParams,
  type InitializeResult,
} from 'vscode-languageserver/node';
import { packageDirectory, version } from '../engine/installation.js';
import { CodeActions, FIX_ALL, isAskedFor } from './code-actions.js';
import type { Announcement, FileReport, ServerOptions, ToWorker } from './messages.js';
import { Progress } from './progress.js';
import { Supervisor, type Editor } from './supervisor.js';
import { uriOf } from './uris.js';

const DEFAULT_MAX_GROWTH_MB = 512;
const WATCHED_FILES = ['**/*.rs', '**/*.toml', '**/Cargo.lock', '**/.gitignore'];

/** Serves on standard input and output. The protocol's library ends the process when the editor leaves. */
export function serve(options: ServerOptions): void {
  const connection = createConnection(process.stdin, process.stdout);
  connection.onInitialize(parameters => new Server(connection, options, parameters).initialize());
  connection.listen();
}

class Server implements Editor {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly supervisor = new Supervisor(join(packageDirectory, 'dist', 'lsp-worker.cjs'), this);
  /** By URI, for the files that have diagnostics. */
  private readonly reports = new Map<string, FileReport>();
  private readonly notices = new Set<string>();
  private readonly client: ClientCapabilities;
  private readonly actions: CodeActions;
  private readonly progress: Progress;
  private readonly maxGrowth: number;
  private folders: readonly string[];

  constructor(
    private readonly connection: Connection,
    private readonly options: ServerOptions,
    { capabilities, workspaceFolders, rootUri, rootPath, initializationOptions }: InitializeParams,
  ) {
    this.client = capabilities;
    this.actions = new CodeActions(this.documents, capabilities.workspace?.workspaceEdit?.documentChanges === true);
    this.progress = new Progress(connection.window);
    const root = rootUri ?? (rootPath ? uriOf(rootPath) : []);
    this.folders = workspaceFolders?.length ? workspaceFolders.map(folder => folder.uri) : [root].flat();
    const megabytes = initializationOptions?.maxMemoryGrowth;
    this.maxGrowth = (typeof megabytes === 'number' ? megabytes : DEFAULT_MAX_GROWTH_MB) * 2 ** 20;
  }

  initialize(): InitializeResult {
    const { connection, documents, supervisor } = this;
    documents.onDidChangeContent(({ document }) => supervisor.send(documentMessage(document)));
    documents.onDidClose(({ document: { uri } }) => supervisor.send({ type: 'document', uri, content: undefined }));
    // Saving may have run a formatter or cargo, and not every editor can watch files.
    documents.onDidSave(() => supervisor.send({ type: 'disk-changed' }));
    documents.listen(connection);
    connection.onDidChangeWatchedFiles(() => supervisor.send({ type: 'disk-changed' }));
    connection.onInitialized(() => this.subscribe());
    connection.onShutdown(() => supervisor.stop());
    connection.onCodeAction(parameters => this.codeActions(parameters));
    connection.onHover(({ textDocument: { uri }, position }) => supervisor.ask({ kind: 'hover', uri, position }));
    connection.onDefinition(({ textDocument: { uri }, position }) =>
      supervisor.ask({ kind: 'definition', uri, position }),
    );
    connection.onRequest('macroscope/settle', async (parameters?: { measuresMemory?: boolean }) => ({
      ...(await supervisor.ask({ kind: 'settle', measuresMemory: parameters?.measuresMemory === true })),
      generation: supervisor.generation,
    }));
    supervisor.start();
    return {
      serverInfo: { name: 'macroscope', version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] },
        hoverProvider: true,
        definitionProvider: true,
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  }

  describe(): ReturnType<Editor['describe']> {
    const { options, clientWatchesFiles, maxGrowth } = this;
    return {
      options: { ...options, clientWatchesFiles, maxGrowth, reportedUris: [...this.reports.keys()] },
      messages: [{ type: 'folders', uris: this.folders }, ...this.documents.all().map(documentMessage)],
    };
  }

  announce(announcement: Announcement): void {
    if (announcement.type === 'report') this.publish(announcement.report);
    else if (announcement.type === 'progress') this.progress.update(announcement.packagesLeft);
    else if (!this.notices.has(announcement.text)) this.tell(announcement.text, announcement.isShown);
  }

  private get clientWatchesFiles(): boolean {
    return this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
  }

  private subscribe(): void {
    const { connection } = this;
    if (this.client.workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const kept = this.folders.filter(uri => !removed.some(folder => folder.uri === uri));
        this.folders = [...kept, ...added.map(folder => folder.uri)];
        this.supervisor.send({ type: 'folders', uris: this.folders });
      });
    }
    if (!this.clientWatchesFiles) return;
    const watchers = WATCHED_FILES.map(globPattern => ({ globPattern }));
    // The worker looks at the disk by itself too, so a refusal only makes it slower to notice.
    connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => undefined);
  }

  private publish(report: FileReport): void {
    const { uri, version } = report;
    const document = this.documents.get(uri);
    // The worker has the newer text in its queue, and reports again.
    if (document && document.version !== version) return;
    const last = this.reports.get(uri);
    if (report.problems.length > 0) this.reports.set(uri, report);
    else this.reports.delete(uri);
    const diagnostics = diagnosticsOf(report);
    if (last && last.version === version && isDeepStrictEqual(diagnosticsOf(last), diagnostics)) return;
    void this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  private tell(text: string, isShown: boolean): void {
    this.notices.add(text);
    this.connection.console.warn(text);
    if (!isShown) return;
    const message = `macroscope: ${text.split('\n')[0]}`;
    void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }

  private async codeActions({ textDocument: { uri }, range, context }: CodeActionParams): Promise<CodeAction[]> {
    const { only = [CodeActionKind.QuickFix] } = context;
    const report = isAskedFor(CodeActionKind.QuickFix, only) ? this.reports.get(uri) : undefined;
    const fixes = isAskedFor(FIX_ALL, only) ? await this.supervisor.ask({ kind: 'fixAll', uri }) : undefined;
    return [...(report ? this.actions.quickFixes(report, range) : []), ...this.actions.fixAll(fixes ?? [])];
  }
}

function documentMessage(document: TextDocument): ToWorker {
  return { type: 'document', uri: document.uri, content: { version: document.version, text: document.getText() } };
}

function diagnosticsOf({ problems }: FileReport): FileReport['problems'][number]['diagnostic'][] {
  return problems.map(problem => problem.diagnostic);
}
