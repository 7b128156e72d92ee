import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import type { Range } from 'vscode-languageserver';
import type { FileResult } from '../../src/report/result-types.js';
import { builtCli } from '../support/built.js';
import { runCli } from '../support/cli.js';
import { createCrate } from '../support/crate.js';
import { Editor, type EditorOptions } from '../support/editor.js';

export async function startEditor(options: EditorOptions): Promise<Editor> {
  const editor = new Editor(builtCli(), options);
  onTestFinished(async () => expect(await editor.stop()).toBe(0));
  return editor.start();
}

/** An editor on the crate, with src/lib.rs open and checked. */
export async function editCrate(text: string, options: EditorOptions = {}) {
  const crate = createCrate(text);
  const editor = await startEditor({ folders: [crate.directory], ...options });
  const lib = crate.path('src/lib.rs');
  editor.type(lib);
  await editor.settle();
  const shown = () => shownIn(editor, crate.directory);
  return { crate, editor, lib, shown, settled: async () => (await editor.settle(), shown()) };
}

/** Each diagnostic as `path:line rule`. */
export function shownIn({ diagnostics }: Editor, directory: string): string[] {
  const name = (path: string) => relative(directory, path).replaceAll('\\', '/');
  return [...diagnostics]
    .flatMap(([path, all]) => all.map(({ range, code = 'refused' }) => `${name(path)}:${range.start.line + 1} ${code}`))
    .sort();
}

const placeOf = (filePath: string, { start, end }: Range) => ({
  filePath,
  line: start.line + 1,
  column: start.character + 1,
  endLine: end.line + 1,
  endColumn: end.character + 1,
});

/** The editor's diagnostics, with the fields that `--format json` has too. */
export function diagnosticsAsMessages({ diagnostics }: Editor) {
  return [...diagnostics.keys()].sort().flatMap(path =>
    diagnostics.get(path)!.map(({ range, code, severity, message, relatedInformation = [] }) => ({
      ...placeOf(path, range),
      ruleId: code,
      severity: 3 - severity!,
      message,
      related: relatedInformation.map(({ location: { uri, range }, message }) => ({
        ...placeOf(fileURLToPath(uri), range),
        message,
      })),
    })),
  );
}

/** The same of the command, or its complaint. */
export async function commandMessages(directory: string, args: readonly string[] = [], env = {}) {
  const { status, stdout, stderr } = await runCli(directory, ['--format=json', '--no-cache', ...args], { env });
  if (status === 2) return stderr;
  return (JSON.parse(stdout) as FileResult[]).flatMap(({ filePath, messages }) =>
    messages.map(({ line, column, endLine, endColumn, ruleId, severity, message, related }) => {
      return { filePath, line, column, endLine, endColumn, ruleId, severity, message, related };
    }),
  );
}
