/** Which names are free. */
import type { Scope } from '../../resolve/scope.js';
import { NO_MATCH } from '../../syntax/grammar/type-grammar.js';
import { intern, nameText, type Name } from '../../syntax/names.js';
import { codeOf, Kind, type Position } from '../../syntax/tokens.js';
import type { Snapshot } from '../proof/snapshot.js';

/** `name_suffix`, or else `name_2` and so on: the first that no file of the package has. It is added to `taken`. */
export function freshName(snapshot: Snapshot, name: Name, suffix: string | undefined, taken: Set<Name>): Name {
  const text = nameText(name);
  return suffix === undefined
    ? firstFree(snapshot, text, 2, taken)
    : firstFree(snapshot, `${text}_${suffix}`, 1, taken);
}

/** The name of an export that is meant to be called by another path. */
export function hiddenName(snapshot: Snapshot, name: Name, taken: Set<Name>): Name {
  return firstFree(snapshot, `__${nameText(name)}`, 1, taken);
}

function firstFree({ analysis }: Snapshot, stem: string, first: number, taken: Set<Name>): Name {
  const files = new Set(analysis.crates.flatMap(crate => [...crate.files.keys()]));
  for (let number = first; ; number++) {
    const fresh = intern(number === 1 ? stem : `${stem}_${number}`);
    const code = codeOf(Kind.Identifier, fresh);
    if (taken.has(fresh) || [...files].some(({ tokens }) => tokens.contains(code, 0, tokens.length))) continue;
    taken.add(fresh);
    return fresh;
  }
}

/** Where a module's contents are written, which is the same for each crate that loads them. */
export function moduleKey({ node, start }: Scope): Position {
  if (node && node.shape.body !== NO_MATCH) return node.tokens.position(node.shape.body);
  // Negative, since an inline module's brace is a position too.
  return -(start?.context.source.file.base ?? 0);
}
