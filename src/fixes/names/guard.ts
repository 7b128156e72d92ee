/** Refuses, with a `compile_error!`, the sets of features that cannot build. */
import type { Fix } from '../../base/edit.js';
import { NEVER } from '../../cfg/bdd.js';
import type { Occurrence } from '../../resolve/faults/reachability.js';
import { bodyOf } from '../../resolve/written.js';
import { insertFirst } from '../edits/items.js';
import { fixOf } from '../kit/edits.js';
import { predicateFor } from './predicates.js';

/** Only for a library or a binary, and where features alone decide. It changes no build that works. */
export function guardFixes({ crate, failing, configuration }: Occurrence, message: string): Fix[] {
  const { bdd, root, session, target } = crate;
  const isPlain = configuration.hasDefaultFeatures && configuration.features.length === 0;
  const isByFeatures = bdd
    .support(failing)
    .every(variable => session.configurations.meaning(variable).kind === 'feature');
  if (isPlain || !isByFeatures || (target.kind !== 'lib' && target.kind !== 'bin')) return [];
  const predicate = predicateFor(crate, failing, root.start?.context.condition ?? NEVER);
  const body = predicate === undefined ? undefined : bodyOf(root);
  const lines = [`#[cfg(${predicate})]`, `compile_error!(${JSON.stringify(message)});`];
  return fixOf(`Refuse \`cfg(${predicate})\` with a \`compile_error!\``, 'unsafe', body && insertFirst(body, lines));
}
