/** What a search of a target's files can tell without a walk. Each search is made once. */
import type { FileSystem } from '../../base/file-system.js';
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import type { Package, Target } from '../../cargo/types.js';
import { intern, nameText, type Name } from '../../syntax/names.js';
import { targetFiles } from './target-files.js';

const WORD = /\w+/g;
const DEFINITION = /macro_rules\s*!\s*(?:r#)?([^\s({[]+)/g;
const EMITTED_CALL = /\b(\w+)\s*!\s*[([{]|\bderive\s*\(([^)]*)\)/g;
const EMITTED_DEFINITION = /macro_rules\s*!\s*(\w+)|"(\w+)!"/g;

/** `macro_rules! #name` in a `quote!`, and `macro_rules! {name}` in a format string. */
const COMPUTED_DEFINITION = /macro_rules\s*!\s*(?:r#|(?!r#))(\w*[#"]|\w*\{\w*\}|\[<)/;

interface Generated {
  readonly definitions: ReadonlySet<Name>;
  readonly computesMacroNames: boolean;
}

export class TargetText {
  private readonly mentioned = new Map<Name, boolean>();
  private readonly matches = new Map<RegExp, ReadonlySet<string>>();
  private exporters: Map<Name, string[]> | undefined;
  private knownGenerated: Generated | undefined;
  private knownCalls: ReadonlySet<Name> | undefined;
  private keptText: string | undefined;
  private keptBytes: Buffer[] | undefined;

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly owner: Package,
    private readonly target: Target,
  ) {}

  /** All of it, without line comments. It is kept, so ask only of what generates code. */
  get text(): string {
    return (this.keptText ??= [...this.files()].map(([, bytes]) => withoutComments(bytes)).join('\n'));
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
    return (this.knownCalls ??= new Set(namesMatching(this.text, EMITTED_CALL)));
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
    return (this.exporters ??= this.findExporters()).get(name) ?? [];
  }

  mentions(name: Name): boolean {
    return memoize(this.mentioned, name, () => {
      const word = new RegExp(`\\b${nameText(name)}\\b`);
      const contents = this.keptBytes ?? [...this.files()].map(([, bytes]) => bytes);
      // A target that is searched for a second name is usually searched for dozens.
      if (this.mentioned.size > 0) this.keptBytes = contents;
      return contents.some(bytes => bytes.includes(nameText(name)) && word.test(bytes.toString()));
    });
  }

  /** This is asked of every library below a generator, and most of their files need not even be decoded. */
  private get generated(): Generated {
    if (this.knownGenerated) return this.knownGenerated;
    const definitions = new Set<Name>();
    let computesMacroNames = false;
    for (const [, bytes] of this.files()) {
      if (!bytes.includes('macro_rules') && !bytes.includes('!"')) continue;
      const text = withoutComments(bytes);
      for (const name of namesMatching(text, EMITTED_DEFINITION)) definitions.add(name);
      computesMacroNames ||= COMPUTED_DEFINITION.test(text);
    }
    return (this.knownGenerated = { definitions, computesMacroNames });
  }

  private findExporters(): Map<Name, string[]> {
    const exporters = new Map<Name, string[]>();
    for (const [path, bytes] of this.files()) {
      if (!bytes.includes('macro_export')) continue;
      for (const [, text] of bytes.toString().matchAll(DEFINITION)) addToGroup(exporters, intern(text), path);
    }
    return exporters;
  }

  private files(): ReturnType<typeof targetFiles> {
    return targetFiles(this.fileSystem, this.owner, this.target);
  }
}

function withoutComments(bytes: Buffer): string {
  return bytes.toString().replace(/^[ \t]*\/\/.*/gm, '');
}

function namesMatching(text: string, pattern: RegExp): Name[] {
  return [...text.matchAll(pattern)].flatMap(([, first, second]) => (first ?? second).match(/\w+/g) ?? []).map(intern);
}
