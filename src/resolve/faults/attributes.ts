/** What an attribute may be besides a macro: a derive's helper, a tool's, or the compiler's own. */
import { groupBy } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import { crateNameOf } from '../../cargo/types.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { T } from '../../syntax/codes.js';
import { NO_MATCH } from '../../syntax/grammar/type-grammar.js';
import { intern, nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { ItemNode, OutlineNode } from '../../syntax/outline.js';
import { identText, isBare, lastIdent, pathText } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { isGlob } from '../bindings.js';
import { createCall, hasUnknownPrefix } from '../collect/walk-attributes.js';
import { enclosingAttributes, under } from '../contexts.js';
import type { Crate } from '../crate.js';
import { INERT_ATTRIBUTES } from '../externs/std.js';
import { importQuery } from '../lookup/lookup.js';
import type { Scope } from '../scope.js';
import type { Call, Entity, PlainAttribute } from '../types.js';
import { explainGaps } from '../unseen/gaps.js';
import { underUnknownFeature } from '../unseen/newer-toolchain.js';
import type { Diagnosis } from './diagnosis.js';
import { provisionBehind } from './gate-advice.js';
import { gatesOver } from './gates.js';

const BUILTIN_HELPERS = new Map([
  [intern('Default'), [intern('default')]],
  [intern('CoercePointee'), [intern('pointee')]],
]);

export class Helpers {
  private readonly unseen = new Map<Call, Condition>();
  private byItem: Map<OutlineNode, Call[]> | undefined;

  constructor(private readonly crate: Crate) {}

  /**
   * Where something around the attribute may take it: a derive that lists it, a derive that we cannot see, or an
   * attribute macro, which may strip it.
   */
  whereTaken(call: Call): Condition {
    const { bdd } = this.crate;
    let taken = this.whereHelper(call, call);
    for (const other of this.callsAround(call)) {
      if (other.kind !== 'attribute' || (other.node === call.node && other.sequence >= call.sequence)) continue;
      const isNamesake = pathText(other.path) === pathText(call.path);
      const mayBeMacro = bdd.without(
        other.context.condition,
        isNamesake ? other.remaining : this.whereHelper(other, call),
      );
      taken = bdd.or(taken, mayBeMacro);
    }
    return taken;
  }

  /** Whether a derive around it lists it, in some configuration. */
  isListed(call: Call): boolean {
    return this.derivesAround(call).some(derive => lists(derive, call));
  }

  /** `asMacro` is why no macro of that name was found. */
  diagnose(call: Call, asMacro: Diagnosis): Diagnosis {
    const { crate } = this;
    const derives = this.derivesAround(call);
    const listing = derives.filter(derive => lists(derive, call));
    const mayGuess = listing.length === 0 && asMacro.kind === 'undefined';
    const provisions = (mayGuess ? derives.filter(({ bindings }) => bindings.length === 0) : listing).flatMap(
      ({ attribute }) => (attribute ? provisionBehind(crate, gatesOver(crate, attribute, 'derive')) : []),
    );
    if (provisions.length > 0) return { kind: 'gated', candidate: undefined, provisions };
    if (asMacro.kind !== 'undefined') return asMacro;
    return {
      kind: 'undefined',
      helpers: derives.flatMap(({ bindings }) => bindings.flatMap(({ entity }) => helpersOf(entity))),
      derive: crate.calls.find(other => other.kind === 'derive' && lists(other, call)),
    };
  }

  private derivesAround(call: Call): Call[] {
    return isBare(call.path) ? this.callsAround(call).filter(other => other.kind === 'derive') : [];
  }

  private whereHelper({ path }: Call, at: Call): Condition {
    const name = nameOf(lastIdent(path).code);
    const derives = isBare(path) ? this.callsAround(at).filter(other => other.kind === 'derive') : [];
    return this.crate.bdd.any(
      derives.flatMap(derive => [
        memoize(this.unseen, derive, () => whereUnseen(derive)),
        ...derive.bindings.filter(({ entity }) => helpersOf(entity).includes(name)).map(({ condition }) => condition),
      ]),
    );
  }

  /** The derives and attribute calls on its item, and on the items around that. */
  private callsAround({ context }: Call): Call[] {
    this.byItem ??= groupBy(
      this.crate.calls.filter(call => call.kind !== 'bang'),
      call => call.node,
    );
    const calls: Call[] = [];
    for (let { enclosing } = context; enclosing; enclosing = enclosing.parent)
      calls.push(...((enclosing.node && this.byItem.get(enclosing.node)) ?? []));
    return calls;
  }
}

/** Where the attribute may be a tool's that the crate registers, or one that only a newer compiler has. */
export function whereForAnotherCompiler(call: Call): Condition {
  const { attribute, context, path } = call;
  const { crate } = context.scope;
  // Only the compiler's own attributes are written `#[unsafe(..)]`.
  if (attribute?.tokens.code(attribute.start - 2) === T.unsafe && isBare(path)) return ALWAYS;
  if (!hasUnknownPrefix(call)) return NEVER;
  const atRoot = crate.root.start ? [...enclosingAttributes(crate.root.start.context)] : [];
  const registers = atRoot.some(each => pathText(each.path) === 'register_tool');
  return registers || /^(rust|cargo)/.test(identText(path.segments[0])) ? ALWAYS : underUnknownFeature(crate);
}

/** The attributes that the walk took for no calls, and that may yet be at fault, as calls with their meanings. */
export function plainAttributeCalls(crate: Crate): Call[] {
  const { bdd, lookup } = crate;
  const roots = proceduralRoots(crate);
  return crate.plainAttributes.flatMap(plain => {
    const { attribute, context } = plain;
    const name = nameOf(attribute.code);
    const isImported = (scope: Scope): boolean => scope.declared(name).some(item => item.type === 'import');
    const mayClash = (): boolean =>
      roots.some(root => root.declared(name).length > 0) ||
      (crate.declaredNames.has(name) && context.scope.upToModule().some(isImported));
    if (plain.isInert && !mayClash()) return [];
    const condition = crate.conditionOf(attribute, context.condition);
    const call = createCall('attribute', attribute.path, standInFor(plain), attribute, under(context, condition));
    call.bindings = lookup.resolve(lookup.callQuery(call, condition)).bindings;
    call.remaining = plain.isInert ? NEVER : bdd.without(condition, bdd.any(call.bindings.map(each => each.condition)));
    return condition === NEVER || (plain.isInert && call.bindings.length === 0) ? [] : call;
  });
}

export function isInertCall({ kind, path }: Call): boolean {
  return kind === 'attribute' && isBare(path) && INERT_ATTRIBUTES.has(nameOf(lastIdent(path).code));
}

/**
 * Where the derive means nothing in sight, or only seems to, because what would shadow that is absent:
 *
 *     use derive_more::Debug;  // with no source, `Debug` falls back on the prelude's
 */
function whereUnseen({ bindings, context, path, remaining }: Call): Condition {
  const { crate } = context.scope;
  const { bdd, lookup } = crate;
  if (!isBare(path) || bindings.every(({ step }) => step.type === 'import' && !isGlob(step))) return remaining;
  const name = nameOf(lastIdent(path).code);
  const imports = context.scope
    .upToModule()
    .flatMap(scope => scope.declared(name).filter(item => item.type === 'import'));
  const absent = lookup.lexical.preludeUses.filter(
    ({ subject }) =>
      subject.type === 'extern-crate' &&
      lookup.members.declaredBy(subject, Namespace.Type).some(({ entity }) => entity.type === 'missing-crate'),
  );
  const shadowed = bdd.any([
    ...imports.map(item => explainGaps(crate, importQuery(item, Namespace.Macro), true).unknown),
    ...absent.map(use => use.condition),
  ]);
  return bdd.or(remaining, bdd.and(context.condition, shadowed));
}

function lists({ bindings }: Call, { path }: Call): boolean {
  return bindings.some(({ entity }) => helpersOf(entity).includes(nameOf(lastIdent(path).code)));
}

function helpersOf(derive: Entity): readonly Name[] {
  if (derive.type === 'builtin') return BUILTIN_HELPERS.get(derive.name) ?? [];
  return derive.type === 'macro' ? derive.helpers : [];
}

/** The procedural macro crates that a glob or a `#[macro_use]` takes everything from. */
function proceduralRoots({ externs, imports, lookup, owner, session }: Crate): Scope[] {
  const names = [
    ...imports.flatMap(({ leaf }) => (!leaf.binding && leaf.path.segments.length === 1 ? leaf.path.segments : [])),
    ...lookup.lexical.preludeUses.flatMap(({ subject }) => (subject.type === 'extern-crate' ? subject.crateName : [])),
  ].map(ident => nameText(nameOf(ident.code)));
  return externs.dependencies
    .filter(entry => names.includes(crateNameOf(entry.key)))
    .filter(entry => session.graph.locate(owner, entry)?.library?.crateTypes.includes('proc-macro'))
    .flatMap(entry => externs.load(entry)?.root ?? []);
}

/** A call stands on an item. For a field, a statement or a file, this is an item of nothing but the attribute. */
function standInFor({ attribute }: PlainAttribute): ItemNode {
  const { tokens, start, end } = attribute.written;
  const shape = { kind: 'struct', head: end, body: NO_MATCH, end } as const;
  const visibility = { tokens, start: end, end };
  return { type: 'item', tokens, start, end, attributes: [attribute], shape, visibility, isMember: true };
}
