import { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { WalkContext } from '../../resolve/types.js';
import type { LexedFile } from '../../syntax/sources.js';

/** An analysis whose rules can be interrupted, and that may leave all files but one to a later check. */
export class EditorAnalysis extends PackageAnalysis {
  private readonly onlyFile: LexedFile | undefined;

  constructor(
    { session, package: owner, crates }: PackageAnalysis,
    private readonly checkpoint: () => void,
    onlyPath?: string,
  ) {
    super(session, owner, crates);
    this.onlyFile = onlyPath === undefined ? undefined : session.sources.load(onlyPath);
  }

  /** What one of the file's macros writes elsewhere may have its fault in the file. */
  override isWanted({ source, expansion }: WalkContext): boolean {
    const { onlyFile } = this;
    this.checkpoint();
    return !onlyFile || source.file === onlyFile || expansion?.definition?.context.source.file === onlyFile;
  }
}
