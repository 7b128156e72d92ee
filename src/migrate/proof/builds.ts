/** The builds in which `--verify` can see what a migration did under a `cfg`. */
import { distinct } from '../../base/groups.js';
import { ALWAYS, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import type { BuildConfiguration } from '../../resolve/faults/build-configuration.js';
import { occurrenceOf } from '../../resolve/faults/reachability.js';
import type { Import } from '../../resolve/types.js';
import { pathText } from '../../syntax/paths.js';
import { FULL_REMOVAL, needsOf } from '../survey/needs.js';
import type { Snapshot } from './snapshot.js';

/**
 * A few, which between them compile each call that relied on an attribute, and each new `use` both with its `cfg` and
 * without. Those that `cargo check --all-targets` makes anyway are left out.
 */
export function buildsConcerned(before: Snapshot, after: Snapshot): BuildConfiguration[] {
  const keyOf = ({ context, leaf }: Import): string =>
    `${context.scope.path} ${context.condition} ${pathText(leaf.path)}`;
  const needs = before.references.flatMap(each => needsOf(each, FULL_REMOVAL, { to: 'imports', only: undefined }));
  const builds = after.analysis.crates.flatMap((crate, index) => {
    const old = before.analysis.crates[index];
    const known = new Set(old.imports.map(keyOf));
    const ofImports = crate.imports
      .filter(item => !known.has(keyOf(item)))
      .flatMap(({ context: { condition, scope } }) => [
        condition,
        crate.bdd.without(scope.module.start?.context.condition ?? ALWAYS, condition),
      ]);
    const ofCalls = needs.filter(({ reference }) => reference.crate === old).map(need => need.condition);
    return cover(crate, new Set([...ofImports, ...ofCalls]));
  });
  return distinct(builds, build => JSON.stringify(build));
}

/** Each condition joins the first build that can take it, unless that would send the build to another platform. */
function cover(crate: Crate, conditions: ReadonlySet<Condition>): BuildConfiguration[] {
  const buildOf = (condition: Condition): BuildConfiguration | undefined =>
    occurrenceOf(crate, condition, ALWAYS)?.configuration;
  const groups: { condition: Condition; build: BuildConfiguration }[] = [];
  for (const condition of conditions) {
    const own = buildOf(condition);
    if (!own || isPlain(own) || own.cfgs.length > 0 || (own.isForHost && own.triple !== undefined)) continue;
    const hasJoined = groups.some(group => {
      const both = crate.bdd.and(group.condition, condition);
      const isAlike = group.build.triple === own.triple && group.build.isTest === own.isTest;
      const build = isAlike ? buildOf(both) : undefined;
      return build !== undefined && build.triple === own.triple && Object.assign(group, { condition: both, build });
    });
    if (!hasJoined) groups.push({ condition, build: own });
  }
  return groups.map(({ build }) => build);
}

function isPlain({ features, hasDefaultFeatures, triple, isRelease }: BuildConfiguration): boolean {
  return features.length === 0 && hasDefaultFeatures && triple === undefined && !isRelease;
}
