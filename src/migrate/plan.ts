/**
 * Plans the migration of a project, one package at a time. Nothing is written.
 *
 * Invariant: a package is migrated after the members that it depends on, so that it imports only what it still needs.
 */
import { InputError } from '../base/input-error.js';
import { memoize } from '../base/memoize.js';
import { SourceFile, type LineAndColumn } from '../base/source-file.js';
import { unknownName } from '../base/unknown-name.js';
import { isWithin } from '../cargo/paths.js';
import type { Package } from '../cargo/types.js';
import type { FileChange } from '../engine/fixing/apply-edits.js';
import { createAnalyser, dependenciesFirst, type Project } from '../engine/project.js';
import type { BuildConfiguration } from '../resolve/faults/build-configuration.js';
import { nameText } from '../syntax/names.js';
import { definitionsNamed, macroNameIn } from './goals/export.js';
import { approachOf, declareMacroV, exportAll, migrateTo, withMacroV } from './goals/steps.js';
import { legacyNeeds } from './goals/to-stable.js';
import type { Leftover } from './outcome.js';
import { buildsConcerned } from './proof/builds.js';
import { Snapshot } from './proof/snapshot.js';
import type { Approach } from './survey/needs.js';

export const TARGETS = ['imports', 'path', 'macro-v', 'pub'] as const;

export interface Goal {
  readonly to?: (typeof TARGETS)[number];
  readonly only?: readonly string[];
  readonly export?: readonly string[];
}

export interface Migration {
  readonly changes: readonly FileChange[];
  /** The packages that have changes. */
  readonly packages: readonly Package[];
  readonly leftovers: readonly PlacedLeftover[];
  readonly before: Census;
  readonly after: Census;
  readonly notices: readonly string[];
  /** The lines, each as `path:line`, that rustfmt would have to wrap. */
  readonly tooWide: readonly string[];
  /** For each package with changes, the builds that show them. Empty without `findsBuilds`. */
  readonly builds: ReadonlyMap<Package, readonly BuildConfiguration[]>;
}

interface PlanOptions {
  readonly env?: NodeJS.ProcessEnv;
  readonly findsBuilds?: boolean;
}

export interface PlacedLeftover extends Omit<Leftover, 'span'> {
  readonly path: string;
  /** Its place without the changes, and with them. */
  readonly before: LineAndColumn;
  readonly after: LineAndColumn;
}

/** How much relies on textual scope and the `macro_use` prelude. */
interface Census {
  attributes: number;
  macros: number;
}

/** Throws an `InputError` for a goal that makes no sense, or that names a macro which no package has. */
export function planProject(project: Project, given: Goal, { env, findsBuilds }: PlanOptions = {}): Migration {
  const goal = checkedGoal(given);
  const names = goal.only?.map(withoutBang).map(macroNameIn) ?? [];
  const only = names.length > 0 ? new Set(names) : undefined;
  const exports = goal.export?.map(withoutBang) ?? [];
  const notices = goal.to === 'pub' ? [NO_COMPILER] : [];
  const { fileSystem, graph } = project;
  const loaders = loadersOf(project);
  const known = new Set<string>();
  const [before, after] = [0, 1].map(() => ({ attributes: 0, macros: 0 }));
  const builds = new Map<Package, BuildConfiguration[]>();
  const tooWide: string[] = [];
  const leftovers = new Map<string, PlacedLeftover>();
  let texts: ReadonlyMap<string, string> = new Map();
  const original = (path: string): string => fileSystem.read(path).toString();

  for (const member of dependenciesFirst(project.members)) {
    const { package: owner, config } = member;
    const verdicts = new Map<string, boolean>();
    const mayEdit = (path: string): boolean =>
      memoize(
        verdicts,
        path,
        () =>
          isWithin(fileSystem.realPath(path), fileSystem.realPath(owner.directory)) &&
          (loaders.get(fileSystem.realPath(path)) ?? 1) === 1 &&
          !config.ignores(path),
      );
    const subject = { package: owner, fileSystem, graph, platforms: config.platforms, mayEdit };
    const start = new Snapshot(goal.to === 'macro-v' ? withMacroV(subject, env) : subject, texts);
    for (const name of names.length + exports.length > 0 ? knownNames(start, exports) : []) known.add(name);
    let result = goal.to ? migrateTo(goal.to, start, only) : exportAll(start, exports, project, member);
    if (goal.to === 'macro-v') result = declareMacroV(subject, result);
    const { snapshot, leftovers: left } = result;
    if (goal.to) {
      addCensus(before, start, approachOf(goal.to));
      addCensus(after, result.stable, approachOf(goal.to));
    }
    if ([...result.texts].some(([path, text]) => texts.get(path) !== text))
      builds.set(owner, findsBuilds ? buildsConcerned(start, result.stable) : []);
    ({ texts } = result);
    tooWide.push(...result.tooWide);
    notices.push(...(result.notices ?? []));
    for (const { span, subject, reason } of left) {
      const { path } = span.file;
      const offsets = snapshot.offsetsOf(span);
      leftovers.set(`${path} ${offsets.final} ${subject}`, {
        path,
        subject,
        reason,
        before: new SourceFile(path, original(path)).locate(offsets.original),
        after: new SourceFile(path, texts.get(path) ?? original(path)).locate(offsets.final),
      });
    }
  }
  const stray = [...names.map(nameText), ...exports].find(name => !known.has(name));
  if (stray !== undefined) throw new InputError(unknownName(goal.to ? 'macro' : 'library macro', stray, known));
  const changes = [...texts]
    .map(([path, text]) => ({ path, before: original(path), after: text }))
    .filter(change => change.before !== change.after)
    .sort((first, second) => (first.path < second.path ? -1 : 1));
  return {
    changes,
    packages: [...builds.keys()],
    builds,
    tooWide,
    leftovers: [...leftovers.values()].sort(byPlace),
    before,
    after,
    notices,
  };
}

