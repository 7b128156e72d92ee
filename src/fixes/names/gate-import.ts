/** Puts one name of a `use` under a `cfg`. */
import type { Fix } from '../../base/edit.js';
import { NEVER, type Condition, type Variable } from '../../cfg/bdd.js';
import { namesOf } from '../../names/index.js';
import type { Occurrence } from '../../resolve/faults/reachability.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { ExternCrate, Import } from '../../resolve/types.js';
import { writtenItem } from '../../resolve/written.js';
import { addAttributes } from '../edits/attributes.js';
import { changeImport } from '../edits/import-leaves.js';
import { fixOf } from '../kit/edits.js';
import { predicateFor } from './predicates.js';

/** `undefined` if no `cfg` says just where the import is used. */
export function predicateOfUses({ context }: Import, used: Condition): string | undefined {
  const { crate } = context.scope;
  const { bdd, owner, session } = crate;
  // A dependency's macro may use it under a feature that another package switches on.
  const isForeign = (variable: Variable): boolean => {
    const meaning = session.configurations.meaning(variable);
    return meaning.kind === 'feature' && meaning.package !== owner;
  };
  return predicateFor(crate, bdd.exists(used, isForeign), context.condition);
}

/** Safe, since its uses are over-counted. */
export function gateUnusedImport(item: Import, predicate: string | undefined): Fix[] {
  return predicate === undefined ? [] : gateImport(item, predicate, 'safe');
}

/** Safe where nothing uses the import in the builds that fail. Otherwise its users may have to follow. */
export function gateFailingImport(
  item: Import | ExternCrate,
  { crate, failing }: Occurrence,
  analysis: PackageAnalysis,
): Fix[] {
  const predicate = predicateFor(crate, crate.bdd.not(failing), item.context.condition);
  if (predicate === undefined) return [];
  if (item.type === 'import') {
    const used = namesOf(analysis, crate).whereUsed(item);
    const isUnneeded = used !== undefined && crate.bdd.and(used, failing) === NEVER;
    return gateImport(item, predicate, isUnneeded ? 'safe' : 'unsafe');
  }
  const written = writtenItem(item);
  const attribute = `#[cfg(${predicate})]`;
  return fixOf(`Put the import under \`${attribute}\``, 'unsafe', written && addAttributes(written, [attribute]));
}

function gateImport(item: Import, predicate: string, safety: Fix['safety']): Fix[] {
  const attribute = `#[cfg(${predicate})]`;
  return fixOf(`Put the import under \`${attribute}\``, safety, changeImport(item, { attributes: [attribute] }));
}
