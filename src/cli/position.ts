/** From `FILE:LINE[:COLUMN]` to the macros that stand there. */
import { resolve } from 'node:path';
import { rules } from '../../rules/index.js';
import { InputError } from '../base/input-error.js';
import type { SourceFile } from '../base/source-file.js';
import { openProject, type Member, type Project } from '../engine/project.js';
import {
  analyseFile,
  nearestSubject,
  subjectsAt,
  subjectsIn,
  type SourcePosition,
  type Subject,
} from '../inspect/place.js';
import { count, placeOf } from '../report/text.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import type { Line } from './command.js';
import { projectOptions, type inspectionFlags } from './project-options.js';
import type { Terminal } from './terminal.js';

export interface OpenedPosition {
  readonly project: Project;
  readonly member: Member;
  readonly analysis: PackageAnalysis;
  /** As the user wrote it. */
  readonly operand: string;
  readonly position: SourcePosition;
  readonly file: SourceFile;
}

export interface Located extends OpenedPosition {
  /** At least one. */
  readonly subjects: readonly Subject[];
}

export interface WantedSubject {
  /** What to call it in a message. */
  readonly noun: string;
  readonly accepts: (subject: Subject) => boolean;
}

export async function locate(
  line: Line<typeof inspectionFlags>,
  terminal: Terminal,
  wanted: WantedSubject,
): Promise<Located> {
  const opened = await openPosition(line, terminal);
  const all = subjectsIn(opened.analysis, opened.position.path).filter(wanted.accepts);
  const subjects = subjectsAt(all, opened.position);
  if (subjects.length === 0) throw nothingAt(opened, wanted.noun, all, terminal);
  return { ...opened, subjects };
}

/** Analyses the package that loads the file. */
export async function openPosition(line: Line<typeof inspectionFlags>, terminal: Terminal): Promise<OpenedPosition> {
  const [operand] = line.operands;
  const written = parsePosition(operand);
  const project = await openProject(projectOptions({ ...line, operands: [written.path] }, terminal), rules);
  const [member] = project.members;
  // The member has the file's name as the walk spells it.
  const [path = resolve(terminal.cwd, written.path)] = member.files ?? [];
  const position = { ...written, path };
  const analysis = analyseFile(project, member, path);
  const file = analysis.files.find(each => each.path === path);
  if (!file)
    throw new InputError(`${written.path}: no target of the package \`${member.package.name}\` loads this file`);
  return { project, member, analysis, operand, position, file };
}

/** `all` are the macros of the file, of which it names the nearest. */
export function nothingAt(
  { operand, position, file }: OpenedPosition,
  noun: string,
  all: readonly Subject[],
  terminal: Terminal,
): InputError {
  const nearest = nearestSubject(all, position);
  const lines = file.lineStarts.length - (file.text.endsWith('\n') ? 1 : 0);
  const cause =
    position.line > lines
      ? `: the file has ${count(lines, 'line')}`
      : /\w!\s*[([{]/.test(file.lineText(position.line)) && position.column === undefined
        ? ' that any configuration compiles'
        : '';
  const way = nearest
    ? `The nearest is \`${nearest.text}\`, at ${placeOf(nearest.span, terminal.cwd)}.`
    : 'The file has none.';
  return new InputError(`no ${noun} at ${operand}${cause}. ${way}`);
}

function parsePosition(text: string): SourcePosition {
  // A compiler's message ends the place with a colon, and Windows has one after the drive.
  const [, path, line, column] = /^(.+?\.rs):(\d+)(?::(\d+))?:?$/.exec(text) ?? [];
  if (path === undefined)
    throw new InputError(`\`${text}\` is no place in a Rust file: write FILE.rs:LINE or FILE.rs:LINE:COLUMN`);
  const position = { path, line: Number(line), column: column === undefined ? undefined : Number(column) };
  if (position.line === 0 || position.column === 0) throw new InputError(`${text}: lines and columns start at 1`);
  return position;
}