const NO_COMPILER =
  'no compiler accepts `pub macro_rules!`: check the result with `--model path`, and turn it back with `--to path`';

/** With neither a target nor a macro to export, the target is `imports`. */
function checkedGoal({ to, only = [], export: exports = [] }: Goal): Goal {
  if (to !== undefined && exports.length > 0)
    throw new InputError(`say what to do, with either --to ${TARGETS.join('|')} or --export MACRO`);
  if (to !== undefined && !TARGETS.includes(to)) throw new InputError(unknownName('target', to, TARGETS));
  if (only.length > 0 && exports.length > 0)
    throw new InputError('--only goes with --to; --export names its own macros');
  return { to: exports.length > 0 ? undefined : (to ?? 'imports'), only, export: exports };
}

function withoutBang(name: string): string {
  return name.replace(/!$/, '');
}

/** What `--only` can name; or, given paths to export, those of them that exist and what else a library defines. */
function knownNames(snapshot: Snapshot, exports: readonly string[]): string[] {
  const crates = snapshot.analysis.crates.filter(crate => exports.length === 0 || crate.canBeDependedOn);
  const named = [...crates.flatMap(crate => crate.definitions), ...(exports.length === 0 ? snapshot.references : [])];
  const found = exports.filter(path => definitionsNamed(snapshot, path).length > 0);
  return [...found, ...[...new Set(named.map(({ name }) => name))].map(nameText)];
}

function addCensus(census: Census, snapshot: Snapshot, to: Approach['to']): void {
  const { crates } = snapshot.analysis;
  const attributes = [
    ...crates.flatMap(crate => crate.macroUses).map(({ attribute }) => attribute.tokens.position(attribute.start)),
    ...crates
      .flatMap(crate => crate.definitions)
      .flatMap(each => (each.hasLocalInnerMacros ? each.ident.position : [])),
  ];
  const macros = legacyNeeds(snapshot, to)
    .filter(({ reference }) => reference.evidence !== 'documented')
    .map(({ entity }) => (entity.type === 'macro' ? entity.ident.position : entity));
  census.attributes += new Set(attributes).size;
  census.macros += new Set(macros).size;
}

/** How many of the packages load each file, by its real path. */
function loadersOf(project: Project): Map<string, number> {
  const loaders = new Map<string, number>();
  const analyse = createAnalyser(project);
  for (const member of project.members.length > 1 ? project.members : []) {
    for (const path of new Set(analyse(member).files.map(file => project.fileSystem.realPath(file.path))))
      loaders.set(path, (loaders.get(path) ?? 0) + 1);
  }
  return loaders;
}

function byPlace(first: PlacedLeftover, second: PlacedLeftover): number {
  if (first.path !== second.path) return first.path < second.path ? -1 : 1;
  return first.before.line - second.before.line || first.before.column - second.before.column;
}
