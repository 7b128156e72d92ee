/** Where a run of words would fail as a path. A module spells the same few paths over and over, so each answer is kept. */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { derive } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import type { DependencyView } from '../../resolve/externs/externs.js';
import { isPrimitiveType, isStdType, preludeItem } from '../../resolve/externs/std-items.js';
import type { PlainDeclarations } from '../../resolve/lookup/plainly-declared.js';
import type { Scope } from '../../resolve/scope.js';
import type { Binding, Entity } from '../../resolve/types.js';
import { isPathKeyword, T } from '../../syntax/codes.js';
import { hasCapital, type Name } from '../../syntax/names.js';
import { Namespace, TYPE, VALUE } from '../../syntax/namespaces.js';
import { identAt, readPath, type Ident, type Path } from '../../syntax/paths.js';
import { Kind, kindOf, nameOf, spell, type TokenCode, type Tokens } from '../../syntax/tokens.js';
import { whereUnexcused } from '../paths/judge.js';
import { failureOf, queryOf, useAt } from '../paths/lookups.js';
import type { NameUse } from '../types.js';
import type { WalkIndex } from './walk-index.js';

export const SELF_TYPE = spell(Kind.Identifier, 'Self');
const TYPE_THEN_VALUE = [Namespace.Type, Namespace.Value];

/** The paths that have been looked up in a scope, a segment at a level. */
interface Answers {
  next: Map<TokenCode, Answers> | undefined;
  /** For a first segment: where the rest of the path goes on, or that it cannot fail. */
  start: Answers | 'type' | undefined;
  mayBeParameter: boolean | undefined;
  /** For a first segment: whether it is declared wherever the module is compiled. */
  isDeclared: boolean | undefined;
  /** What the path up to here means, where another segment follows. */
  containers: readonly Binding[] | undefined;
  /** As a type before one of its members, as a type or a value, and as something that is called. */
  asType: Answer | undefined;
  plain: Answer | undefined;
  called: Answer | undefined;
}

export interface Answer {
  /** Where it may fail. */
  readonly failing: Condition;
  /** The name is plainly there in the other configurations. */
  readonly isGated: boolean;
  /** The part of that which nothing excuses. It takes longer to find, so ask only if `failing` matters. */
  unexcused(): Condition;
}

/** A package's tests ask the same of its library, and one file of helpers may be a module of each. */
const inOtherCrates = cachesByOwner<DependencyView, Entity, Map<string, Answers>>();

const NO_NAMES: ReadonlySet<Name> = new Set();
const SOUND: Answer = { failing: NEVER, isGated: false, unexcused: () => NEVER };
const NOTABLE: Answer = { failing: ALWAYS, isGated: false, unexcused: () => ALWAYS };

export class PathAnswers {
  private readonly answers = new Map<Scope, Answers>();
  private readonly doubtfulWords = new Map<Scope, ReadonlySet<Name>>();
  private readonly lacksStd: boolean;

  constructor(
    private readonly crate: Crate,
    private readonly index: WalkIndex,
    private readonly plain: PlainDeclarations,
    /** Says of a path that resolves whether it needs a closer look all the same. */
    private readonly isNotable: (use: NameUse) => boolean,
  ) {
    this.lacksStd = crate.noStd !== NEVER;
  }

  /** A lone word fails only if it is an item in some configuration. */
  answerFor(
    tokens: Tokens,
    start: number,
    end: number,
    innermost: Scope,
    isParameter: (index: number) => boolean,
  ): Answer {
    const before = tokens.code(start - 1);
    const isLone = end === start + 1;
    const name = tokens.name(start);
    const scope = scopeDeciding(name, innermost);
    if (isLone && this.isPlainlyNoItem(name, scope)) return SOUND;
    const from = before === T.pathSeparator ? start - 1 : start;
    let answers = this.answersIn(scope);
    if (from < start) answers = nextAnswers(answers, before);
    answers = nextAnswers(answers, tokens.code(start));
    if (!isLone && from === start) {
      if (this.isTypeWithMember(tokens, start) && (answers.isDeclared ??= this.isDeclaredThroughout(name, scope)))
        return SOUND;
      if ((answers.mayBeParameter ??= this.mayBeParameter(tokens.code(start), scope)) && isParameter(start))
        return SOUND;
      answers.start ??= this.startOf(tokens, start, scope, answers);
      if (answers.start === 'type') return SOUND;
      answers = answers.start;
    }
    let prefix = answers;
    for (let index = start + 2; index < end; index += 2) {
      prefix = answers;
      answers = nextAnswers(prefix, tokens.code(index));
      if (index + 1 === end || !this.isTypeWithMember(tokens, index)) continue;
      answers.asType ??= this.lookUp(readPath(tokens, from, index + 1), TYPE, scope, prefix);
      return answers.asType;
    }
    return tokens.code(end) === T.openParenthesis
      ? (answers.called ??= this.lookUp(readPath(tokens, from, end), VALUE, scope, prefix))
      : (answers.plain ??= this.lookUp(readPath(tokens, from, end), TYPE_THEN_VALUE, scope, prefix));
  }

