/** What the first segment of a path in a body may be, before any item is considered. */
import type { Declared, Rib } from '../../syntax/body/rib.js';
import { T } from '../../syntax/codes.js';
import { Grammar } from '../../syntax/grammar/grammar.js';
import type { Namespace } from '../../syntax/namespaces.js';
import type { ItemNode } from '../../syntax/outline.js';
import { readPath, simplePathEnd, type Ident, type Path } from '../../syntax/paths.js';
import { Kind, nameOf } from '../../syntax/tokens.js';
import { SELF_TYPE } from './path-answers.js';

/** In `impl Display for Format`, `Self::Webp` is `Format::Webp`. */
export function withoutSelf(path: Path, { tokens, shape }: ItemNode): Path {
  const [first, ...rest] = path.segments;
  if (first.code !== SELF_TYPE || rest.length !== 1 || shape.kind !== 'impl') return path;
  const afterGenerics = new Grammar(tokens).angles(shape.head);
  if (afterGenerics < shape.head) return path;
  const header = tokens.find(T.where, afterGenerics, shape.body);
  const keyword = tokens.find(T.for, afterGenerics, header);
  const start = keyword < header ? keyword + 1 : afterGenerics;
  const type = readPath(tokens, start, simplePathEnd(tokens, start));
  const isPlain = type.segments.length > 0 && type.segments[0].code !== T.dyn && tokens.kind(start) !== Kind.Fragment;
  return isPlain ? { root: type.root, segments: [...type.segments, ...rest] } : path;
}

/** Generic parameters, local variables, and what a skipped call declares. `undefined` under a glob that it imports. */
export function declarationsOf<Author>(
  { code, mark }: Ident,
  namespaces: readonly Namespace[],
  innermost: Rib<Author>,
): Declared<Author>[] | undefined {
  const found: Declared<Author>[] = [];
  for (let rib: Rib<Author> | undefined = innermost; rib; rib = rib.parent) {
    if (rib.globs.length > 0) return undefined;
    for (const declared of rib.names.get(nameOf(code)) ?? []) {
      // A macro's own `let` is hygienic, and out of its caller's sight.
      const isHidden = mark === 0 && declared.local !== undefined && declared.local.ident.mark !== 0;
      if (!isHidden && declared.namespaces.some(each => namespaces.includes(each))) found.push(declared);
    }
  }
  return found;
}
