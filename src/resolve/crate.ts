import { LIMITS } from '../base/limits.js';
import type { Span } from '../base/source-file.js';
import type { Target, Edition, Package } from '../cargo/types.js';
import { ALWAYS, NEVER, type Bdd, type Condition } from '../cfg/bdd.js';
import { whereForbidden } from '../cfg/constraints.js';
import { Predicates } from '../cfg/predicate.js';
import type { Attribute } from '../syntax/attributes.js';
import type { Name } from '../syntax/names.js';
import type { OutlineNode } from '../syntax/outline.js';
import type { Ident } from '../syntax/paths.js';
import type { LexedFile } from '../syntax/sources.js';
import type { Position, TokenRange } from '../syntax/tokens.js';
import { Externs } from './externs/externs.js';
import { UnreadModules } from './externs/unread-modules.js';
import type { Occurrence } from './faults/reachability.js';
import { Lookup } from './lookup/lookup.js';
import { Scope } from './scope.js';
import type { Session } from './session.js';
import type {
  Call,
  Expansion,
  ExternCrate,
  Import,
  MacroDefinition,
  MacroUse,
  PlainAttribute,
  WalkContext,
  WalkFault,
} from './types.js';
import type { VisibilityModel } from './visibility-models.js';
import { WorkBudget } from './work-budget.js';

export interface WalkedNode {
  readonly node: OutlineNode;
  readonly context: WalkContext;
}

/**
 * One target, in all its configurations at once.
 *
 * A crate that is not linted is a dependency: it is never built for tests, and only what another crate can see of it is
 * walked. A workspace's library is walked once in each role.
 */
export class Crate {
  readonly root: Scope = new Scope('module', this, undefined);
  readonly unread = new UnreadModules(this);
  /** Walks and expands whatever has become wanted. */
  resume: (() => void) | undefined;
  readonly bdd: Bdd;
  private readonly predicates: Predicates;
  readonly externs: Externs;
  readonly lookup: Lookup;
  /** Where it is built with `cfg(test)`. */
  readonly test: Condition;
  /** The package's library with all its code, for a crate that is linted along with it. */
  lintedLibrary: Crate | undefined;
  /** In a crate that is walked only to find its calls: the macros whose expansions are of no use, as `quote!`'s are. */
  staysUnexpanded: ((definition: MacroDefinition) => boolean) | undefined;
  noStd: Condition = NEVER;
  recursionLimit: number = LIMITS.expansionDepth;

  /** These lists are in the order in which the walk met things, where a late expansion comes late; see `compareSites`. */
  readonly modules: Scope[] = [];
  readonly definitions: MacroDefinition[] = [];
  readonly calls: Call[] = [];
  readonly plainAttributes: PlainAttribute[] = [];
  readonly imports: Import[] = [];
  readonly externCrates: ExternCrate[] = [];
  readonly macroUses: MacroUse[] = [];
  readonly faults: WalkFault[] = [];
  /** By limit, the first call or item that a check after the walk left unread for it. */
  readonly placesPastLimit = new Map<string, Span>();
  /** The nodes of the session's focus, and of the expansions there, each with its own attributes applied. */
  readonly focusedNodes: WalkedNode[] = [];
  /** How often each file was loaded. */
  readonly loads = new Map<LexedFile, number>();
  readonly definitionsByName = new Map<Name, MacroDefinition[]>();
  /** By name, what its imports rename it to. */
  readonly aliases = new Map<Name, Name[]>();
  /** In any scope. */
  readonly declaredNames = new Set<Name>();
  /** The configurations that a `compile_error!` rules out, or a constraint on the package's features. */
  compileErrorCondition: Condition;
  /** By mark. */
  readonly expansions: (Expansion | undefined)[] = [undefined];
  /** What `occurrenceOf` has worked out, once the walk is over. */
  readonly occurrences = new Map<string, Occurrence | undefined>();
  /** Grows with each name that is declared. */
  version = 0;
  budget = new WorkBudget({ runaway: undefined });

  constructor(
    readonly session: Session,
    /** What `$crate` carries. */
    readonly number: number,
    readonly owner: Package,
    readonly target: Target,
    readonly model: VisibilityModel,
    readonly isLinted: boolean,
  ) {
    const { kind } = target;
    this.bdd = session.configurations.bdd;
    this.test =
      !isLinted || kind === 'build-script'
        ? NEVER
        : kind === 'test' || kind === 'bench'
          ? ALWAYS
          : session.configurations.test;
    this.compileErrorCondition = whereForbidden(session.configurations, owner, session.constraintsOf(owner));
    this.predicates = new Predicates(this.bdd, (name, value) => this.option(name, value));
    this.externs = new Externs(this);
    this.lookup = new Lookup(this);
  }

