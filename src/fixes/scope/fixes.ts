import type { Fix } from '../../base/edit.js';
import type { WalkContext } from '../../resolve/types.js';
import type { Attribute } from '../../syntax/attributes.js';
import { removeAttribute } from '../edits/attributes.js';
import { allEdits, type Edits } from '../kit/edits.js';

export type { Edits };

/** The fix, or none if any of its edits cannot be made. */
export function fixOf(title: string, safety: Fix['safety'], ...parts: Edits[]): Fix[] {
  const edits = allEdits(parts);
  return edits && edits.length > 0 ? [{ title, safety, edits }] : [];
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
