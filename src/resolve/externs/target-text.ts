/** What a search of a target's files can tell without a walk. Each search is made once. */
import type { FileSystem } from '../../base/file-system.js';
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import type { Package, Target } from '../../cargo/types.js';
import { intern, nameText, type Name } from '../../syntax/names.js';
import { targetFiles } from './target-files.js';

const DEFINITION = /macro_rules\s*!\s*(?:r#)?([^\s({[]+)/g;
const EMITTED_CALL = /\b(\w+)\s*!\s*[([{]|\bderive\s*\(([^)]*)\)/g;
const EMITTED_DEFINITION = /macro_rules\s*!\s*(\w+)|"(\w+)!"/g;

/** `macro_rules! #name` in a `quote!`, and `macro_rules! {name}` in a format string. */
const COMPUTED_DEFINITION = /macro_rules\s*!\s*(\w*[#"]|\w*\{\w*\}|\[<)/;

export class TargetText {
  private readonly mentioned = new Map<Name, boolean>();
  private exporters: Map<Name, string[]> | undefined;
  private knownText: string | undefined;
  private knownComputesNames: boolean | undefined;
  private knownCalls: ReadonlySet<Name> | undefined;
  private knownDefinitions: ReadonlySet<Name> | undefined;

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly owner: Package,
    private readonly target: Target,
  ) {}

  /** All of it, without line comments. It is kept, so ask only of what generates code. */
  get text(): string {
    return (this.knownText ??= [...this.files()]
      .map(([, bytes]) => bytes.toString().replace(/^[ \t]*\/\/.*/gm, ''))
      .join('\n'));
  }

  /** The macros and derives of which code that it generates may hold calls. */
  get calls(): ReadonlySet<Name> {
    return (this.knownCalls ??= this.namesMatching(EMITTED_CALL));
  }

  /** The macros that code which it generates may define. */
  get definitions(): ReadonlySet<Name> {
    return (this.knownDefinitions ??= this.namesMatching(EMITTED_DEFINITION));
  }

  /** Whether it may generate macros whose names it does not spell. */
  get computesMacroNames(): boolean {
    return (this.knownComputesNames ??= COMPUTED_DEFINITION.test(this.text.replaceAll('r#', '')));
  }

  /** The files that define the macro and export something. */
  exportersOf(name: Name): readonly string[] {
    return (this.exporters ??= this.findExporters()).get(name) ?? [];
  }

  mentions(name: Name): boolean {
    return memoize(this.mentioned, name, () => {
      const word = new RegExp(`\\b${nameText(name)}\\b`);
      for (const [, bytes] of this.files())
        if (bytes.includes(nameText(name)) && word.test(bytes.toString())) return true;
      return false;
    });
  }

  private findExporters(): Map<Name, string[]> {
    const exporters = new Map<Name, string[]>();
    for (const [path, bytes] of this.files()) {
      if (!bytes.includes('macro_export')) continue;
      for (const [, text] of bytes.toString().matchAll(DEFINITION)) addToGroup(exporters, intern(text), path);
    }
    return exporters;
  }

  private namesMatching(pattern: RegExp): Set<Name> {
    const words = [...this.text.matchAll(pattern)].flatMap(
      ([, first, second]) => (first ?? second).match(/\w+/g) ?? [],
    );
    return new Set(words.map(intern));
  }

  private files(): ReturnType<typeof targetFiles> {
    return targetFiles(this.fileSystem, this.owner, this.target);
  }
}
