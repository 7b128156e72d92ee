/** What a walk of a crate finds, and what names resolve to. Every part carries the condition under which it is compiled. */
import type { Edition } from '../cargo/types.js';
import type { Condition } from '../cfg/bdd.js';
import type { MacroRules } from '../expand/rules.js';
import type { Attribute } from '../syntax/attributes.js';
import type { Name } from '../syntax/names.js';
import type { Namespace } from '../syntax/namespaces.js';
import type { CallNode, ItemNode, OutlineNode } from '../syntax/outline.js';
import type { Path, UseLeaf, Ident } from '../syntax/paths.js';
import type { LexedFile } from '../syntax/sources.js';
import type { Mark, TokenRange, Tokens } from '../syntax/tokens.js';
import type { Crate } from './crate.js';
import type { Scope } from './scope.js';
import type { Lane } from './walk-order.js';

export type MacroKind = 'bang' | 'derive' | 'attribute';

/** The module in which something is visible, or `undefined` when it is public. */
export type Visibility = Scope | undefined;

/** What the walk knows of the code around a node. */
export interface WalkContext {
  readonly scope: Scope;
  readonly condition: Condition;
  /** Where a procedural macro may rewrite this code, so that nothing in it is an error. */
  readonly tentative: Condition;
  readonly expansion: Expansion | undefined;
  readonly lane: Lane;
  readonly enclosing: Enclosing | undefined;
  readonly source: SourceContext;
}

/** The nodes with attributes around a place, the innermost first. */
export interface Enclosing {
  readonly node: OutlineNode | undefined;
  readonly attributes: readonly Attribute[];
  readonly parent: Enclosing | undefined;
}

/** The file being walked, and where the files of the modules that it declares are. */
export interface SourceContext {
  readonly file: LexedFile;
  /** What `#[path]` is relative to. */
  readonly directory: string;
  /** In `net.rs`, `net`: its children lie one folder further down. */
  readonly stem: string | undefined;
  /** The file that loaded this one. */
  readonly parent: SourceContext | undefined;
}

/** A point in the walk; see `precedes`. */
export interface Site {
  readonly context: WalkContext;
  readonly sequence: number;
}

export interface Expansion {
  readonly mark: Mark;
  readonly parent: Expansion | undefined;
  readonly depth: number;
  /** `undefined` for a tool attribute such as `#[rustfmt::skip]`, which rustc also counts as an expansion. */
  readonly call: Call | undefined;
  /** `undefined` unless a macro by example was transcribed. */
  readonly definition: MacroDefinition | undefined;
  /** What the expansions below the same written call have used so far. */
  readonly spent: { work: number; isStopped: boolean };
  output: Tokens | undefined;
}

/** A bang call, a derive, or an attribute that may be a macro. */
export interface Call extends Site {
  readonly type: 'call';
  readonly kind: MacroKind;
  readonly path: Path;
  /** The call itself, or the item that a derive or an attribute is on. */
  readonly node: CallNode | ItemNode;
  /** For a derive or an attribute. */
  readonly attribute: Attribute | undefined;
  /** What it means, each under a condition of its own. */
  bindings: readonly Binding[];
  /** Where it means nothing that we can see. */
  remaining: Condition;
  /** What it may emit that the walk has not seen: `items` are no macros, modules or imports. */
  mayEmit: 'nothing' | 'items' | 'anything';
  /** Where it may, if not wherever it is compiled: a call that fails emits nothing. */
  emitsUnder?: Condition;
  /** The limit that kept it from being expanded, where no finding says so. */
  limit?: string;
}

/** An attribute that is not expanded: the compiler's own, or any on a field, a variant, a statement or a file. */
export interface PlainAttribute {
  readonly attribute: Attribute;
  readonly context: WalkContext;
  readonly isInert: boolean;
}

export interface MacroDefinition extends Site {
  readonly type: 'macro';
  /** `item` is nightly's `macro`; `function` is the macro that `#[nade]` makes of a function. */
  readonly form: 'rules' | 'item' | 'procedural' | 'function';
  readonly kind: MacroKind;
  readonly name: Name;
  readonly ident: Ident;
  readonly node: ItemNode;
  readonly crate: Crate;
  readonly edition: Edition;
  /** Where `#[macro_export]` applies. */
  readonly exported: Condition;
  readonly hasLocalInnerMacros: boolean;
  /** The `#[macro_v]` or its kin that gave it a path in place of textual scope. */
  readonly scopedBy: Call | undefined;
  /** A derive's helper attributes; under the textual model, the macros that are visible while it expands. */
  readonly helpers: readonly Name[];
  /** Use `rulesOf`. */
  compiled: MacroRules | undefined;
}