  /** The names that are not there wherever the module is, apart from the prelude's. `undefined` under a glob. */
  doubtfulWordsIn(scope: Scope): ReadonlySet<Name> | undefined {
    if (scope.globs.length > 0) return undefined;
    const known = this.doubtfulWords.get(scope);
    if (known) return known;
    const { declarations, kind, module, parent } = scope;
    const outer = kind === 'module' || !parent ? NO_NAMES : this.doubtfulWordsIn(parent);
    if (!outer) return undefined;
    const compiled = module.start?.context.condition;
    const own: Name[] = [];
    for (const [name, all] of declarations ?? [])
      if (all.some(({ context }) => context.condition !== compiled)) own.push(name);
    const names = own.length === 0 ? outer : new Set([...outer, ...own]);
    this.doubtfulWords.set(scope, names);
    return names;
  }

  whereWordFails(ident: Ident, scope: Scope): Condition {
    return this.lookUp({ root: undefined, segments: [ident] }, VALUE, scope, createAnswers()).failing;
  }

  /** Whether the word has a capital, and is an item in no configuration. */
  private mayBeParameter(word: TokenCode, scope: Scope): boolean {
    const name = nameOf(word);
    if (kindOf(word) === Kind.DollarCrate || !hasCapital(name) || isStdType(name)) return false;
    return this.whereDeclared(name, TYPE_THEN_VALUE, scope) === NEVER;
  }

  private answersIn(scope: Scope): Answers {
    let answers = this.answers.get(scope);
    if (!answers) this.answers.set(scope, (answers = createAnswers()));
    return answers;
  }

  /** As in `Arc::new`. The capital tells that it is no module, and saves reading the dependency that defines it. */
  private isTypeWithMember(tokens: Tokens, index: number): boolean {
    const name = tokens.name(index);
    const member = tokens.name(index + 2);
    if (tokens.kind(index) === Kind.DollarCrate || !hasCapital(name) || hasCapital(member)) return false;
    return !this.index.mayNameModule(name) && !this.index.isGatedVariant(member);
  }

  private isDeclaredThroughout(name: Name, scope: Scope): boolean {
    const compiled = scope.module.start?.context.condition ?? ALWAYS;
    return this.crate.bdd.implies(compiled, this.whereDeclared(name, TYPE, scope));
  }

  /** Where the answers are kept for the paths that start with the word. `own` are those of the scope. */
  private startOf(tokens: Tokens, start: number, scope: Scope, own: Answers): Answers | 'type' {
    const { crate } = this;
    const context = scope.module.start?.context;
    if (!context || tokens.mark(start) !== 0 || !isJudgedStart(crate, identAt(tokens, start))) return own;
    const use = useAt(
      scope === context.scope ? context : derive(context, { scope }),
      readPath(tokens, start, start + 1),
      TYPE,
    );
    const { bindings, gaps } = crate.lookup.resolve(queryOf(use, Namespace.Type, context.condition));
    if (gaps.length > 0 || this.isNotable(use)) return own;
    // `Arc::new` takes types to follow.
    if (bindings.every(({ entity }) => entity.type === 'plain-item' || entity.type === 'external')) return 'type';
    const [{ entity }] = bindings;
    const isForeign = entity.type === 'scope' ? entity.crate !== crate : entity.type === 'std-module' && !this.lacksStd;
    let answers = own;
    if (bindings.length === 1 && isForeign) {
      const byCondition = memoize(inOtherCrates(crate.externs.view), entity, () => new Map<string, Answers>());
      answers = memoize(byCondition, `${context.condition} ${crate.compileErrorCondition}`, createAnswers);
    }
    answers.containers ??= bindings;
    return answers;
  }

  private isPlainlyNoItem(name: Name, scope: Scope): boolean {
    const isAlone = scope.kind === 'module' && scope.globs.length === 0;
    return isAlone && !scope.declarations?.has(name) && !this.needsStd(name);
  }

