/** What a search of a target's files can tell without a walk. Each search is made once. */
import { shared, type FileSystem } from '../../base/file-system.js';
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import type { Package, Target } from '../../cargo/types.js';
import { intern, nameText, type Name } from '../../syntax/names.js';
import { FILE_SEARCHES, readForSearch, withoutComments, wordsMatching } from './file-searches.js';
import { targetFiles } from './target-files.js';

const WORD = /\w+/g;
const EMITTED_CALL = /\b(\w+)\s*!\s*[([{]|\bderive\s*\(([^)]*)\)/g;

interface Generated {
  readonly definitions: ReadonlySet<Name>;
  readonly computesMacroNames: boolean;
}

export class TargetText {
  private readonly mentioned = new Map<Name, boolean>();
  private readonly matches = new Map<RegExp, ReadonlySet<string>>();
  private exporters: Map<Name, string[]> | undefined;
  private knownHidden: ReadonlySet<string> | undefined;
  private knownGenerated: Generated | undefined;
  private knownCalls: ReadonlySet<Name> | undefined;
  private keptText: string | undefined;
  private keptBytes: Buffer[] | undefined;

  /** Each counts what it has ever read for whoever takes it, so an answer that is remembered must take it too. */
  private readonly forSearches: () => FileSystem;
  private readonly forText: () => FileSystem;

  constructor(
    fileSystem: FileSystem,
    private readonly owner: Package,
    private readonly target: Target,
  ) {
    this.forSearches = shared(fileSystem, own => own);
    this.forText = shared(fileSystem, own => own);
  }

  /** All of it, without line comments. It is kept, so ask only of what generates code. */
  get text(): string {
    const files = this.wholeFiles();
    return (this.keptText ??= [...files].map(([, bytes]) => withoutComments(bytes)).join('\n'));
  }

  /** The memory that `release` would free, in bytes. */
  get size(): number {
    return (this.keptText?.length ?? 0) + (this.keptBytes ?? []).reduce((sum, { length }) => sum + length, 0);
  }

  /** Keeps the answers, and lets go of the text. */
  release(): void {
    this.keptText = this.keptBytes = undefined;
    this.matches.clear();
  }

  /** What a global pattern's first or second group takes from `text`, or the whole. It must be a constant, to be remembered. */
  find(pattern: RegExp): ReadonlySet<string> {
    this.forText();
    return memoize(this.matches, pattern, () => {
      const found = new Set<string>();
      for (const match of this.text.matchAll(pattern)) found.add(match[1] ?? match[2] ?? match[0]);
      return found;
    });
  }

  /** Whether `text` has the word. */
  spells(word: string): boolean {
    return /\W/.test(word) ? this.text.includes(word) : this.find(WORD).has(word);
  }

  /** The macros and derives of which code that it generates may hold calls. */
  get calls(): ReadonlySet<Name> {
    this.forText();
    return (this.knownCalls ??= new Set(wordsMatching(this.text, EMITTED_CALL).map(intern)));
  }

  /** The macros that code which it generates may define. */
  get definitions(): ReadonlySet<Name> {
    return this.generated.definitions;
  }

  /** Whether it may generate macros whose names it does not spell. */
  get computesMacroNames(): boolean {
    return this.generated.computesMacroNames;
  }

  /** The files that define the macro and export something. */
  exportersOf(name: Name): readonly string[] {
    const fileSystem = this.forSearches();
    return (this.exporters ??= this.findExporters(fileSystem)).get(name) ?? [];
  }

  /** The public modules that the root file hides from the documentation. */
  get hiddenModules(): ReadonlySet<string> {
    const fileSystem = this.forSearches();
    const { rootFile } = this.target;
    return (this.knownHidden ??= new Set(
      fileSystem.kind(rootFile) === 'file'
        ? FILE_SEARCHES.hiddenModules(readForSearch(fileSystem, this.owner, rootFile))
        : [],
    ));
  }

  mentions(name: Name): boolean {
    const files = this.wholeFiles();
    return memoize(this.mentioned, name, () => {
      const word = new RegExp(`\\b${nameText(name)}\\b`);
      const contents = this.keptBytes ?? [...files].map(([, bytes]) => bytes);
      // A target that is searched for a second name is usually searched for dozens.
      if (this.mentioned.size > 0) this.keptBytes = contents;
      return contents.some(bytes => bytes.includes(nameText(name)) && word.test(bytes.toString()));
    });
  }

  private get generated(): Generated {
    const fileSystem = this.forSearches();
    if (this.knownGenerated) return this.knownGenerated;
    const answers = Array.from(this.searchedFiles(fileSystem), ([, bytes]) => FILE_SEARCHES.generatedMacros(bytes));
    return (this.knownGenerated = {
      definitions: new Set(answers.flatMap(({ names }) => names.map(intern))),
      computesMacroNames: answers.some(({ computesNames }) => computesNames),
    });
  }

  private findExporters(fileSystem: FileSystem): Map<Name, string[]> {
    const exporters = new Map<Name, string[]>();
    for (const [path, bytes] of this.searchedFiles(fileSystem))
      for (const text of FILE_SEARCHES.exports(bytes)) addToGroup(exporters, intern(text), path);
    return exporters;
  }

  private searchedFiles(fileSystem: FileSystem): ReturnType<typeof targetFiles> {
    return targetFiles(fileSystem, this.owner, this.target, path => readForSearch(fileSystem, this.owner, path));
  }

  /** Nothing is read until the result is gone through. */
  private wholeFiles(): ReturnType<typeof targetFiles> {
    return targetFiles(this.forText(), this.owner, this.target);
  }
}