  /** As `loads`, for whoever goes through the files' tokens, and so past a dependency's interface. */
  get files(): ReadonlyMap<LexedFile, number> {
    if (!this.isLinted) for (const { file } of this.loads.keys()) this.session.sources.load(file.path);
    return this.loads;
  }

  /** Whether a token is in one of its files, and not in the macro of a dependency that generated it. */
  hasWritten(position: Position): boolean {
    return this.files.has(this.session.sources.identifyFileAt(position));
  }

  get isProcedural(): boolean {
    return this.target.crateTypes.includes('proc-macro');
  }

  /** Whatever `--target` says. */
  get isForHost(): boolean {
    return this.isProcedural || this.target.kind === 'build-script';
  }

  /** Whether each profile has `debug_assertions`. */
  get profiles(): ReadonlyMap<string, boolean> {
    return this.session.selection.settings.debugAssertions[this.isForHost ? 'host' : 'target'];
  }

  /** Whether another crate can call its `macro_rules!` exports. */
  get canBeDependedOn(): boolean {
    return (
      this.target.kind === 'lib' &&
      this.target.crateTypes.some(type => type === 'lib' || type === 'rlib' || type === 'dylib')
    );
  }

  /** Reads the modules that have become wanted, if any. Returns whether there were some. */
  catchUp(): boolean {
    if (!this.unread.hasWanted || !this.resume) return false;
    this.resume();
    return true;
  }

  /** Reads one of a dependency's modules, if it has not been read. */
  read(module: Scope): void {
    if (module.isUnread) this.unread.want(module);
    this.catchUp();
  }

  noteWalked(node: OutlineNode, context: WalkContext): void {
    const { focus } = this.session;
    if (focus !== undefined && context.source.file.file.path === focus) this.focusedNodes.push({ node, context });
  }

  nextSequence(): number {
    return this.budget.addSite();
  }

  /** The names, and those that its imports give them with `as`, at any remove. */
  withAliases(originals: Iterable<Name>): Set<Name> {
    const names = new Set(originals);
    for (const name of names) for (const alias of this.aliases.get(name) ?? []) names.add(alias);
    return names;
  }

  /** The macro whose transcriber the word came from. */
  transcriberOf(ident: Ident): MacroDefinition | undefined {
    return this.expansions[ident.mark]?.definition;
  }

  editionOf(ident: Ident): Edition {
    return this.transcriberOf(ident)?.edition ?? this.target.edition;
  }

  spanOf(ident: Ident): Span {
    return this.session.sources.spanAt(ident.position, ident.code);
  }

  evaluate(predicate: TokenRange): Condition {
    return this.predicates.evaluate(predicate);
  }

  /** Where the attribute applies, given the `cfg_attr`s around it. */
  conditionOf(attribute: Attribute, within: Condition = ALWAYS): Condition {
    let condition = within;
    for (const predicate of attribute.predicates) condition = this.bdd.and(condition, this.evaluate(predicate));
    return condition;
  }

  /** Starts an expansion at a place. */
  addExpansion(
    { expansion: parent }: WalkContext,
    call: Call | undefined,
    definition: MacroDefinition | undefined,
  ): Expansion {
    // What is written in a module's file or an included one is a written call again, with an allowance of its own.
    const isWritten = call?.node.type !== 'call' || call.node.tokens !== parent?.output;
    const spent = parent && !isWritten ? parent.spent : { work: 0, isStopped: false };
    const expansion = {
      mark: this.expansions.length,
      parent,
      depth: (parent?.depth ?? 0) + 1,
      call,
      definition,
      spent,
      output: undefined,
    };
    this.expansions.push(expansion);
    return expansion;
  }

  private option(name: string, value: string | undefined): Condition {
    if (value === undefined && name === 'test') return this.test;
    if (value === undefined && name === 'proc_macro') return this.isProcedural ? ALWAYS : NEVER;
    const { configurations } = this.session;
    const condition = configurations.option(this.owner, name, value);
    // The platform in a dependent's conditions is its target, and this crate is not compiled for that.
    const isBesideTarget = this.isProcedural && !this.isLinted && name !== 'feature';
    return isBesideTarget ? configurations.platforms.onHost(condition, this.session.selection.hosts) : condition;
  }
}
