/** Whatever is edited, in the editor or behind its back, the server ends with what the command finds. */
import fc from 'fast-check';
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryDirectory } from '../support/crate.js';
import type { Editor } from '../support/editor.js';
import { EditedWorkspace, editedText, randomEdit, REPLACEMENTS, type RandomEdit } from '../support/random-edits.js';
import { runs } from '../support/seeds.js';
import { commandMessages, diagnosticsAsMessages, startEditor } from './support.js';

type Way = 'on disk' | 'unsaved' | 'unsaved, then discarded';

function perform(editor: Editor, workspace: EditedWorkspace, edit: RandomEdit, way: Way): void {
  const path = join(workspace.top, edit.path);
  const text = editedText(edit, editor.textOf(path));
  // A file outside the folder would bring in its own package, which the command does not check.
  if (way === 'on disk' || text === undefined || !edit.path.startsWith('ws/')) return workspace.apply(edit);
  editor.type(path, text);
  if (way === 'unsaved, then discarded') editor.close(path);
}

/** The command runs in a copy, in which all is saved. */
async function expectAgreement(editor: Editor, { top }: EditedWorkspace, copy: string): Promise<void> {
  await editor.settle();
  rmSync(copy, { recursive: true });
  cpSync(top, copy, { recursive: true });
  for (const [path, { text }] of editor.documents) {
    mkdirSync(dirname(path.replace(top, copy)), { recursive: true });
    writeFileSync(path.replace(top, copy), text);
  }
  const found = await commandMessages(join(copy, 'ws'), [], { CARGO_HOME: join(copy, 'home') });
  const shown = diagnosticsAsMessages(editor);
  const inJson = (path: string) => JSON.stringify(path).slice(1, -1);
  const expected = JSON.parse(JSON.stringify(found).replaceAll(inJson(copy), inJson(top)));
  if (typeof expected !== 'string') return expect(shown).toEqual(expected);
  const refusals = shown.filter(({ ruleId }) => ruleId === undefined);
  expect(refusals.some(({ filePath, message }) => expected.includes(filePath) && expected.includes(message))).toBe(
    true,
  );
}

test.each<Way>(['on disk', 'unsaved'])('after each file is replaced %s, and put back', async way => {
  const [workspace, copy] = [new EditedWorkspace(), temporaryDirectory()];
  const editor = await startEditor({ folders: [workspace.directory], env: workspace.env });
  await expectAgreement(editor, workspace, copy);
  expect(editor.diagnostics.size).toBeGreaterThan(1);
  for (const edit of REPLACEMENTS) {
    perform(editor, workspace, edit, way);
    await expectAgreement(editor, workspace, copy);
    editor.close(join(workspace.top, edit.path));
    workspace.apply({ kind: 'replace', path: edit.path, version: 0 });
  }
  await expectAgreement(editor, workspace, copy);
});

test('after bursts of random edits', async () => {
  const way = fc.constantFrom<Way>('on disk', 'unsaved', 'unsaved', 'unsaved, then discarded');
  const burst = fc.array(fc.tuple(randomEdit, way), { minLength: 1, maxLength: 3 });
  const session = fc.asyncProperty(fc.array(burst, { minLength: 1, maxLength: 30, size: 'max' }), async bursts => {
    const [workspace, copy] = [new EditedWorkspace(), temporaryDirectory()];
    const editor = await startEditor({ folders: [workspace.directory], env: workspace.env });
    try {
      for (const edits of bursts) {
        for (const [edit, way] of edits) perform(editor, workspace, edit, way);
        await expectAgreement(editor, workspace, copy);
      }
    } finally {
      await editor.stop();
    }
  });
  await fc.assert(session, runs(3, 60));
});