/** A macro of the standard library. One object stands for it under all its paths. */
export interface BuiltinMacro {
  readonly type: 'builtin';
  readonly kind: MacroKind;
  readonly name: Name;
  /** An attribute such as `warn`, which is no macro but shares their namespace. */
  readonly isInert: boolean;
}

export type Macro = MacroDefinition | BuiltinMacro;

export interface StdModule {
  readonly type: 'std-module';
  readonly path: string;
}

/** Something in the standard library that is neither a module nor a macro, or a tool's attribute. */
export interface ExternalItem {
  readonly type: 'external';
}

/** A crate whose source is not on this machine. */
export interface MissingCrate {
  readonly type: 'missing-crate';
  readonly name: string;
}

/** A named item that is its own target: a function, a struct, an enum's variant and so on. */
export interface PlainItem {
  readonly type: 'plain-item';
  readonly node: ItemNode;
}

export type Entity = Scope | Macro | StdModule | ExternalItem | MissingCrate | PlainItem;

interface DeclarationBase extends Site {
  readonly node: ItemNode;
  readonly visibility: Visibility;
}

export interface ItemDeclaration extends DeclarationBase {
  /** `export` is the name that `#[macro_export]` puts in the crate root. */
  readonly type: 'item' | 'export';
  readonly ident: Ident;
  readonly condition: Condition;
  readonly namespaces: readonly Namespace[];
  readonly entity: Entity;
}

/** One leaf of a `use`. */
export interface Import extends DeclarationBase {
  readonly type: 'import';
  readonly leaf: UseLeaf;
}

export interface ExternCrate extends DeclarationBase {
  readonly type: 'extern-crate';
  readonly crateName: Ident;
  /** The name it binds. */
  readonly ident: Ident;
}

export type Declaration = ItemDeclaration | Import | ExternCrate;

/** A `#[macro_use]`, or an older spelling of it, that takes effect. */
export interface MacroUse extends Site {
  readonly type: 'macro-use';
  readonly attribute: Attribute;
  readonly condition: Condition;
  readonly subject: Scope | ExternCrate;
  /** `undefined` when it has no list, and so takes every macro. */
  readonly names: readonly ListedMacro[] | undefined;
}

export interface ListedMacro {
  readonly ident: Ident;
  readonly as: Name;
}

/** A `macro_rules!` in the textual scope of one module or block. */
export interface TextualEntry extends Site {
  readonly type: 'textual';
  readonly definition: MacroDefinition;
  readonly condition: Condition;
  /** The attributes that lifted it here, the innermost first. */
  readonly escapes: readonly MacroUse[];
}

/** The standard library's prelude or modules, or the crates that cargo passes to rustc. */
export interface Implicit {
  readonly type: 'std-prelude' | 'std-member' | 'extern-prelude' | 'path-keyword' | 'private-helper';
}

export type Step = Declaration | TextualEntry | MacroUse | Implicit;

/** One meaning of a name, and the route to it. */
export interface Binding {
  readonly entity: Entity;
  readonly condition: Condition;
  readonly visibility: Visibility;
  /** What put the name where it was found. */
  readonly step: Step;
  /** For an import or a `#[macro_use] extern crate`, what that found in turn. */
  readonly source: Binding | undefined;
  /** For a segment of a path, the meaning of the one before. */
  readonly qualifier: Binding | undefined;
}

/** Code that the walk could not read, and that may hold anything. */
export interface UnreadCode extends Site {
  readonly type: 'unread-code';
}

/** A fault that the walk itself meets. */
export type WalkFault = { readonly context: WalkContext; readonly failing: Condition } & (
  | { readonly kind: 'file'; readonly file: LexedFile }
  | { readonly kind: 'definition'; readonly definition: MacroDefinition }
  | { readonly kind: 'limit'; readonly at: Ident; readonly limit: string; readonly isRecursion?: boolean }
  | { readonly kind: 'module'; readonly at: Ident; readonly problem: ModuleProblem; readonly paths: readonly string[] }
  | {
      readonly kind: 'attribute';
      readonly attribute: Attribute;
      readonly node: OutlineNode | undefined;
      readonly problem: AttributeProblem;
    }
  | { readonly kind: 'visibility'; readonly definition: MacroDefinition; readonly at: TokenRange }
);

export type ModuleProblem = 'missing' | 'two-files' | 'cycle' | 'missing-include' | 'include-cycle';

/** `historical` and `unsupported` are legacy syntax; the others are misplaced or malformed attributes. */
export type AttributeProblem = 'historical' | 'unsupported' | 'no-effect' | 'below-root' | 'on-self' | 'bad-argument';
