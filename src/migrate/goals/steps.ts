/** The steps that take one package to a goal. */
import { withOverlay } from '../../base/file-system.js';
import { InputError } from '../../base/input-error.js';
import { Cargo } from '../../cargo/cargo.js';
import type { Member, Project } from '../../engine/project.js';
import type { Name } from '../../syntax/names.js';
import type { Outcome } from '../outcome.js';
import type { Snapshot, MigratedPackage } from '../proof/snapshot.js';
import type { Approach } from '../survey/needs.js';
import { callerRepair, newHygieneFindings } from './caller-repair.js';
import { exportAtPath } from './export.js';
import { formatChanges } from './formatting.js';
import { withDependency } from './manifest.js';
import { proposedDefinitions, stabilise } from './stabilise.js';
import { toMacroV } from './to-macro-v.js';
import { toPub } from './to-pub.js';
import { toStable } from './to-stable.js';

export interface Result extends Outcome {
  /** The files that differ from the disk, the manifest included. */
  readonly texts: ReadonlyMap<string, string>;
  /** The last snapshot that rustc's model can read, for counting what is left. */
  readonly stable: Snapshot;
  /** See `formatChanges`. */
  readonly tooWide: readonly string[];
}

const MACRO_V = { name: 'macro-v', version: '0.1' };

export function exportAll(start: Snapshot, paths: readonly string[], project: Project, member: Member): Result {
  const repair = callerRepair(project, member);
  const exportOne = (outcome: Outcome, path: string): Outcome =>
    andThen(outcome, snapshot => exportAtPath(snapshot, path, repair));
  const result = resultOf(start, paths.reduce(exportOne, unchanged(start)));
  const findings = result.snapshot === start ? [] : newHygieneFindings(project, member, start, result.snapshot);
  return { ...result, notices: [...(result.notices ?? []), ...findings] };
}

export function migrateTo(
  target: 'imports' | 'path' | 'macro-v' | 'pub',
  start: Snapshot,
  only: ReadonlySet<Name> | undefined,
): Result {
  const approach = { to: approachOf(target), only };
  const stable = target === 'pub' ? unchanged(start) : stabilise(start);
  // What still has `pub macro_rules!` means nothing under rustc's model.
  const isProposed = proposedDefinitions(stable.snapshot).length > 0;
  const pathed = isProposed ? stable : andThen(stable, snapshot => toStable(snapshot, approach));
  if (target === approach.to || (target === 'pub' && isProposed)) return resultOf(start, pathed);
  const outcome = andThen(pathed, snapshot => (target === 'pub' ? toPub : toMacroV)(snapshot, only));
  return resultOf(start, outcome, target === 'pub' ? pathed.snapshot : outcome.snapshot);
}

/** The other targets start from `--to path`. */
export function approachOf(target: string): Approach['to'] {
  return target === 'imports' ? target : 'path';
}

/** The subject as it would be with macro-v among its dependencies. */
export function withMacroV(subject: MigratedPackage, env: NodeJS.ProcessEnv | undefined): MigratedPackage {
  const manifest = manifestWithMacroV(subject, 'dependencies');
  if (!manifest) return subject;
  const graph = new Cargo(withOverlay(subject.fileSystem, new Map([manifest])), { env });
  return { ...subject, graph, package: graph.packageAt(manifest[0]) ?? subject.package };
}

/** Adds the dependency for good, to the table that the attribute's users read. `subject` is the one without it. */
export function declareMacroV(subject: MigratedPackage, result: Result): Result {
  const users = result.snapshot.analysis.crates.filter(crate => crate.definitions.some(({ scopedBy }) => scopedBy));
  const isShipped = users.some(({ target }) => target.kind === 'lib' || target.kind === 'bin');
  const manifest = users.length > 0 && manifestWithMacroV(subject, isShipped ? 'dependencies' : 'dev-dependencies');
  return manifest ? { ...result, texts: new Map([...result.texts, manifest]) } : result;
}

/** The manifest's path and new text; `undefined` if it has the dependency already. */
function manifestWithMacroV(
  { fileSystem, package: owner }: MigratedPackage,
  table: string,
): [string, string] | undefined {
  const { manifestPath, dependencies, name } = owner;
  if (manifestPath === undefined)
    throw new InputError(`--to macro-v adds a dependency, and \`${name}\` has no Cargo.toml`);
  const serves = (kind: string): boolean => kind === 'normal' || (kind === 'dev' && table !== 'dependencies');
  if (dependencies.some(({ key, kind }) => key === MACRO_V.name && serves(kind))) return undefined;
  const text = withDependency(fileSystem.read(manifestPath).toString(), table, MACRO_V.name, MACRO_V.version);
  if (text === undefined)
    throw new InputError(`cannot add macro-v to ${manifestPath}: run \`cargo add macro-v\`, and migrate again`);
  return [manifestPath, text];
}

function unchanged(snapshot: Snapshot): Outcome {
  return { snapshot, leftovers: [] };
}

function andThen(first: Outcome, step: (snapshot: Snapshot) => Outcome): Outcome {
  const { snapshot, leftovers, notices = [] } = step(first.snapshot);
  return { snapshot, leftovers: [...first.leftovers, ...leftovers], notices: [...(first.notices ?? []), ...notices] };
}

function resultOf(start: Snapshot, outcome: Outcome, stable = outcome.snapshot): Result {
  const { snapshot, tooWide } = formatChanges(start, outcome.snapshot);
  return { ...outcome, snapshot, texts: snapshot.texts, stable, tooWide };
}
