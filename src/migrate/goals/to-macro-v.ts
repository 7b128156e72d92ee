/** `--to macro-v`: writes `#[macro_v(..)]` on each definition in place of the `use` beside it. */
import { addAttributes } from '../../fixes/edits/attributes.js';
import { addImports } from '../../fixes/edits/imports.js';
import { STD_PRELUDE } from '../../resolve/externs/std.js';
import type { Scope } from '../../resolve/scope.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { bodyOf } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { intern, type Name } from '../../syntax/names.js';
import type { Outcome } from '../outcome.js';
import { applyProvable } from '../proof/changes.js';
import type { Snapshot } from '../proof/snapshot.js';
import { pairsIn, type Pair } from './pairs.js';

/** The snapshot's package must have the dependency. A macro that cannot take the attribute keeps its `use`. */
export function toMacroV(before: Snapshot, only: ReadonlySet<Name> | undefined): Outcome {
  // The `use` that the attribute writes can be neither gated nor allowed to go unused.
  const pairs = pairsIn(before, only).filter(pair => pair.isAlwaysUsed && pair.definitions.every(canTakeAttribute));
  const importing = new Set(pairs.filter(isUnconditional).map(moduleOf));
  const changes = pairs.map(pair => {
    const module = moduleOf(pair);
    const body = importing.has(module) ? bodyOf(module) : undefined;
    const attribute = `#[${body ? '' : 'macro_v::'}macro_v(${pair.visibility})]`;
    const isImported = module.declared(intern('macro_v')).length > 0;
    const imports =
      body && !isImported ? addImports(body, [{ path: 'macro_v::macro_v' }], module.crate.target.edition) : [];
    return { edits: [...imports, ...pair.items.map(item => addAttributes(item, [attribute])), ...pair.edits] };
  });
  return { snapshot: applyProvable(before, changes).snapshot, leftovers: [] };
}

/** The attribute reads only a body in braces, and a name that it declares may not hide one of the prelude. */
function canTakeAttribute({ crate, name, node, context }: MacroDefinition): boolean {
  return (
    crate.target.kind !== 'build-script' &&
    context.scope.kind === 'module' &&
    node.tokens.code(node.shape.body) === T.openBrace &&
    !STD_PRELUDE.has(name)
  );
}

function moduleOf({ definitions }: Pair): Scope {
  return definitions[0].context.scope;
}

/** Then an import of the attribute is used wherever its module is compiled. */
function isUnconditional({ definitions }: Pair): boolean {
  return definitions.every(({ context }) => context.condition === context.scope.start?.context.condition);
}
