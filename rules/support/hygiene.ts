/** How the hygiene rules name a macro and a path of its body. */
import type { Arm, PathUse } from '../../src/hygiene/model.js';
import { isPlaceholder } from '../../src/hygiene/placeholders.js';
import { nameText } from '../../src/syntax/names.js';
import { wordText } from '../../src/syntax/paths.js';

export function macroName({ definition }: Pick<Arm, 'definition'>): string {
  return `${nameText(definition.name)}!`;
}

/** What the caller passes is `…`. */
export function usedPath({ path, role }: PathUse): string {
  const segments = path.segments.map(word => (isPlaceholder(word.code) ? '…' : wordText(word)));
  return (path.root ? '::' : '') + segments.join('::') + (role === 'bang' ? '!' : '');
}