  private needsStd(name: Name): boolean {
    return this.lacksStd && preludeItem(name, this.crate.target.edition)?.needsStd === true;
  }

  private lookUp(path: Path, namespaces: readonly Namespace[], scope: Scope, prefix: Answers): Answer {
    const { bdd } = this.crate;
    const [first] = path.segments;
    const start = scope.module.start?.context;
    const isLone = path.segments.length === 1 && !path.root;
    if (!start || !isJudgedStart(this.crate, first) || (isLone && isPathKeyword(first.code))) return SOUND;
    if (isLone && !this.needsStd(nameOf(first.code))) {
      const declared = this.whereDeclared(nameOf(first.code), namespaces, scope);
      const failing = declared === NEVER ? NEVER : bdd.without(start.condition, declared);
      return failing === NEVER ? SOUND : { failing, isGated: false, unexcused: () => failing };
    }
    const use = useAt(scope === start.scope ? start : derive(start, { scope }), path, namespaces);
    if (this.isNotable(use)) return NOTABLE;
    const query = queryOf(use, Namespace.Type, start.condition);
    const containers = isLone ? [] : (prefix.containers ??= this.plain.containersOf(query));
    const failing = this.plain.wherePathMayFail(query, containers, namespaces);
    if (failing === NEVER) return SOUND;
    let unexcused: Condition | undefined;
    // The calls in a block excuse less once the reader has expanded them.
    const find = (): Condition =>
      hasOpaqueBlock(scope) ? failureOf(use, start.condition).failing : whereUnexcused(use);
    if (failing !== start.condition) return { failing, isGated: true, unexcused: () => (unexcused ??= find()) };
    const exact = failureOf(use, start.condition).failing;
    return exact === NEVER ? SOUND : { failing: exact, isGated: false, unexcused: () => (unexcused ??= find()) };
  }

  /**
   * An import counts wherever it is compiled, since it has the finding if it fails. A module does not count: a lone word
   * that is named like one is a variable.
   */
  private whereDeclared(name: Name, namespaces: readonly Namespace[], innermost: Scope): Condition {
    const { bdd, lookup } = this.crate;
    const everywhere = innermost.module.start?.context.condition ?? ALWAYS;
    let declared = NEVER;
    for (let scope: Scope | undefined = innermost; scope; scope = scope.kind === 'module' ? undefined : scope.parent) {
      for (const each of scope.declared(name)) {
        const counts =
          each.type === 'import' ||
          (each.type === 'item' && isItem(each) && namespaces.some(one => each.namespaces.includes(one)));
        if (counts) declared = bdd.or(declared, each.context.condition);
      }
      for (const namespace of namespaces) {
        if (bdd.implies(everywhere, declared)) return declared;
        for (const binding of scope.globs.length > 0 ? lookup.members.lookup(scope, name, namespace) : [])
          if (isItem(binding)) declared = bdd.or(declared, binding.condition);
      }
    }
    return declared;
  }
}

/**
 * Whether a path in code that starts with the word is ours to judge. `Self::Item` takes types; rustc falls back on the
 * primitive type when `str::from_utf8` fails in a module; and another crate's `$crate` is that crate's to get right.
 */
export function isJudgedStart(crate: Crate, { code }: Ident): boolean {
  if (kindOf(code) === Kind.DollarCrate) return nameOf(code) === crate.number;
  return code !== SELF_TYPE && !isPrimitiveType(nameOf(code));
}

/** The innermost scope that may have the name. Most blocks declare one or two, and leave the rest to their module. */
function scopeDeciding(name: Name, innermost: Scope): Scope {
  let scope = innermost;
  while (scope.kind !== 'module' && scope.parent && scope.globs.length === 0 && !scope.declarations?.has(name))
    scope = scope.parent;
  return scope;
}

function hasOpaqueBlock(innermost: Scope): boolean {
  return innermost.upToModule().some(scope => scope.kind !== 'module' && scope.opaqueSources !== undefined);
}

function isItem({ entity }: Pick<Binding, 'entity'>): boolean {
  return entity.type !== 'std-module' && (entity.type !== 'scope' || entity.kind === 'enum');
}

function createAnswers(): Answers {
  return {
    next: undefined,
    start: undefined,
    mayBeParameter: undefined,
    containers: undefined,
    asType: undefined,
    isDeclared: undefined,
    plain: undefined,
    called: undefined,
  };
}

function nextAnswers(answers: Answers, code: TokenCode): Answers {
  let next = (answers.next ??= new Map<TokenCode, Answers>()).get(code);
  if (!next) answers.next.set(code, (next = createAnswers()));
  return next;
}
