import { NEVER, TOO_COMPLEX, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { noteTooComplex } from '../../resolve/faults/limit-notes.js';
import { publicRoutes } from '../../resolve/find-path/from-outside.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { Namespace } from '../../syntax/namespaces.js';

/** The macros that another crate can call, each with the configurations in which it can. */
export function callableMacros(crate: Crate): Map<MacroDefinition, Condition> {
  const { bdd } = crate;
  const callable = new Map<MacroDefinition, Condition>();
  for (const definition of crate.canBeDependedOn ? crate.definitions : []) {
    if (definition.form !== 'rules' && definition.form !== 'function') continue;
    const { exported, scopedBy, name } = definition;
    const hasPath = exported === NEVER && (scopedBy !== undefined || crate.model.definitionsAreItems);
    const routes = hasPath ? publicRoutes(crate, name, Namespace.Macro, entity => entity === definition) : [];
    const condition = bdd.without(bdd.any([exported, ...routes.map(route => route.condition)]), crate.test);
    if (condition === TOO_COMPLEX) noteTooComplex(crate, () => crate.spanOf(definition.ident));
    else if (bdd.without(condition, crate.compileErrorCondition) !== NEVER) callable.set(definition, condition);
  }
  return callable;
}
