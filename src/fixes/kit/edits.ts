/** Edits that stand or fall together. */
import type { Edit } from '../../base/edit.js';

/** An edit is `undefined` where the code cannot be edited. */
export type Edits = Edit | readonly Edits[] | undefined;

/** All the edits in one list, or `undefined` if any of them cannot be made. */
export function allEdits(...parts: Edits[]): Edit[] | undefined {
  const edits = flatten(parts);
  return edits.every(edit => edit !== undefined) ? edits : undefined;
}

function flatten(edits: Edits): (Edit | undefined)[] {
  return edits === undefined || 'span' in edits ? [edits] : edits.flatMap(flatten);
}
