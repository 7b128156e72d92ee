import { distance } from 'fastest-levenshtein';
import { isSlipOf } from '../base/slips.js';
import { importQuery, type Gap } from '../resolve/lookup/lookup.js';
import { namesNear, resolveAs } from '../resolve/unseen/similar-names.js';
import { nameText, type Name } from '../syntax/names.js';
import { Namespace } from '../syntax/namespaces.js';
import type { FaultyReference } from './reference.js';

/** The likeliest name that would resolve in place of the last segment. */
export function nearestMacroName({ crate, site, path, name }: FaultyReference, gap: Gap): string | undefined {
  if (gap.namespace !== Namespace.Macro) return undefined;
  const query =
    site.type === 'call'
      ? { site, path, namespace: Namespace.Macro, condition: gap.condition, kind: site.kind }
      : importQuery(site, Namespace.Macro, gap.condition);
  const best = byLikeness(name, namesNear(crate, query, gap)).find(each => resolveAs(crate, query, each).length > 0);
  return best === undefined ? undefined : nameText(best);
}

/** Those of the candidates that are worth suggesting for the name, the nearest first. */
export function byLikeness(name: string, candidates: Iterable<Name>): Name[] {
  // rustc's bound: a third of the name's length.
  const bound = Math.max(1, Math.floor(name.length / 3));
  return [...candidates]
    .map(candidate => ({ candidate, edits: distance(name.toLowerCase(), nameText(candidate).toLowerCase()) }))
    .filter(({ candidate, edits }) => edits <= bound || isSlipOf(name, nameText(candidate)))
    .sort((a, b) => a.edits - b.edits)
    .map(({ candidate }) => candidate);
}
