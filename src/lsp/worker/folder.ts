/**
 * One folder in which the command might be run.
 *
 * While a manifest or a config file is broken, as it is halfway through most edits, the last sound project stays in use.
 */
import { relative, resolve } from 'node:path';
import { rules } from '../../../rules/index.js';
import { LineError } from '../../base/line-error.js';
import { ancestorsOf, isWithin, MANIFEST_NAME } from '../../cargo/paths.js';
import { projectFiles } from '../../cargo/project-files.js';
import { Recorder } from '../../engine/cache/recorder.js';
import type { LintResult } from '../../engine/merge-results.js';
import { openProject } from '../../engine/project.js';
import { Baselines } from '../../engine/silencing/baseline.js';
import { constraintNotices, fetchNotices, limitNotices } from '../../report/notices.js';
import type { ServerOptions } from '../messages.js';
import type { Change } from './changes.js';
import type { EditorFiles, OpenDocument } from './editor-files.js';
import { WarmProject, type WarmPackage } from './warm-project.js';

export class Folder {
  warm: WarmProject | undefined;
  needsOpening = true;
  private failure: unknown;
  private baselines: Baselines | undefined;
  private openingNotices: string[] = [];
  /** Of the last attempt to open it. Cargo's files are read on demand, so its inputs grow. */
  private recorder: Recorder | undefined;
  private listing = '';

  constructor(
    readonly path: string,
    private readonly options: ServerOptions,
    private readonly files: EditorFiles,
    private readonly checkpoint: () => void,
  ) {}

  /** What stopped the opening, or the check of a package. */
  get failures(): unknown[] {
    return [this.failure, ...(this.warm?.packages.map(each => each.failure) ?? [])].filter(Boolean);
  }

  get stalePackages(): WarmPackage[] {
    return this.warm?.packages.filter(each => each.isStale) ?? [];
  }

  get hasOpenDocument(): boolean {
    return this.files.documents.some(document => this.holds(document));
  }

  holds(document: OpenDocument): boolean {
    return this.namesOf(document).some(path => isWithin(path, this.path));
  }

  /** The paths under which a package here may load it. The folder or the document may be reached by a link. */
  namesOf({ path, realPath }: OpenDocument): string[] {
    const real = this.files.realPath(this.path);
    return [path, isWithin(realPath, real) ? resolve(this.path, relative(real, realPath)) : realPath];
  }

  async open(): Promise<void> {
    const { files, options, path: cwd } = this;
    const { fileSystem } = (this.recorder = new Recorder({ fileSystem: files, env: {} })).lasting;
    this.needsOpening = false;
    this.failure = undefined;
    this.openingNotices = [];
    this.listing = this.list();
    try {
      const onSkip = (reason: string): void => void this.openingNotices.push(reason);
      const project = await openProject({ ...options.project, cwd, fileSystem, onSkip }, rules);
      this.baselines = new Baselines(project, { path: options.baseline && resolve(cwd, options.baseline) });
      this.openingNotices.push(...constraintNotices(project));
      this.warm = new WarmProject({ ...project, fileSystem: files }, this.checkpoint, this.warm);
    } catch (error) {
      this.failure = error;
      if (!(error instanceof LineError)) this.warm = undefined;
    }
  }

  /** Returns whether the change concerns it. */
  follow(change: Change): boolean {
    const broken = this.recorder?.record(() => undefined).inputs.filter(change.breaks) ?? [];
    this.needsOpening ||=
      broken.length > 0 || this.warm?.files.sources.isHalfFull || (change.isOnDisk && this.list() !== this.listing);
    return (this.warm?.follow(change) ?? false) || this.needsOpening;
  }

  withoutKnown(result: LintResult): LintResult {
    return this.baselines?.hideKnown(result) ?? result;
  }

  notices(result: LintResult): string[] {
    return [...this.openingNotices, ...limitNotices(result, this.path), ...fetchNotices(result)];
  }

  /** Discovery walks the disk by itself, so no recorder sees it. A folder inside a package selects files one by one. */
  private list(): string {
    const withSources = (packageFolderOf(this.files, this.path) ?? this.path) !== this.path;
    return projectFiles(this.path, { withSources }).join('\n');
  }
}

/** The folder of the nearest manifest, in `directory` or above it. */
export function packageFolderOf(files: EditorFiles, directory: string): string | undefined {
  return [...ancestorsOf(directory)].find(each => files.kind(resolve(each, MANIFEST_NAME)) === 'file');
}
