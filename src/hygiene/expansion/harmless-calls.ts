/**
 * Decides when a rule's call of another macro need not be expanded. In `$crate::log!($crate::Level::Info, Some($x))` every
 * name works for any caller, so it does not matter which of them `log!` turns into code.
 *
 * Invariant: nothing that the rule wrote in a harmless input is a fault under the default rules, be it code or not.
 */
import { memoize } from '../../base/memoize.js';
import { NEVER } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { capturedNames } from '../../syntax/body/format-strings.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { isPathSegment, T } from '../../syntax/codes.js';
import { readPath, simplePathEnd } from '../../syntax/paths.js';
import { Kind, nameOf, type Mark } from '../../syntax/tokens.js';
import { pathStartOf, resolveSegments, type Callee } from '../paths/path-starts.js';
import { preludePathOf, RESULT } from '../paths/prelude.js';
import { privateMemberOn } from '../paths/private-members.js';
import type { NestedCall, PathUse } from '../types.js';

export function isHarmless(
  crate: Crate,
  { input, use }: NestedCall,
  callees: readonly Callee[],
  ownMarks: ReadonlySet<Mark>,
): boolean {
  const mayBePrefixed = callees.some(({ macro }) => macro.type === 'macro' && prefixesInput(macro));
  const { tokens, start, end } = input;
  for (let index = start; index < end; index++) {
    const code = tokens.code(index);
    if (!ownMarks.has(tokens.mark(index))) continue;
    if (code === T.use || code === T.feature || code === T.macro_rules || capturedNames(tokens, index).length > 0)
      return false;
    if (!isPathSegment(code) && code !== T.pathSeparator) continue;
    const after = simplePathEnd(tokens, index);
    if (after === index) continue;
    const path = readPath(tokens, index, after);
    if (nameOf(code) === RESULT && tokens.code(after) === T.less) return false;
    const isCall = tokens.code(after) === T.bang && tokens.kind(after + 1) === Kind.Open;
    if (path.segments.length > 0 && !works(crate, { ...use, path, role: isCall ? 'bang' : 'any' }, mayBePrefixed))
      return false;
    index = after - 1;
  }
  return true;
}

const prefixing = new WeakMap<MacroDefinition, boolean>();

/** Whether it has a path such as `$crate::$name`, in which any name may be a fault. */
function prefixesInput(definition: MacroDefinition): boolean {
  return memoize(prefixing, definition, () => {
    const { tokens, shape } = definition.node;
    for (let index = shape.head; index < shape.end; index++)
      if (tokens.code(index) === T.pathSeparator && tokens.code(index + 1) === T.dollar) return true;
    return false;
  });
}

function works(crate: Crate, use: PathUse, mayBePrefixed: boolean): boolean {
  const { bdd, noStd } = crate;
  const pathStart = pathStartOf(crate, use);
  if (!pathStart) return !mayBePrefixed;
  if (pathStart.kind === 'crate') return pathStart.name === 'core' || (pathStart.name === 'std' && noStd === NEVER);
  if (pathStart.kind === 'prelude')
    return noStd === NEVER || preludePathOf(nameOf(use.path.segments[0].code), namespacesAt(use, 0))?.[0] === 'core';
  if (pathStart.kind === 'bare' || (pathStart.anchor !== '$crate' && pathStart.anchor !== 'inner')) return false;
  const resolved = resolveSegments(crate, use, pathStart);
  const { steps, isBroken } = resolved;
  return (
    !isBroken &&
    !privateMemberOn({ ...use, role: 'value' }, resolved) &&
    steps.every(
      bindings =>
        bindings.every(({ visibility }) => visibility === undefined) &&
        bdd.implies(use.at.condition, bdd.any(bindings.map(({ condition }) => condition))),
    )
  );
}
