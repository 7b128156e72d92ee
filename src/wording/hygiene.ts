/** How the hygiene rules name a macro and a path of its body. */
import type { Span } from '../base/source-file.js';
import type { Generated } from '../hygiene/index.js';
import type { ExpandedRule } from '../hygiene/types.js';
import type { MacroDefinition } from '../resolve/types.js';
import { isPlaceholder } from '../syntax/body/placeholders.js';
import type { PathUse } from '../syntax/body/types.js';
import { nameText } from '../syntax/names.js';
import { identText } from '../syntax/paths.js';

export function macroName({ definition }: Pick<ExpandedRule, 'definition'>): string {
  return `${nameText(definition.name)}!`;
}

/** What the caller passes is `…`. */
export function usedPath({ path, role }: PathUse<unknown>): string {
  const segments = path.segments.map(ident => (isPlaceholder(ident.code) ? '…' : identText(ident)));
  return (path.root ? '::' : '') + segments.join('::') + (role === 'bang' ? '!' : '');
}

/** What holds the `quote!`, as the subject of a sentence. */
export function generatorName({ generator }: Generated): string {
  return generator ? `\`${identText(generator.ident)}${generator.isMacro ? '!' : ''}\`` : 'This';
}

/** One generating function is one cause. */
export function generatedProblem({ span, generator, macros }: Generated): {
  span: Span;
  cause: Span[];
  exportedMacros: readonly MacroDefinition[];
} {
  return { span, cause: [generator?.span ?? span], exportedMacros: macros };
}
