import type { Edit, Fix } from '../../base/edit.js';
import type { WalkContext } from '../../resolve/types.js';
import type { Attribute } from '../../syntax/attributes.js';
import { removeAttribute } from '../edits/attributes.js';

/** An edit is `undefined` where the code cannot be edited. */
export type Edits = Edit | readonly Edits[] | undefined;

/** The fix, or none if any of its edits cannot be made. */
export function fixOf(title: string, safety: Fix['safety'], ...parts: Edits[]): Fix[] {
  const edits = flatten(parts);
  return edits.length > 0 && edits.every(edit => edit !== undefined) ? [{ title, safety, edits }] : [];
}

/** For an attribute that does nothing. */
export function removalFix(attribute: Attribute, context: WalkContext): Fix[] {
  return fixOf('Remove the attribute', 'safe', removeAttribute(attribute, context));
}

export function safeIf(isSafe: boolean): Fix['safety'] {
  return isSafe ? 'safe' : 'unsafe';
}

export function asGuesses(fixes: readonly Fix[]): Fix[] {
  return fixes.map(fix => ({ ...fix, safety: 'unsafe' }));
}

export function safeFirst(fixes: readonly Fix[]): Fix[] {
  return [...fixes.filter(fix => fix.safety === 'safe'), ...fixes.filter(fix => fix.safety !== 'safe')];
}

function flatten(edits: Edits): (Edit | undefined)[] {
  return edits === undefined || 'span' in edits ? [edits] : edits.flatMap(flatten);
}
