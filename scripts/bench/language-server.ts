/** The language server: its answer to an edit beside cargo's, and its memory over a long session. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Editor } from '../../test/support/editor.js';
import { corpusCrates, PROJECT_DIRECTORY, scratchCopy, type CorpusCrate } from '../corpus/crates.js';
import { median, printHeader, printRow, printTable } from './measure.js';
import { cargoCheckOf, crateOf, type Subject } from './real-crates.js';

const TIMED_EDITS = 5;
/** A small crate, so that a thousand checks take a minute. */
const SESSION = { crate: 'static_assertions', edits: 1_000, editsPerRow: 200 };

/** The edit is the one after which cargo is timed. The editor sends it unsaved, to a server that is idle. */
export async function benchLanguageServer(subjects: readonly Subject[]): Promise<void> {
  const rows = [];
  for (const subject of subjects) {
    const { answer, whole } = await inSession(crateOf(subject), timeEdits);
    const { edited } = cargoCheckOf(subject);
    rows.push([crateOf(subject).id, answer, whole, edited, edited / answer, edited / whole]);
  }
  const titles = ['crate', 'answer (s)', 'all targets (s)', 'cargo check (s)', 'ratio', 'all targets: ratio'];
  printTable(titles, rows, row => row);
}

/** Each edit brings new names, and is checked in full before the next. */
export async function benchLanguageServerMemory(): Promise<void> {
  const [crate] = corpusCrates([SESSION.crate]);
  printHeader(`edits to ${crate.id}`, 'held (MB)', 'resident (MB)', 'workers started');
  await inSession(crate, async (editor, path, text) => {
    for (let edit = 1; edit <= SESSION.edits; edit++) {
      editor.type(path, `${text}\nmacro_rules! m${edit} { () => {}; }\nfn f${edit}() { absent${edit}!(); }\n`);
      const isMeasured = edit === 1 || edit % SESSION.editsPerRow === 0;
      const { memory, generation } = await editor.settle({ measuresMemory: isMeasured });
      if (memory) printRow(edit, memory.held / 2 ** 20, memory.resident / 2 ** 20, generation);
    }
  });
}

async function timeEdits(editor: Editor, path: string, text: string): Promise<{ answer: number; whole: number }> {
  const [answers, wholes]: number[][] = [[], []];
  for (let edit = 1; edit <= TIMED_EDITS; edit++) {
    const start = performance.now();
    await editor.answerTo(path, editor.type(path, `${text}\nconst _: u32 = ${edit};\n`));
    answers.push((performance.now() - start) / 1000);
    await editor.settle();
    wholes.push((performance.now() - start) / 1000);
  }
  return { answer: median(answers), whole: median(wholes) };
}

async function inSession<Result>(
  crate: CorpusCrate,
  work: (editor: Editor, path: string, text: string) => Promise<Result>,
): Promise<Result> {
  const directory = scratchCopy(crate);
  const editor = await new Editor(join(PROJECT_DIRECTORY, 'dist', 'cli.js'), { folders: [directory] }).start();
  try {
    const path = join(directory, 'src', 'lib.rs');
    editor.type(path);
    await editor.settle();
    return await work(editor, path, readFileSync(path, 'utf8'));
  } finally {
    await editor.stop();
    rmSync(directory, { recursive: true });
  }
}
