/** The macroscope.toml that `--init` writes. */
import { groupBy } from '../../base/groups.js';
import type { Package } from '../../cargo/types.js';
import { CONSTRAINT_KINDS, constraintOn, type FeatureConstraint } from '../../cfg/constraints.js';
import { count, printable } from '../../report/text.js';
import { passesOn, type Inference } from './inference.js';

const HEAD = `version = 1

# Report what can break this project's users, or a build that its authors run every day.
# "recommended" also checks undocumented macros, and tests under every set of features.
preset = "focused"
`;

const NO_CONSTRAINTS = `# Every set of features is checked. If some are not meant to build, say so:
# [features]
# at-most-one-of = [["red", "blue"]]
# at-least-one-of = [["std", "libm"]]
`;

/** One line of the file. */
export interface Entry {
  readonly constraint: FeatureConstraint;
  /** `undefined` for an entry that binds every package with those features. */
  readonly packageName: string | undefined;
  /** The first package that shows it. */
  readonly owner: Package;
  /** The packages that show it, and the evidence in the first. */
  readonly reason: string;
}

/** An entry is shared only if each package that it would bind shows it too, or passes its features on to one that does. */
export function entriesFor(inferences: readonly Inference[], packages: readonly Package[]): Entry[] {
  const keyOf = ({ kind, features }: FeatureConstraint): string => JSON.stringify([kind, features.toSorted()]);
  const shows = (pkg: Package, { kind, features }: FeatureConstraint): boolean =>
    inferences.some(
      ({ owner, constraint }) =>
        owner === pkg &&
        constraint.kind === kind &&
        (kind === 'at-least-one-of'
          ? constraint.features.every(name => features.includes(name))
          : features.every(name => constraint.features.includes(name))),
    );
  const entries: Entry[] = [];
  const groups = [...groupBy(inferences, ({ constraint }) => keyOf(constraint)).values()];
  // The widest exclusion first, since it may cover narrower ones.
  for (const group of groups.sort(([a], [b]) => b.constraint.features.length - a.constraint.features.length)) {
    const [{ constraint, owner, reason }] = group;
    const isExclusion = constraint.kind === 'at-most-one-of';
    const covers = ({ constraint: { kind, features }, packageName }: Entry): boolean =>
      packageName === undefined &&
      kind === constraint.kind &&
      constraint.features.every(name => features.includes(name));
    if (isExclusion && entries.some(covers)) continue;
    const isShared = packages.every(pkg => {
      const own = constraintOn(pkg, constraint);
      return !own || shows(pkg, own) || (isExclusion && own.features.every(name => passesOn(pkg, name)));
    });
    const others = group.length > 1 ? ` and ${count(group.length - 1, 'other package')}` : '';
    if (isShared)
      entries.push({ constraint, owner, packageName: undefined, reason: `${owner.name}${others}: ${reason}` });
    else
      for (const each of group)
        entries.push({ ...each, packageName: each.owner.name, reason: `${each.owner.name}: ${each.reason}` });
  }
  return entries.sort((first, second) => packages.indexOf(first.owner) - packages.indexOf(second.owner));
}

export function configText(entries: readonly Entry[]): string {
  const tables = [...groupBy(entries, entry => entry.packageName)]
    .sort(([first = ''], [second = '']) => (first < second ? -1 : 1))
    .map(([name, inTable]) => {
      const header =
        name === undefined
          ? '[features]'
          : `[packages.${/^[\w-]+$/.test(name) ? name : JSON.stringify(name)}.features]`;
      const keys = CONSTRAINT_KINDS.flatMap(kind => {
        const lines = [
          ...groupBy(
            inTable.filter(({ constraint }) => constraint.kind === kind),
            entry => entry.reason,
          ),
        ].flatMap(([reason, same]) => [
          `  # ${printable(reason)}`,
          ...same.map(({ constraint }) => `  ${wrapped(valueOf(constraint))},`),
        ]);
        return lines.length > 0 ? [`${kind} = [`, ...lines, ']'] : [];
      });
      return [header, ...keys, ''].join('\n');
    });
  const intro =
    '# The sets of features that are meant to build. No other is checked, so delete an entry that is wrong.\n';
  return `${HEAD}\n${tables.length > 0 ? intro + tables.join('\n') : NO_CONSTRAINTS}`;
}

function wrapped(list: string): string {
  return (list.match(/\S.{0,110}(?:,|$)|\S+/g) ?? []).join('\n   ');
}

function valueOf({ kind, features }: FeatureConstraint): string {
  const list = features.map(name => JSON.stringify(name)).join(', ');
  return kind === 'always' || kind === 'never' ? list : `[${list}]`;
}
