/**
 * A package as it would be after some edits, analysed in memory.
 *
 * Invariant: the snapshots of one package share their configurations, so that their conditions can be compared.
 */
import type { Edit } from '../../base/edit.js';
import { withOverlay } from '../../base/file-system.js';
import type { Span } from '../../base/source-file.js';
import type { Package } from '../../cargo/types.js';
import { Configurations } from '../../cfg/configurations.js';
import { applyEdits, editsByPath, replacementOf } from '../../engine/fixing/apply-edits.js';
import type { Project } from '../../engine/project.js';
import { joinRemovals } from '../../fixes/edits/import-removal.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import { Session } from '../../resolve/session.js';
import type { MacroDefinition } from '../../resolve/types.js';
import type { ModelName } from '../../resolve/visibility-models.js';
import type { Position } from '../../syntax/tokens.js';
import { Bodies } from '../survey/bodies.js';
import { DocLinks, type DocLink } from '../survey/doc-links.js';
import { referencesOf, type Reference } from '../survey/references.js';

export interface MigratedPackage extends Pick<Project, 'fileSystem' | 'graph'> {
  readonly package: Package;
  readonly platforms: readonly string[] | undefined;
  /** False for a file that another package loads too. */
  mayEdit(path: string): boolean;
}

/** Where an edit's text lies in the new file. */
interface Shift {
  readonly edit: Edit;
  readonly start: number;
  readonly end: number;
}

interface FileRevision {
  readonly before: string;
  readonly shifts: readonly Shift[];
}

/** What the snapshots of one package share. */
interface Shared {
  readonly configurations: Configurations;
  readonly docLinks: DocLinks;
}

/** Each part is worked out when it is first asked for. */
export class Snapshot {
  private knownAnalysis: PackageAnalysis | undefined;
  private knownReferences: readonly Reference[] | undefined;
  private knownLinks: readonly DocLink[] | undefined;
  private knownBodies: Bodies | undefined;

  constructor(
    readonly subject: MigratedPackage,
    /** The files that differ from the disk. */
    readonly texts: ReadonlyMap<string, string>,
    readonly model: ModelName = 'rustc',
    private readonly shared: Shared = { configurations: new Configurations(), docLinks: new DocLinks() },
    /** By path, how each snapshot's text came from that of the one before. */
    private readonly history: readonly ReadonlyMap<string, FileRevision>[] = [],
  ) {}

  get analysis(): PackageAnalysis {
    const { fileSystem, graph, platforms, package: owner } = this.subject;
    const options = { model: this.model, platforms, configurations: this.shared.configurations };
    return (this.knownAnalysis ??= new Session(withOverlay(fileSystem, this.texts), graph, options).analyse(owner));
  }

  get references(): readonly Reference[] {
    return (this.knownReferences ??= referencesOf(this.analysis, this.docLinks));
  }

  /** None under a model that no rustdoc has. */
  get docLinks(): readonly DocLink[] {
    return (this.knownLinks ??= this.model === 'rustc' ? this.shared.docLinks.in(this.analysis, this.bodies) : []);
  }

  /** The `macro_rules!` items that no attribute has given a path. */
  get textualDefinitions(): MacroDefinition[] {
    return this.analysis.crates
      .flatMap(crate => crate.definitions)
      .filter(({ form, scopedBy }) => form === 'rules' && !scopedBy);
  }

  get bodies(): Bodies {
    return (this.knownBodies ??= new Bodies(this.analysis));
  }

  /** With no edits, the same text under another model. */
  revise(edits: readonly Edit[], model: ModelName = this.model): Snapshot {
    const disjoint = [...editsByPath(joinRemovals(edits))].map(
      ([path, inFile]) => [path, withoutOverlaps(inFile)] as const,
    );
    const texts = new Map(this.texts);
    for (const { path, after } of applyEdits(disjoint.flatMap(([, inFile]) => inFile))) texts.set(path, after);
    const revision = new Map(
      disjoint.map(([path, inFile]) => [path, { before: inFile[0].span.file.text, shifts: shiftsOf(inFile) }]),
    );
    return new Snapshot(this.subject, texts, model, this.shared, [...this.history, revision]);
  }

  /** Where `previous`, of which this is a revision, has the token. New text counts as lying where its edit starts. */
  positionIn(previous: Snapshot, position: Position): Position {
    const { file, base } = this.analysis.session.sources.fileAt(position);
    const offset = offsetBefore(this.history.at(-1)?.get(file.path)?.shifts, position - base);
    return previous.analysis.session.sources.load(file.path).base + offset;
  }

  /** The edit of the last revision that wrote the token. */
  editAt(position: Position): Edit | undefined {
    const { file, base } = this.analysis.session.sources.fileAt(position);
    const shift = shiftAt(this.history.at(-1)?.get(file.path)?.shifts, position - base);
    return shift && position - base < shift.end ? shift.edit : undefined;
  }

  /** Where a span of this or an earlier snapshot starts, in the first snapshot's text and in this one's. */
  offsetsOf({ file, start }: Span): { original: number; final: number } {
    const steps = this.history.flatMap(revision => revision.get(file.path) ?? []);
    const since = steps.findIndex(step => step.before === file.text);
    const past = since < 0 ? steps : steps.slice(0, since);
    return {
      original: past.reduceRight((offset, { shifts }) => offsetBefore(shifts, offset), start),
      final: steps.slice(past.length).reduce((offset, { shifts }) => offsetAfter(shifts, offset), start),
    };
  }

  canEdit(edits: readonly Edit[]): boolean {
    return edits.every(({ span }) => this.subject.mayEdit(span.file.path));
  }
}

/** A file that two targets load gets each edit twice, and two removals may both claim the blank line between them. */
function withoutOverlaps(edits: readonly Edit[]): Edit[] {
  const unique = new Map(edits.map(edit => [`${edit.span.start}:${edit.span.end}:${edit.text}`, edit]));
  let reached = 0;
  return [...unique.values()]
    .sort((first, second) => first.span.start - second.span.start || first.span.end - second.span.end)
    .map(edit => {
      const start = Math.max(edit.span.start, reached);
      reached = Math.max(edit.span.end, start);
      return start === edit.span.start ? edit : { span: { ...edit.span, start, end: reached }, text: edit.text };
    });
}

function shiftsOf(edits: readonly Edit[]): Shift[] {
  let growth = 0;
  return edits.map(edit => {
    const start = edit.span.start + growth;
    const end = start + replacementOf(edit).length;
    growth = end - edit.span.end;
    return { edit, start, end };
  });
}

function offsetBefore(shifts: readonly Shift[] | undefined, offset: number): number {
  const shift = shiftAt(shifts, offset);
  if (!shift) return offset;
  return offset < shift.end ? shift.edit.span.start : shift.edit.span.end + offset - shift.end;
}

function offsetAfter(shifts: readonly Shift[], offset: number): number {
  const shift = shifts.findLast(({ edit }) => edit.span.start <= offset);
  return shift ? (offset < shift.edit.span.end ? shift.start : shift.end + offset - shift.edit.span.end) : offset;
}

/** The last that starts at or before the offset. */
function shiftAt(shifts: readonly Shift[] = [], offset: number): Shift | undefined {
  let low = 0;
  for (let high = shifts.length; low < high;) {
    const middle = (low + high) >> 1;
    if (shifts[middle].start <= offset) low = middle + 1;
    else high = middle;
  }
  return low === 0 ? undefined : shifts[low - 1];
}
