/** Where a run of words would fail as a path: first as far as can be told at a glance, and then in full. */
import { memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { derive } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import { isPrimitiveType, preludeItem } from '../../resolve/externs/std-items.js';
import type { PlainDeclarations } from '../../resolve/lookup/plainly-declared.js';
import { isItemIn, isVisibleFrom, type Scope } from '../../resolve/scope.js';
import type { Binding, Declaration, Entity } from '../../resolve/types.js';
import { isPathKeyword, T } from '../../syntax/codes.js';
import { hasCapital, type Name } from '../../syntax/names.js';
import { Namespace, TYPE, VALUE } from '../../syntax/namespaces.js';
import { readPath, spellingOf, type Path } from '../../syntax/paths.js';
import { Kind, kindOf, nameOf, spell, type TokenCode, type Tokens } from '../../syntax/tokens.js';
import { whereUnexcused } from '../paths/judge.js';
import { failureOf, useAt } from '../paths/lookups.js';
import type { NameUse } from '../types.js';
import type { WalkIndex } from './walk-index.js';

export const SELF_TYPE = spell(Kind.Identifier, 'Self');
const TYPE_THEN_VALUE = [Namespace.Type, Namespace.Value];

/** The part of a path that is judged: up to its first type, if it has one before a member. */
export interface JudgedPath {
  readonly path: Path;
  readonly namespaces: readonly Namespace[];
  /** The innermost scope that may have its first segment. */
  readonly scope: Scope;
}

export class PathAnswers {
  /** By scope and spelling. A module spells the same few paths over and over. */
  private readonly unexcused = new Map<Scope, Map<string, Condition>>();
  private readonly notable = new Map<Scope, Map<string, boolean>>();

  constructor(
    private readonly crate: Crate,
    private readonly index: WalkIndex,
    private readonly plain: PlainDeclarations,
    /** Says of a path that resolves whether it needs a closer look all the same. */
    private readonly needsCloserLook: ((use: NameUse) => boolean) | undefined,
  ) {}

  /** Within the condition. A lone word fails only if it is an item in some configuration. */
  whereWordMayFail(word: TokenCode, isCalled: boolean, scope: Scope, within: Condition): Condition {
    if (isPathKeyword(word) || !isJudgedStart(this.crate, word)) return NEVER;
    return this.whereUndeclared(nameOf(word), isCalled ? VALUE : TYPE_THEN_VALUE, scope, within) ?? NEVER;
  }

  /** As `whereWordMayFail`, for the `Arc` of `Arc::new`. `undefined` if it is declared nowhere, or may be a module. */
  whereTypeMayFail(tokens: Tokens, index: number, scope: Scope, within: Condition): Condition | undefined {
    return this.isTypeWithMember(tokens, index)
      ? this.whereUndeclared(tokens.name(index), TYPE, scope, within)
      : undefined;
  }

  /** Whether the word has a capital, and is an item in no configuration. */
  mayBeParameter(word: TokenCode, scope: Scope): boolean {
    const name = nameOf(word);
    if (kindOf(word) === Kind.DollarCrate || !hasCapital(name)) return false;
    return this.whereUndeclared(name, TYPE_THEN_VALUE, scope, ALWAYS) === undefined;
  }

  /** The module of another crate that a path's first segment means throughout the condition, if it does so plainly. */
  foreignModuleAt(tokens: Tokens, start: number, scope: Scope, within: Condition): Entity | undefined {
    const { crate } = this;
    const word = tokens.code(start);
    // The capital tells that it is no module, and saves reading the dependency that defines it.
    if (this.needsCloserLook || isPathKeyword(word) || hasCapital(nameOf(word))) return undefined;
    const from = tokens.code(start - 1) === T.pathSeparator ? start - 1 : start;
    const asker = { scope, condition: within, item: undefined };
    const meaning = this.plain.containers.meaningOf(readPath(tokens, from, start + 1), 1, asker);
    if (!meaning || !crate.bdd.implies(within, meaning.condition)) return undefined;
    const { entity } = meaning;
    return entity.type === 'std-module' || (entity.type === 'scope' && entity.crate !== crate) ? entity : undefined;
  }

  /** `start` is the first segment's index. */
  pathAt(tokens: Tokens, start: number, end: number, innermost: Scope): JudgedPath {
    const from = tokens.code(start - 1) === T.pathSeparator ? start - 1 : start;
    const scope = scopeDeciding(tokens.name(start), innermost);
    for (let index = start + 2; index + 1 < end; index += 2)
      if (this.isTypeWithMember(tokens, index))
        return { path: readPath(tokens, from, index + 1), namespaces: TYPE, scope };
    const namespaces = tokens.code(end) === T.openParenthesis ? VALUE : TYPE_THEN_VALUE;
    return { path: readPath(tokens, from, end), namespaces, scope };
  }

  /** Within the condition, for a path of several segments. */
  wherePathMayFail(judged: JudgedPath, within: Condition): Condition {
    const { path, namespaces, scope } = judged;
    return this.isNotable(judged) ? within : this.plain.wherePathMayFail(path, namespaces, scope, within);
  }

  /** Where it fails, and nothing excuses that. It takes long to find. */
  whereUnexcused(judged: JudgedPath): Condition {
    if (this.isNotable(judged)) return ALWAYS;
    return remembered(this.unexcused, judged, NEVER, use =>
      // The calls in a block excuse less once the reader has expanded them.
      hasOpaqueBlock(judged.scope) ? failureOf(use, use.context.condition).failing : whereUnexcused(use),
    );
  }

  private isNotable(judged: JudgedPath): boolean {
    return this.needsCloserLook !== undefined && remembered(this.notable, judged, false, this.needsCloserLook);
  }

  /** As in `Arc::new`. The capital tells that it is no module, and saves reading the dependency that defines it. */
  private isTypeWithMember(tokens: Tokens, index: number): boolean {
    const name = tokens.name(index);
    const member = tokens.name(index + 2);
    if (tokens.kind(index) === Kind.DollarCrate || !hasCapital(name) || hasCapital(member)) return false;
    return !this.index.mayNameModule(name) && !this.index.isGatedVariant(member);
  }

  /**
   * `undefined` for a name that is declared nowhere. An import counts wherever it is compiled, since it has the finding if
   * it fails. A module does not count: a lone word that is named like one is a variable.
   */
  private whereUndeclared(
    name: Name,
    namespaces: readonly Namespace[],
    innermost: Scope,
    within: Condition,
  ): Condition | undefined {
    const { bdd, lookup, noStd, target } = this.crate;
    const standard = preludeItem(name, target.edition);
    const isStandard = standard !== undefined && innermost.withoutPrelude === NEVER;
    const goesWithStd = standard?.needsStd === true && noStd !== NEVER;
    if (isStandard && !goesWithStd) return NEVER;
    let declared = isStandard ? bdd.not(noStd) : NEVER;
    for (let scope: Scope | undefined = innermost; scope; scope = scope.kind === 'module' ? undefined : scope.parent) {
      for (const each of scope.declared(name))
        if (mayBeItemIn(each, namespaces)) declared = bdd.or(declared, each.context.condition);
      if (scope.globs.length === 0) continue;
      if (this.isBehindGlob(name, namespaces, scope, within)) return NEVER;
      for (const namespace of namespaces) {
        if (declared !== NEVER && bdd.implies(within, declared)) return NEVER;
        for (const binding of lookup.members.lookup(scope, name, namespace))
          if (isItem(binding)) declared = bdd.or(declared, binding.condition);
      }
    }
    if (declared === NEVER && !goesWithStd) return undefined;
    return bdd.implies(within, declared) ? NEVER : bdd.without(within, declared);
  }

  /** Throughout the condition, as a parent's imports are after `use super::*;`. A lookup would read their dependencies. */
  private isBehindGlob(name: Name, namespaces: readonly Namespace[], scope: Scope, within: Condition): boolean {
    const { bdd, lookup } = this.crate;
    for (const glob of lookup.members.reach?.globsFor(scope, name) ?? scope.globs) {
      for (const { entity, condition } of lookup.members.imported(glob, Namespace.Type)) {
        if (entity.type !== 'scope' || entity.crate !== this.crate) continue;
        for (const each of entity.declared(name)) {
          const isThere = mayBeItemIn(each, namespaces) && isVisibleFrom(each.visibility, scope);
          if (isThere && bdd.implies(within, condition) && bdd.implies(within, each.context.condition)) return true;
        }
      }
    }
    return false;
  }
}

/** The answer for the path wherever its module is compiled. */
function remembered<Answer>(
  known: Map<Scope, Map<string, Answer>>,
  { path, namespaces, scope }: JudgedPath,
  otherwise: Answer,
  answer: (use: NameUse) => Answer,
): Answer {
  const start = scope.module.start?.context;
  if (!start) return otherwise;
  const inScope = memoize(known, scope, () => new Map<string, Answer>());
  return memoize(inScope, `${namespaces.join()} ${spellingOf(path)}`, () =>
    answer(useAt(scope === start.scope ? start : derive(start, { scope }), path, namespaces)),
  );
}

/**
 * Whether a path in code that starts with the word is ours to judge. `Self::Item` takes types; rustc falls back on the
 * primitive type when `str::from_utf8` fails in a module; and another crate's `$crate` is that crate's to get right.
 */
export function isJudgedStart(crate: Crate, code: TokenCode): boolean {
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

function mayBeItemIn(declaration: Declaration, namespaces: readonly Namespace[]): boolean {
  if (declaration.type !== 'item') return declaration.type === 'import';
  return isItem(declaration) && isItemIn(declaration, namespaces);
}

function isItem({ entity }: Pick<Binding, 'entity'>): boolean {
  return entity.type !== 'std-module' && (entity.type !== 'scope' || entity.kind === 'enum');
}
