/** Two items or imports of one name and namespace in one scope, where both can be compiled together. */
import { ALWAYS, NEVER, type Condition, type Variable } from '../../cfg/bdd.js';
import { routeOf } from '../../resolve/bindings.js';
import { certain } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import { cargoCommand } from '../../resolve/faults/cargo-command.js';
import { firstClashes } from '../../resolve/faults/duplicates.js';
import { occurrenceOf, type Occurrence } from '../../resolve/faults/reachability.js';
import type { Scope } from '../../resolve/scope.js';
import type { Binding, Declaration } from '../../resolve/types.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { NameClash } from '../types.js';
import { kindOfImported } from './item-kinds.js';

export function duplicateNamesIn(crate: Crate, scopes: readonly Scope[]): NameClash[] {
  const duplicates: NameClash[] = [];
  for (const scope of scopes) {
    for (const declarations of scope.declarations?.values() ?? []) {
      if (declarations.length < 2) continue;
      for (const clash of firstClashes(crate, declarations, (earlier, later) => clashOf(crate, earlier, later)))
        duplicates.push({ ...clash, scope });
    }
  }
  return duplicates;
}

function clashOf(
  crate: Crate,
  earlier: Declaration,
  later: Declaration,
): Pick<NameClash, 'occurrence' | 'foreignFeature'> | undefined {
  const { bdd } = crate;
  const failing = bdd.any(
    [Namespace.Type, Namespace.Value].map(namespace =>
      bdd.and(whereHeld(crate, earlier, namespace), whereHeld(crate, later, namespace)),
    ),
  );
  const compiled = bdd.or(earlier.context.condition, later.context.condition);
  const occurrence = occurrenceOf(crate, failing, compiled);
  if (occurrence) return occurrence.needsCustomOption ? undefined : { occurrence, foreignFeature: undefined };
  return failing === NEVER ? undefined : withForeignFeature(crate, failing, compiled);
}

/** Where the declaration is sure to put its name in the namespace. */
function whereHeld({ bdd, lookup }: Crate, declaration: Declaration, namespace: Namespace): Condition {
  const isSure = (binding: Binding): boolean => {
    if (routeOf(binding).some(step => 'context' in step && step.context.tentative !== NEVER)) return false;
    if (declaration.type !== 'import') return true;
    const kind = kindOfImported(binding);
    // Whether a struct's constructor comes along depends on its fields, and a variant's on its form.
    return namespace === Namespace.Value ? kind === 'value' : kind !== undefined && kind !== 'value';
  };
  const bindings = lookup.members.declaredBy(declaration, namespace).filter(isSure);
  return bdd.and(certain(declaration.context), bdd.any(bindings.map(({ condition }) => condition)));
}

/** Cargo gives a dependency every feature that any package of the build asks for. */
function withForeignFeature(
  crate: Crate,
  failing: Condition,
  compiled: Condition,
): { occurrence: Occurrence; foreignFeature: string } | undefined {
  const { bdd, externs, owner, session } = crate;
  const { configurations, graph, selection } = session;
  for (const variable of selection.requested ? [] : bdd.support(failing)) {
    const meaning = configurations.meaning(variable);
    if (meaning.kind !== 'feature' || meaning.package === owner) continue;
    const dependency = externs.dependencies.find(entry => graph.locate(owner, entry) === meaning.package);
    const enabled = new Set(bdd.support(configurations.feature(meaning.package, meaning.feature)));
    const switchOn = (each: Variable): Condition | undefined => (enabled.has(each) ? ALWAYS : undefined);
    const occurrence =
      dependency && occurrenceOf(crate, bdd.substitute(failing, switchOn), bdd.substitute(compiled, switchOn));
    if (!occurrence || occurrence.needsCustomOption) continue;
    const foreignFeature = `${dependency.key}/${meaning.feature}`;
    const configuration = {
      ...occurrence.configuration,
      features: [...occurrence.configuration.features, foreignFeature].sort(),
    };
    const command = cargoCommand(configuration);
    return { occurrence: { ...occurrence, isEverywhere: false, configuration, command }, foreignFeature };
  }
  return undefined;
}
