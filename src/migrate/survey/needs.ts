/**
 * Which references would lose their macro, or go on finding it only through another module's textual scope.
 *
 * Invariant: a reference that path scope already serves has no need, so a migrated crate has none.
 */
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { isMacro } from '../../resolve/bindings.js';
import type { Binding, Macro, MacroDefinition, MacroUse } from '../../resolve/types.js';
import { T } from '../../syntax/codes.js';
import { nameText, type Name } from '../../syntax/names.js';
import { isBare } from '../../syntax/paths.js';
import { Kind } from '../../syntax/tokens.js';
import type { Reference } from './references.js';

export interface Need {
  readonly reference: Reference;
  readonly binding: Binding;
  readonly entity: Macro;
  readonly condition: Condition;
  /** Where textual scope still finds the macro, so that rustc would call an import of it unused. */
  readonly inherited: Condition;
  /** Something else would answer to the name before an import of the module did. */
  readonly isShadowed: boolean;
}

/** How far a migration goes. */
export interface Approach {
  /** `imports` ends what relies on an attribute; `path` also ends what a module inherits from its parent's own text. */
  readonly to: 'imports' | 'path';
  /** The macros that the user named. */
  readonly only: ReadonlySet<Name> | undefined;
}

/** What a rewrite takes out of textual scope and the `macro_use` prelude. */
export interface Removal {
  removes(use: MacroUse): boolean;
  renames(definition: MacroDefinition): boolean;
}

export const FULL_REMOVAL: Removal = { removes: () => true, renames: () => false };

export function needsOf(reference: Reference, removal: Removal, { to, only }: Approach): Need[] {
  const { bindings, crate, path, site, evidence } = reference;
  const { bdd } = crate;
  const mayInherit = to === 'imports' || evidence === 'documented';
  const isAtRisk = ({ step }: Binding): boolean => {
    if (step.type === 'macro-use') return to === 'path' || only !== undefined || removal.removes(step);
    if (step.type !== 'textual') return false;
    const isForeign = step.definition.context.scope.module !== site.context.scope.module;
    return (
      removal.renames(step.definition) || (mayInherit ? step.escapes.some(use => removal.removes(use)) : isForeign)
    );
  };
  if (!isBare(path) || !bindings.some(isAtRisk)) return [];
  const { textual, scoped } = survivors(reference, removal);
  return bindings.filter(isAtRisk).flatMap(binding => {
    const { entity } = binding;
    if (!isMacro(entity)) return [];
    const where = (found: readonly Binding[], isSame: boolean): Condition =>
      bdd.and(
        binding.condition,
        bdd.any(found.filter(other => (other.entity === entity) === isSame).map(other => other.condition)),
      );
    const served = isStdPanic(reference, binding) ? NEVER : where(scoped, true);
    const inBlock = scoped.filter(({ step }) => 'context' in step && step.context.scope.kind === 'block');
    const shadowed = bdd.or(where(textual, false), where(inBlock, false));
    const inherited = where(textual, true);
    const lost = bdd.without(binding.condition, mayInherit ? bdd.or(served, inherited) : served);
    const condition = bdd.or(lost, where(textual, false));
    if (bdd.without(condition, crate.compileErrorCondition) === NEVER) return [];
    return [
      {
        reference,
        binding,
        entity,
        condition,
        inherited: bdd.and(inherited, condition),
        isShadowed: shadowed !== NEVER,
      },
    ];
  });
}

/** The attributes through which the binding was found. */
export function attributesBehind({ step }: Binding): readonly MacroUse[] {
  return step.type === 'macro-use' ? [step] : step.type === 'textual' ? step.escapes : [];
}

/** What the name would find in textual scope, and what it would find beyond. */
function survivors({ crate, site, name, kind }: Reference, removal: Removal): Record<'textual' | 'scoped', Binding[]> {
  const { bdd } = crate;
  const found = { textual: [] as Binding[], scoped: [] as Binding[] };
  const open = { textual: site.context.condition, scoped: site.context.condition };
  crate.lookup.lexical.visitMacros(site, name, kind, site.type === 'import' ? site : undefined, level => {
    for (const binding of level) {
      const { step } = binding;
      const isGone =
        step.type === 'macro-use' ||
        (step.type === 'textual' &&
          (removal.renames(step.definition) || step.escapes.some(use => removal.removes(use))));
      if (isGone) continue;
      const side = step.type === 'textual' ? 'textual' : 'scoped';
      found[side].push({ ...binding, condition: bdd.and(open[side], binding.condition) });
      open[side] = bdd.without(open[side], binding.condition);
    }
    return open.scoped === NEVER;
  });
  return found;
}

/** Before edition 2021, `std::panic!` takes any value as its only argument, and `core::panic!` just a string. */
function isStdPanic({ crate, site, name }: Reference, { step, entity }: Binding): boolean {
  if (step.type !== 'macro-use' || entity.type !== 'builtin' || nameText(name) !== 'panic') return false;
  if (site.type !== 'call' || site.node.type !== 'call' || crate.target.edition >= 2021) return false;
  const { tokens, start, end } = site.node.tokens.inside(site.node.group);
  return start < end && tokens.kind(start) !== Kind.Literal && tokens.find(T.comma, start, end) >= end - 1;
}
