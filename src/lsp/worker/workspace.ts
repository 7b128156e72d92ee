/** All that the editor has open, and the work that is left to do on it, the most urgent first. */
import { dirname, join, sep } from 'node:path';
import { memoize } from '../../base/memoize.js';
import { isWithin } from '../../cargo/paths.js';
import { VENDORED_MARK } from '../../cargo/project-files.js';
import type { Announcement, Answers, OpenText, Question, WorkerOptions } from '../messages.js';
import { pathOf } from '../uris.js';
import { Changes, type Change } from './changes.js';
import { EditorFiles, type OpenDocument } from './editor-files.js';
import { safeFixes } from './fix-all.js';
import { Folder, packageFolderOf } from './folder.js';
import { Inspection } from './inspection.js';
import { Reporter } from './reporter.js';
import { Translator } from './translator.js';
import { covers, type WarmPackage, type WarmProject } from './warm-project.js';

/** Where cargo and rustup keep other people's code, to which going to a definition leads. */
const FOREIGN_FOLDERS = ['registry/src', 'git/checkouts', 'lib/rustlib/src'].map(path => join(sep, path, sep));

export interface Task {
  /** It answers the last edit. All else can wait for a pause in the typing. */
  readonly isUrgent: boolean;
  run(): void;
}

/** A package that loads a document, and the name under which it does. */
interface Home {
  readonly folder: Folder;
  readonly warm: WarmProject;
  readonly owner: WarmPackage;
  readonly path: string;
}

export class Workspace {
  packagesChecked = 0;
  private readonly files = new EditorFiles();
  private readonly changes = new Changes(this.files);
  private readonly translator = new Translator(this.files);
  private readonly reporter: Reporter;
  private roots: readonly string[] = [];
  private folders: readonly Folder[] = [];
  /** The document whose last edit has had no answer. */
  private unanswered: OpenDocument | undefined;
  private needsReport = false;
  private inspection: Inspection | undefined;

  constructor(
    private readonly options: WorkerOptions,
    private readonly checkpoint: () => void,
    announce: (announcement: Announcement) => void,
  ) {
    this.reporter = new Reporter(this.files, this.translator, announce, options.reportedUris);
  }

  get packagesLeft(): number {
    return this.folders.flatMap(folder => folder.stalePackages).length;
  }

  setFolders(uris: readonly string[]): void {
    this.roots = uris.flatMap(uri => pathOf(uri) ?? []);
    this.arrangeFolders();
  }

  setDocument(uri: string, content: OpenText | undefined): void {
    const wasOpen = this.files.documentNamed(uri) !== undefined;
    const document = this.files.update(uri, content);
    if (!document) return;
    if (!content || !wasOpen) this.arrangeFolders();
    if (!content) this.reporter.misjudgedUris.delete(uri);
    this.unanswered = content && document;
    this.needsReport = true;
    this.follow(this.changes.inDocument(document));
  }

  lookAtDisk(): void {
    this.follow(this.changes.onDisk());
  }

  /** Must come before `nextTask` and `answer`. */
  async openFolders(): Promise<void> {
    for (const folder of this.folders) {
      if (!folder.needsOpening) continue;
      await folder.open();
      this.needsReport = true;
    }
  }

  nextTask(): Task | undefined {
    const answer = this.unanswered && this.answerTo(this.unanswered);
    if (answer) return { isUrgent: true, run: () => (answer(), (this.unanswered = undefined)) };
    this.unanswered = undefined;
    if (this.needsReport) return { isUrgent: this.packagesLeft === 0, run: () => this.report() };
    const next = [
      ...this.files.documents.flatMap(document => this.homesOf(document)),
      ...this.folders.flatMap(({ warm }) => warm?.packages.map(owner => ({ warm, owner })) ?? []),
    ].find(({ owner }) => owner.isStale);
    return next && { isUrgent: false, run: () => this.check(next) };
  }

  answer(question: Exclude<Question, { kind: 'settle' }>): Answers[keyof Answers] | undefined {
    const document = this.files.documentNamed(question.uri);
    const [home] = document?.path.endsWith('.rs') ? this.homesOf(document) : [];
    if (!home) return undefined;
    const { folder, warm, owner, path } = home;
    if (question.kind === 'fixAll') return this.translator.edits(safeFixes(folder, warm.project, owner.member, path));
    return warm.read(() => {
      if (this.inspection?.path !== path) this.inspection = new Inspection(warm, owner, path, this.translator);
      if (question.kind === 'definition') return this.inspection.definitions(question.position);
      return this.inspection.hover(question.position, folder.path);
    });
  }

  /** A package may have hundreds of tests, so the edited file is judged first. */
  private answerTo(document: OpenDocument): (() => void) | undefined {
    const home = this.homesOf(document).find(({ owner }) => owner.isStale);
    if (!home) return undefined;
    const { folder, warm, owner, path } = home;
    if (owner.loaders?.size === 1 || this.reporter.misjudgedUris.has(document.uri)) return () => this.check(home);
    return () => {
      const result = warm.preview(owner, path);
      if (result) this.reporter.preview(document, folder.withoutKnown(result));
    };
  }

  private check({ warm, owner }: Pick<Home, 'warm' | 'owner'>): void {
    warm.check(owner);
    this.packagesChecked++;
    if (warm.isOverfull) {
      warm.keepFilesOf(
        this.files.documents.flatMap(document => this.homesOf(document).slice(0, 1)).map(home => home.owner),
      );
      this.inspection = undefined;
    }
    this.report();
  }

  private report(): void {
    this.needsReport = false;
    this.reporter.report(this.folders);
  }

  private follow(change: Change): void {
    const concerned = this.folders.filter(folder => folder.follow(change));
    if (concerned.length > 0) this.inspection = undefined;
  }

  /** The innermost package first. */
  private homesOf(document: OpenDocument): Home[] {
    const homes = this.folders.flatMap(folder => {
      const { warm } = folder;
      if (!warm) return [];
      const names = folder.namesOf(document);
      return warm.packages.flatMap(owner => {
        const path = names.find(each => covers(owner, each));
        return path === undefined ? [] : { folder, warm, owner, path };
      });
    });
    const depthOf = ({ owner, path }: Home): number => {
      const { directory } = owner.member.package;
      return isWithin(path, directory) ? directory.length : 0;
    };
    return homes.sort((left, right) => depthOf(right) - depthOf(left));
  }

  /** A file outside every workspace folder brings in its own package, for as long as it is open. */
  private arrangeFolders(): void {
    const known = new Map(this.folders.map(folder => [folder.path, folder]));
    const folderAt = (path: string): Folder =>
      memoize(known, path, () => new Folder(path, this.options, this.files, this.checkpoint));
    const roots = this.roots.map(folderAt);
    const outside = this.files.documents.filter(document => !roots.some(root => root.holds(document)));
    this.folders = [
      ...new Set([...roots, ...outside.flatMap(({ path }) => this.ownFolderOf(path) ?? []).map(folderAt)]),
    ];
    this.needsReport = true;
    this.inspection = undefined;
  }

  /** A file with no manifest may be a module of a crate that cargo does not build, and alone would get false errors. */
  private ownFolderOf(path: string): string | undefined {
    if (FOREIGN_FOLDERS.some(folder => path.includes(folder))) return undefined;
    const folder = packageFolderOf(this.files, dirname(path));
    return folder === undefined || this.files.kind(join(folder, VENDORED_MARK)) ? undefined : folder;
  }
}
