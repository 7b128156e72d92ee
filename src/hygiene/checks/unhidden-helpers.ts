/** The public `__name` items that exist only for exported macros, and that the documentation shows all the same. */
import { routeOf } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import { declaredIdent } from '../../resolve/faults/duplicates.js';
import type { Declaration } from '../../resolve/types.js';
import { T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { identText } from '../../syntax/paths.js';
import { Kind, nameOf, type Position } from '../../syntax/tokens.js';
import { attributesOf, isHidden } from '../doc-hidden.js';
import { callerView } from '../expansion/caller-view.js';
import { pathStartOf, resolveSegments } from '../paths/path-starts.js';

export function unhiddenHelpers(crate: Crate): Declaration[] {
  const helpers = new Set<Declaration>();
  for (const use of callerView(crate).expandedRules.flatMap(expanded => expanded.paths)) {
    const pathStart = use.path.segments.some(ident => identText(ident).startsWith('__'))
      ? pathStartOf(crate, use)
      : undefined;
    if (pathStart?.kind !== 'anchored' && pathStart?.kind !== 'bare') continue;
    const { first, steps } = resolveSegments(crate, use, pathStart);
    for (const [offset, bindings] of steps.entries()) {
      const routes = bindings.map(binding => routeOf(binding));
      if (
        bindings.some(({ visibility }) => visibility !== undefined) ||
        routes.flat().some(step => isHidden(attributesOf(step)))
      )
        break;
      const name = identText(use.path.segments[first + offset]);
      if (!name.startsWith('__')) continue;
      for (const route of routes) {
        const named = route.map(step =>
          step.type === 'textual'
            ? crate.root.declared(step.definition.name).find(({ node }) => node === step.definition.node)
            : step,
        );
        const declaration = named.findLast(
          step =>
            step && 'node' in step && step.context.scope.crate === crate && identText(declaredIdent(step)) === name,
        );
        if (declaration && 'node' in declaration) helpers.add(declaration);
      }
      break;
    }
  }
  const used = helpers.size > 0 ? namesUsedInCode(crate, helpers) : undefined;
  return [...helpers].filter(helper => !used?.has(nameOf(declaredIdent(helper).code)));
}

/** Those of the helpers' names that are spelled outside macro definitions, imports and their own declarations. */
function namesUsedInCode(crate: Crate, helpers: ReadonlySet<Declaration>): Set<Name> {
  const names = new Set([...helpers].map(helper => nameOf(declaredIdent(helper).code)));
  const declared = new Set<Position>();
  for (const module of crate.modules)
    for (const name of names) for (const item of module.declared(name)) declared.add(declaredIdent(item).position);
  const used = new Set<Name>();
  for (const { tokens } of crate.files.keys()) {
    for (let index = 0; index < tokens.length; index++) {
      const code = tokens.code(index);
      if (code === T.macro_rules && tokens.kind(index + 3) === Kind.Open) index = tokens.next(index + 3) - 1;
      else if (code === T.use) while (index < tokens.length && tokens.code(index) !== T.semicolon) index++;
      else if (tokens.isIdentifier(index) && names.has(nameOf(code)) && !declared.has(tokens.position(index)))
        used.add(nameOf(code));
    }
  }
  return used;
}
