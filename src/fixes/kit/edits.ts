/** Edits that stand or fall together. */
import type { Edit, Fix } from '../../base/edit.js';

/** An edit is `undefined` where the code cannot be edited. */
export type Edits = Edit | readonly Edits[] | undefined;

/** All the edits in one list, or `undefined` if any of them cannot be made. */
export function allEdits(...parts: Edits[]): Edit[] | undefined {
  const edits = flatten(parts);
  return edits.every(edit => edit !== undefined) ? edits : undefined;
}

/** The fix, or none if any of its edits cannot be made. */
export function fixOf(title: string, safety: Fix['safety'], ...parts: Edits[]): Fix[] {
  const edits = allEdits(parts);
  return edits && edits.length > 0 ? [{ title, safety, edits }] : [];
}

function flatten(edits: Edits): (Edit | undefined)[] {
  return edits === undefined || 'span' in edits ? [edits] : edits.flatMap(flatten);
}
