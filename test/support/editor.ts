/** A client of the language server, for the tests and the benchmark. It runs the built command in a process of its own. */
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  createProtocolConnection,
  type ClientCapabilities,
  type CodeAction,
  type Diagnostic,
  type Position,
  type PublishDiagnosticsParams,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';

export interface EditorOptions {
  readonly folders?: readonly string[];
  readonly args?: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
  readonly capabilities?: ClientCapabilities;
  readonly initializationOptions?: unknown;
}

export interface Settled {
  readonly memory?: { readonly held: number; readonly resident: number };
  readonly packagesChecked: number;
  readonly generation: number;
}

export const uriOf = (path: string): string => pathToFileURL(path).href;

export class Editor {
  readonly process: ChildProcessWithoutNullStreams;
  readonly connection;
  /** By path, for the files that have some. */
  readonly diagnostics = new Map<string, Diagnostic[]>();
  readonly published: PublishDiagnosticsParams[] = [];
  /** The server's other requests and notifications, each as `[method, parameters]`. */
  readonly received: [string, unknown][] = [];
  readonly documents = new Map<string, { version: number; text: string }>();
  private readonly events = new EventEmitter();

  constructor(
    cli: string,
    private readonly options: EditorOptions,
  ) {
    const env = { ...process.env, ...options.env };
    this.process = spawn(process.execPath, [cli, '--lsp', ...(options.args ?? [])], { env });
    this.process.stderr.pipe(process.stderr);
    const connection = (this.connection = createProtocolConnection(this.process.stdout, this.process.stdin));
    connection.onClose(() => connection.dispose());
    connection.onNotification('textDocument/publishDiagnostics', (report: PublishDiagnosticsParams) => {
      this.published.push(report);
      if (report.diagnostics.length > 0) this.diagnostics.set(fileURLToPath(report.uri), report.diagnostics);
      else this.diagnostics.delete(fileURLToPath(report.uri));
      this.events.emit('message');
    });
    const keep = (method: string) => (parameters: unknown) => {
      this.received.push([method, parameters]);
      this.events.emit('message');
      return null;
    };
    for (const method of ['window/showMessage', 'window/logMessage']) connection.onNotification(method, keep(method));
    connection.onRequest('client/registerCapability', keep('client/registerCapability'));
    connection.listen();
  }

  async start(): Promise<this> {
    const { folders = [], capabilities = {}, initializationOptions } = this.options;
    const workspaceFolders = folders.map(name => ({ name, uri: uriOf(name) }));
    const parameters = { processId: process.pid, rootUri: null, workspaceFolders, capabilities, initializationOptions };
    await this.connection.sendRequest('initialize', parameters);
    this.notify('initialized', {});
    return this;
  }

  /** Resolves to the server's exit code. */
  async stop(): Promise<number | null> {
    if (this.process.exitCode !== null) return this.process.exitCode;
    const exited = once(this.process, 'exit');
    await this.connection.sendRequest('shutdown');
    this.notify('exit', undefined);
    return (await exited)[0];
  }

  notify(method: string, parameters: unknown): void {
    void this.connection.sendNotification(method, ...(parameters ? [parameters] : []));
  }

  textOf(path: string): string | undefined {
    return this.documents.get(path)?.text ?? (existsSync(path) ? readFileSync(path, 'utf8') : undefined);
  }

  /** Opens the file if need be, and gives it this text without saving. Returns the new version. */
  type(path: string, text = this.textOf(path) ?? ''): number {
    const version = (this.documents.get(path)?.version ?? 0) + 1;
    const textDocument = { uri: uriOf(path), version };
    this.documents.set(path, { version, text });
    if (version > 1) this.notify('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    else this.notify('textDocument/didOpen', { textDocument: { ...textDocument, languageId: 'rust', text } });
    return version;
  }

  close(path: string): void {
    if (this.documents.delete(path)) this.notify('textDocument/didClose', { textDocument: { uri: uriOf(path) } });
  }

  settle({ measuresMemory = false } = {}): Promise<Settled> {
    return this.connection.sendRequest('macroscope/settle', { measuresMemory });
  }

  async until(holds: () => boolean): Promise<void> {
    while (!holds()) await once(this.events, 'message');
  }

  /** Waits for the first diagnostics of that version, without hurrying the server. */
  answerTo(path: string, version: number): Promise<void> {
    const [uri, start] = [uriOf(path), this.published.length];
    return this.until(() => this.published.slice(start).some(each => each.uri === uri && each.version === version));
  }

  /** A request about the place where `snippet` first stands. */
  askAt<Answer>(method: string, path: string, snippet: string, rest = {}): Promise<Answer> {
    const position = this.positionOf(path, snippet);
    const place = { textDocument: { uri: uriOf(path) }, position, range: { start: position, end: position } };
    return this.connection.sendRequest(`textDocument/${method}`, { ...place, ...rest });
  }

  actionsAt(path: string, snippet: string, only?: string[]): Promise<CodeAction[]> {
    return this.askAt('codeAction', path, snippet, { context: { diagnostics: [], only } });
  }

  apply({ changes = {} }: WorkspaceEdit = {}): void {
    for (const [uri, edits] of Object.entries(changes))
      this.type(fileURLToPath(uri), TextDocument.applyEdits(this.layoutOf(fileURLToPath(uri)), edits));
  }

  private positionOf(path: string, snippet: string): Position {
    const offset = this.textOf(path)?.indexOf(snippet) ?? -1;
    if (offset < 0) throw new Error(`${path} has no \`${snippet}\``);
    return this.layoutOf(path).positionAt(offset);
  }

  private layoutOf(path: string): TextDocument {
    return TextDocument.create(uriOf(path), 'rust', 0, this.textOf(path) ?? '');
  }
}
