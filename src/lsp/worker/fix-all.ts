import { diffLines } from 'diff';
import type { Edit } from '../../base/edit.js';
import { SourceFile } from '../../base/source-file.js';
import type { FileChange } from '../../engine/fixing/apply-edits.js';
import { planFixes } from '../../engine/fixing/fix.js';
import { lintProject } from '../../engine/lint.js';
import type { Member, Project } from '../../engine/project.js';
import type { Folder } from './folder.js';

/** What `macroscope --fix FILE` would do, with its check that no fix adds an error. */
export function safeFixes(folder: Folder, project: Project, member: Member, path: string): Edit[] {
  const { changes } = planFixes(
    { ...project, members: [{ ...member, files: new Set([path]) }] },
    { allowsUnsafe: false, lint: edited => folder.withoutKnown(lintProject(edited)) },
  );
  return changes.flatMap(editsOf);
}

/** Line by line, so that cursors and marks elsewhere stay where they are. */
function editsOf({ path, before, after }: FileChange): Edit[] {
  const file = new SourceFile(path, before);
  const edits: Edit[] = [];
  let start = 0;
  for (const { value, added, removed } of diffLines(file.text, new SourceFile(path, after).text)) {
    const end = added ? start : start + value.length;
    const replaced = added && edits.at(-1)?.span.end === start ? edits.pop()?.span : undefined;
    if (added || removed) edits.push({ span: replaced ?? { file, start, end }, text: added ? value : '' });
    start = end;
  }
  return edits;
}
