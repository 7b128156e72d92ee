/**
 * `Cargo.lock`, versions 1 to 4.
 *
 * Invariant: an entry is parsed only when it is asked for. One that is damaged, by a merge conflict say, is absent.
 */
import { parse } from 'smol-toml';
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';

export interface LockedPackage {
  readonly name: string;
  readonly version: string;
  /** `registry+URL`, `sparse+URL` or `git+URL#COMMIT`; none for a path. */
  readonly source: string | undefined;
  /** Each is `name`, `name version` or `name version (source)`. */
  readonly dependencies: readonly string[];
}

export class LockFile {
  /** The text of each entry, by its package's name. */
  private readonly sections = new Map<string, string[]>();
  private readonly unusedPatchSections: string[] = [];
  private readonly packages = new Map<string, LockedPackage[]>();
  private readonly dependents = new Map<LockedPackage, LockedPackage[]>();
  private readonly leading = new Map<string, ReadonlySet<LockedPackage>>();
  private knownQuoters: Map<string, string[]> | undefined;

  constructor(text: string) {
    for (const section of text.split(/^(?=\[)/m)) {
      const body = section.slice(section.indexOf('\n'));
      if (section.startsWith('[[patch.unused]]')) this.unusedPatchSections.push(body);
      const name = /^(\[\[package]]|\[root])/.test(section) ? /^name *= *"(.*)"/m.exec(body)?.[1] : undefined;
      if (name !== undefined) addToGroup(this.sections, name, body);
    }
  }

  named(name: string): LockedPackage[] {
    return memoize(this.packages, name, () => this.sections.get(name)?.flatMap(parseEntry) ?? []);
  }

  /** The packages called `name` that the lock file gives to `dependent`. */
  dependenciesNamed(dependent: { name: string; version: string }, name: string): LockedPackage[] {
    return this.named(dependent.name)
      .filter(({ version }) => version === dependent.version)
      .flatMap(({ dependencies }) => dependencies.filter(each => each === name || each.startsWith(`${name} `)))
      .flatMap(reference => this.referredToBy(reference));
  }

  /** Whether `start` is, or leads to, a package called `name`. */
  leadsTo(start: LockedPackage, name: string): boolean {
    return memoize(this.leading, name, () => this.withDependents(this.named(name))).has(start);
  }

  /** Whether `start` depends on `end` by way of some third package. Searches from `end`, which has few dependents. */
  leadsIndirectly(start: LockedPackage, end: LockedPackage): boolean {
    return this.withDependents(this.dependentsOf(end).filter(dependent => dependent !== start)).has(start);
  }

  isUnusedPatch(name: string, version: string): boolean {
    return this.unusedPatchSections.flatMap(parseEntry).some(patch => patch.name === name && patch.version === version);
  }

  private withDependents(packages: readonly LockedPackage[]): Set<LockedPackage> {
    const reached = new Set(packages);
    for (const locked of reached) for (const next of this.dependentsOf(locked)) reached.add(next);
    return reached;
  }

  private dependentsOf(locked: LockedPackage): LockedPackage[] {
    return memoize(this.dependents, locked, () =>
      [...new Set(this.quoters.get(locked.name))]
        .flatMap(name => this.named(name))
        .filter(dependent => this.dependenciesNamed(dependent, locked.name).includes(locked)),
    );
  }

  /** By a name, the packages whose entries start a string with it. Those that depend on it are among them. */
  private get quoters(): Map<string, string[]> {
    if (this.knownQuoters) return this.knownQuoters;
    const quoters = new Map<string, string[]>();
    for (const [name, bodies] of this.sections)
      for (const [, quoted] of bodies.join().matchAll(/"([^\s",]+)/g)) addToGroup(quoters, quoted, name);
    return (this.knownQuoters = quoters);
  }

  private referredToBy(reference: string): LockedPackage[] {
    const [name, version, source] = reference.split(' ') as [string, string?, string?];
    const candidates = this.named(name).filter(locked => version === undefined || locked.version === version);
    if (candidates.length < 2) return candidates;
    const withoutCommit = (text: string | undefined): string | undefined => text?.split('#')[0];
    return candidates.filter(locked => withoutCommit(locked.source) === withoutCommit(source?.slice(1, -1)));
  }
}

function parseEntry(body: string): LockedPackage[] {
  try {
    const { name, version, source, dependencies } = parse(body);
    if (typeof name !== 'string' || typeof version !== 'string') return [];
    const references = Array.isArray(dependencies) ? dependencies.filter(entry => typeof entry === 'string') : [];
    return [{ name, version, source: typeof source === 'string' ? source : undefined, dependencies: references }];
  } catch {
    return [];
  }
}
