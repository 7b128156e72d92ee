import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { canHold } from '../../resolve/faults/reachability.js';
import { intern } from '../../syntax/names.js';

const STD = intern('std');
/** Set only while the documentation is built or tested, as in `#[cfg(any(feature = "std", docsrs))]`. */
const DOCUMENTATION_OPTIONS = /^(doc|docs|docsrs|docs_rs|doc_cfg|doctest|rustdoc)$/;

/** Whether the condition holds in some configuration that the crate offers to callers without `std`. */
export function mayLackStd(crate: Crate, condition: Condition): boolean {
  const { bdd, noStd, owner, root, session } = crate;
  if (noStd === NEVER) return false;
  const built = bdd.substitute(condition, variable => {
    const meaning = session.configurations.meaning(variable);
    return meaning.kind === 'custom' && DOCUMENTATION_OPTIONS.test(meaning.name) ? NEVER : undefined;
  });
  if (owner.features.has('std') && bdd.implies(built, session.configurations.feature(owner, 'std'))) return false;
  const loaded = bdd.any(
    root.declared(STD).map(({ type, context }) => (type === 'extern-crate' ? context.condition : NEVER)),
  );
  return canHold(crate, bdd.without(bdd.and(noStd, built), loaded === ALWAYS ? NEVER : loaded));
}
