/** The library's public types. Invariant: they reach none of the analysis's own, which are free to change. */
import type { Model, Preset, RuleSettings } from '../engine/config/settings.js';
import type { FileResult } from '../report/result-types.js';

/** What to analyse. Each option means what the flag of that name does. */
export interface Options {
  /** Relative paths start here. The default is the process's own. */
  readonly cwd?: string;
  /** Folders, manifests, `.rs` files or globs. The default is `cwd`. */
  readonly paths?: readonly string[];
  readonly packages?: readonly string[];
  readonly exclude?: readonly string[];
  readonly model?: Model;
  readonly platforms?: readonly string[];
  readonly features?: readonly string[];
  readonly allFeatures?: boolean;
  readonly noDefaultFeatures?: boolean;
  /** A triple, `host-tuple` or the path of a target specification; or several. */
  readonly target?: string | readonly string[];
  readonly cfgs?: readonly string[];
  readonly edition?: 2015 | 2018 | 2021 | 2024;
  /** Text to read in place of what is on disk, by path. */
  readonly overlay?: Readonly<Record<string, string>>;
}

export interface LintOptions extends Options {
  readonly preset?: Preset;
  readonly rules?: RuleSettings;
  /** Run beside the built-in rules. */
  readonly customRules?: readonly CustomRule[];
  /** Applies fixes in memory, up to this safety. Nothing is written. */
  readonly fix?: 'safe' | 'unsafe';
}

export interface LintReport {
  /** What `--format json` prints. With `fix`, the findings that remain. */
  results: FileResult[];
  /** With `fix`, the whole new text of each file that changes. */
  changes: { filePath: string; output: string }[];
  /** What was not checked, and why. */
  notices: string[];
}

/** Offsets into `file.text`; `end` is exclusive. */
export interface Span {
  readonly file: { readonly path: string; readonly text: string };
  readonly start: number;
  readonly end: number;
}

export interface MacroCall {
  /** The last segment of its path, without the `!`. */
  readonly name: string;
  readonly span: Span;
  readonly status: 'resolved' | 'unresolved' | 'unknown';
}

export interface MacroDefinition {
  readonly name: string;
  readonly span: Span;
  /** It has `#[macro_export]`, in some configuration. */
  readonly isExported: boolean;
}

export interface Problem<MessageId extends string> {
  /** A node's span, or a copy of it with other offsets. */
  readonly span: Span;
  readonly messageId: MessageId;
  readonly data?: Readonly<Record<string, string | number>>;
  /** The way out, as a sentence. */
  readonly help?: string;
  readonly fix?: {
    readonly title: string;
    /** A safe fix cannot change working code. */
    readonly safety: 'safe' | 'unsafe';
    readonly edits: readonly { readonly span: Span; readonly text: string }[];
  };
}

export interface RuleDefinition<MessageId extends string> {
  readonly name: string;
  readonly meta: {
    readonly type: 'problem' | 'suggestion';
    /** `level` is the default setting; `strict` is a warning under the strict preset, and off otherwise. */
    readonly docs: { readonly description: string; readonly level: 'error' | 'warn' | 'strict' | 'off' };
    /** `{{name}}` stands for an entry of the problem's `data`. */
    readonly messages: Readonly<Record<MessageId, string>>;
  };
  /** A rule keeps no state between nodes: `lint` creates it once for a package, and ESLint once for a file. */
  create(context: { report(problem: Problem<NoInfer<MessageId>>): void }): {
    MacroCall?(call: MacroCall): void;
    MacroDefinition?(definition: MacroDefinition): void;
  };
}

/** An ESLint rule module, for `customRules` or for a plugin of your own. */
export interface CustomRule {
  readonly name: string;
  create(context: unknown): Record<string, (node: unknown) => void>;
}

/** Where a name is written. Lines and columns start at 1. */
export interface Place {
  /** Absolute. */
  filePath: string;
  line: number;
  column: number;
}

export interface PackageMacros {
  name: string;
  /** Every file that the package's targets load. */
  files: string[];
  definitions: (Place & Omit<MacroDefinition, 'span'>)[];
  /** The `name!` calls that are written outside macro definitions. */
  calls: (Place &
    Omit<MacroCall, 'span'> & {
      /** What the call means, in one configuration or another. The standard library's macros have no place. */
      definitions: Place[];
    })[];
}

export interface AnalysisReport {
  packages: PackageMacros[];
  /** What was not analysed, and why. */
  notices: string[];
}

/** Give `to` or `export`, not both; with neither, `to` is `imports`. A migration always covers every configuration. */
export interface MigrationOptions extends Pick<Options, 'cwd' | 'paths' | 'packages' | 'edition' | 'overlay'> {
  readonly to?: 'imports' | 'path' | 'macro-v' | 'pub';
  /** Without `export`, the names of the macros to migrate. The default is all. */
  readonly only?: readonly string[];
  /** The macros to make public, each by its name or by its path in the crate. */
  readonly export?: readonly string[];
}
