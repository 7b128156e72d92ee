/** `--to macro-v`: writes `#[macro_v(..)]` on each definition in place of the `use` beside it. */
import { addAttributes } from '../../fixes/edits/attributes.js';
import { addImports } from '../../fixes/edits/imports.js';
import { STD_PRELUDE } from '../../resolve/externs/std.js';
import { rulesOf } from '../../resolve/macro-rules.js';
import type { Scope } from '../../resolve/scope.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { bodyOf } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { intern, type Name } from '../../syntax/names.js';
import type { TokenCode, TokenRange } from '../../syntax/tokens.js';
import type { Outcome } from '../outcome.js';
import { applyProvable } from '../proof/changes.js';
import type { Snapshot } from '../proof/snapshot.js';
import { mayWrite } from '../rust-version.js';
import { pairsIn, type Pair } from './pairs.js';

/** The snapshot's package must have the dependency. A macro that cannot take the attribute keeps its `use`. */
export function toMacroV(before: Snapshot, only: ReadonlySet<Name> | undefined): Outcome {
  const { package: owner } = before.subject;
  if (!mayWrite(owner, 'macro-v')) {
    const notice = `macro-v needs a newer Rust than the \`rust-version\` of \`${owner.name}\`, so its macros keep their \`use\``;
    return { snapshot: before, leftovers: [], notices: [notice] };
  }
  // The `use` that the attribute writes can be neither gated nor allowed to go unused.
  const pairs = pairsIn(before, only).filter(
    pair => pair.isAlwaysUsed && pair.definitions.every(each => canTakeAttribute(each) && !dependsOnEdition(each)),
  );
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

/**
 * Under the attribute a macro's fragments are those of macro-v's edition, 2021. There `$p:pat` takes `a | b` whole and
 * may not be followed by `|`; and `$e:expr` does not take the `_` and `const { .. }` that it does from 2024 on.
 */
function dependsOnEdition(definition: MacroDefinition): boolean {
  const { crate, edition } = definition;
  const { rules } = rulesOf(definition);
  const has = (specifier: string): boolean =>
    rules.some(({ metavariables }) => metavariables.some(each => each.specifier === specifier));
  const holds = ({ tokens, start, end }: TokenRange, codes: readonly TokenCode[]): boolean =>
    codes.some(code => tokens.contains(code, start, end));
  if (edition < 2021) return has('pat') && rules.some(({ matcher }) => holds(matcher, [T.or]));
  const calls = crate.calls.filter(({ bindings }) => bindings.some(({ entity }) => entity === definition));
  return edition > 2021 && has('expr') && calls.some(({ node }) => holds(node, [T.underscore, T.const]));
}

function moduleOf({ definitions }: Pair): Scope {
  return definitions[0].context.scope;
}

/** Then an import of the attribute is used wherever its module is compiled. */
function isUnconditional({ definitions }: Pair): boolean {
  return definitions.every(({ context }) => context.condition === context.scope.start?.context.condition);
}
