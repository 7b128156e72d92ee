/** `macroscope expand`: Rust, with a comment over each variant that says when it applies. */
import type { ExpansionObstacle } from '../../inspect/assembly.js';
import type { Variant } from '../../inspect/expansion.js';
import { placeOf, printable } from '../text.js';
import { formatRust } from './rust.js';

export const OBSTACLES: Readonly<Record<ExpansionObstacle, string>> = {
  'built-in': 'it belongs to the standard library',
  procedural: 'it is procedural, and macroscope runs no code',
  unresolved: 'no definition of it is found from there',
  'no-match': 'none of its rules accepts that input',
  limit: 'its expansion is too deep or too large',
};

export function expansionText(variants: readonly Variant[], cwd: string): string {
  const blocks = variants.map(({ tokens, cfg, origin }) => {
    const circumstances = [origin ? `for the call at ${placeOf(origin, cwd)}` : [], cfg ? `under ${cfg}` : []].flat();
    const heading = circumstances.length > 0 ? [`// ${circumstances.join(', ')}`] : [];
    const code = tokens.length === 0 ? '// expands to nothing' : formatRust(tokens);
    return [...heading, ...code.split(/\r?\n/)].map(line => `${printable(line)}\n`).join('');
  });
  return blocks.join('\n');
}
