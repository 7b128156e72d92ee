import type { Fix } from '../../base/edit.js';
import type { WalkContext } from '../../resolve/types.js';
import type { Attribute } from '../../syntax/attributes.js';
import { removeAttribute } from '../edits/attributes.js';
import { fixOf, type Edits } from '../kit/edits.js';

export { fixOf, type Edits };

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
