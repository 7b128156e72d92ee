/** How the hygiene rules name a macro and a path of its body. */
import type { ExpandedRule, PathUse } from '../hygiene/types.js';
import { isPlaceholder } from '../syntax/body/placeholders.js';
import { nameText } from '../syntax/names.js';
import { identText } from '../syntax/paths.js';

export function macroName({ definition }: Pick<ExpandedRule, 'definition'>): string {
  return `${nameText(definition.name)}!`;
}

/** What the caller passes is `…`. */
export function usedPath({ path, role }: PathUse): string {
  const segments = path.segments.map(ident => (isPlaceholder(ident.code) ? '…' : identText(ident)));
  return (path.root ? '::' : '') + segments.join('::') + (role === 'bang' ? '!' : '');
}
