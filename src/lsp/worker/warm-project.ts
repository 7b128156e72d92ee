/**
 * A project that is checked again and again. It keeps each package's result with what that was made from, and the
 * lexed files. Nothing is reused inside a package: one `compile_error!` changes the verdicts of its whole crate.
 *
 * Invariant: once no package is stale, `merged` is what the command finds.
 */
import type { FileSystem } from '../../base/file-system.js';
import { addToGroup } from '../../base/groups.js';
import { isWithin } from '../../cargo/paths.js';
import type { Target } from '../../cargo/types.js';
import { subjectOf, type Input } from '../../engine/cache/inputs.js';
import { Recorder } from '../../engine/cache/recorder.js';
import { lintPackage, type PackageResult } from '../../engine/lint-package.js';
import { mergeResults, type LintResult } from '../../engine/merge-results.js';
import { createAnalyser, type Member, type Project } from '../../engine/project.js';
import { SharedFiles } from '../../resolve/shared-files.js';
import type { Change } from './changes.js';
import { EditorAnalysis } from './editor-analysis.js';
import { Interrupted } from './interruption.js';

/** The characters that may be lexed between two clear-outs. Their tokens take about 100 MB. */
const MAX_NEW_TEXT = 24_000_000;

export interface WarmPackage {
  readonly member: Member;
  isStale: boolean;
  /** Of the last check, which ended in one of the two. */
  result?: PackageResult;
  failure?: unknown;
  inputs: ReadonlySet<Input>;
  /** By file, the targets that load it. */
  loaders?: ReadonlyMap<string, readonly Target[]>;
  /** The files that it has loaded or has findings in. */
  paths?: ReadonlySet<string>;
}

export class WarmProject {
  readonly packages: readonly WarmPackage[];
  readonly files: SharedFiles;
  private readonly recorder: Recorder;
  /** All that the results and `files` were made from. */
  private readonly inputs = new Set<Input>();
  private clearedAt = 0;

  constructor(
    readonly project: Project,
    private readonly checkpoint: () => void,
    previous: WarmProject | undefined,
  ) {
    this.recorder = new Recorder({ fileSystem: project.fileSystem, env: {} });
    const recorded = this.recorder.fileSystem;
    // The walk asks this before each file that it loads.
    const kind: FileSystem['kind'] = path => (checkpoint(), recorded.kind(path));
    this.files = new SharedFiles({ ...recorded, kind });
    const paths = new Map(previous?.packages.map(({ member, paths }) => [member.package.directory, paths]));
    this.packages = project.members.map(member => ({
      member,
      isStale: true,
      inputs: new Set(),
      paths: paths.get(member.package.directory),
    }));
  }

  get isOverfull(): boolean {
    return this.files.sources.size - this.clearedAt > MAX_NEW_TEXT;
  }

  /** Forgets the lexed files that none of these packages has read. The results stay. */
  keepFilesOf(packages: readonly WarmPackage[]): void {
    const kept = new Set(packages.flatMap(({ inputs }) => [...inputs].map(subjectOf)));
    for (const path of new Set([...this.inputs].map(subjectOf))) if (!kept.has(path)) this.files.forget(path);
    this.clearedAt = this.files.sources.size;
  }

  /** Returns whether the change concerns it. */
  follow(change: Change): boolean {
    const broken = [...this.inputs].filter(change.breaks);
    for (const input of broken) this.inputs.delete(input);
    for (const input of broken) this.files.forget(subjectOf(input));
    for (const each of this.packages) each.isStale ||= broken.some(input => each.inputs.has(input));
    return broken.length > 0;
  }

  check(warm: WarmPackage): void {
    const { member } = warm;
    const { inputs, value, failure } = this.record(() => {
      const analysis = new EditorAnalysis(createAnalyser(this.project, this.files)(member), this.checkpoint);
      const loaders = new Map<string, Target[]>();
      for (const crate of analysis.crates)
        for (const { file } of crate.files.keys()) addToGroup(loaders, file.path, crate.target);
      return { loaders, result: lintPackage(analysis, member, this.project.rules, {}) };
    });
    const { loaders, result } = value ?? {};
    const paths = result && new Set([...result.files, ...result.findings.map(({ span }) => span.file.path)]);
    Object.assign(warm, { isStale: false, inputs: new Set(inputs), failure, loaders, result, paths });
  }

  /** The findings in one file, from a judgement of that file alone. A failure is left for `check` to report. */
  preview(warm: WarmPackage, path: string): LintResult | undefined {
    const narrowed = { ...warm.member, files: new Set([path]) };
    const { value: result } = this.record(() => {
      const walked = createAnalyser(this.project, this.files)(narrowed, targetsLoading(warm, path));
      const analysis = new EditorAnalysis(walked, this.checkpoint, path);
      return lintPackage(analysis, narrowed, this.project.rules, {});
    });
    return result && mergeResults({ ...this.project, members: [narrowed] }, [result]);
  }

  /** With the last results of the packages that are stale. */
  merged(): LintResult {
    const checked = this.packages.flatMap(({ member, result }) => (result ? { member, result } : []));
    const members = checked.map(({ member }) => member);
    const results = checked.map(({ result }) => result);
    return mergeResults({ ...this.project, members }, results);
  }

  /** For all other work on `files`, so that a change to what it has read is noticed. */
  read<Value>(work: () => Value): Value {
    const outcome = this.record(work);
    if ('failure' in outcome) throw outcome.failure;
    return outcome.value as Value;
  }

  private record<Value>(work: () => Value): { inputs: readonly Input[]; value?: Value; failure?: unknown } {
    const { inputs, value: outcome } = this.recorder.record(() => {
      try {
        return { value: work() };
      } catch (failure) {
        return { failure };
      }
    });
    for (const input of inputs) this.inputs.add(input);
    if (outcome.failure instanceof Interrupted) throw outcome.failure;
    return { inputs, ...outcome };
  }
}

/** Whether the package has a say in the file's diagnostics. Before its first check, that is a guess. */
export function covers({ member, paths }: WarmPackage, path: string): boolean {
  return paths ? paths.has(path) : isWithin(path, member.package.directory);
}

/** The targets that load the file, and the library, unless those are all that there are. */
export function targetsLoading({ member, loaders }: WarmPackage, path: string): Target[] | undefined {
  const { targets, library } = member.package;
  const loading = loaders?.get(path);
  const wanted = loading && targets.filter(target => target === library || loading.includes(target));
  return wanted && wanted.length < targets.length ? wanted : undefined;
}
