/** What the upkeep rules ask before they call something unneeded. */
import { sep } from 'node:path';
import type { MacroDefinition, WalkContext } from '../../resolve/types.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { Tokens } from '../../syntax/tokens.js';

/** Written in place, and not by a transcriber, in a file that no other package is likely to share. */
export function isOwnSource(tokens: Tokens, index: number, { scope: { crate } }: WalkContext): boolean {
  const { file } = crate.session.sources.fileAt(tokens.position(index));
  return tokens.mark(index) === 0 && file.path.startsWith(crate.owner.directory + sep);
}

/** A `pub macro`, a `#[macro_v(pub)]` or a `pub macro_rules!`, which another crate may call. */
export function hasPublicPath(definition: MacroDefinition): boolean {
  const { crate, name, context } = definition;
  const bindings = crate.lookup.members.lookup(context.scope, name, Namespace.Macro);
  return bindings.some(({ entity, visibility }) => entity === definition && visibility === undefined);
}
