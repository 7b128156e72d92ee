/**
 * The private imports that some configurations use and others do not.
 *
 * Invariant: uses are over-counted, so rustc is sure to warn where none is found, and a `cfg` made of them is wide enough.
 */
import { addToGroup, groupBy } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { routeOf } from '../../resolve/bindings.js';
import { whereAllowed } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import { occurrenceOf } from '../../resolve/faults/reachability.js';
import type { PlainContainers } from '../../resolve/lookup/plain-containers.js';
import type { Scope } from '../../resolve/scope.js';
import type { Call, Import, WalkContext } from '../../resolve/types.js';
import { isPathKeyword, isPathSegment, T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace, NAMESPACES } from '../../syntax/namespaces.js';
import { nameOf, type TokenCode } from '../../syntax/tokens.js';
import type { WalkIndex } from '../bodies/walk-index.js';
import { useOfImport, whereImportFails } from '../paths/lookups.js';
import { mayFailSometimes } from '../paths/occurrences.js';
import type { UnusedImport } from '../types.js';
import { kindAtAGlance, kindOfImported } from './item-kinds.js';
import { Mentions } from './mentions.js';

export class ImportUsage {
  private readonly known = new Map<Scope, Map<Import, Condition>>();
  private knownByScope: Map<Scope, Import[]> | undefined;
  private knownCode: CodeByModule | undefined;

  constructor(
    private readonly crate: Crate,
    private readonly index: WalkIndex,
    private readonly containers: PlainContainers,
    private readonly isWanted: (context: WalkContext) => boolean,
  ) {}

  /** `undefined` for an import that is used wherever it is compiled, or whose uses cannot be told. */
  of(item: Import): Condition | undefined {
    return this.partlyUsedIn(item.context.scope).get(item);
  }

  /** `broken` is where the crate has an error, and so more pressing things than an unused import. */
  unused(broken: () => Condition): UnusedImport[] {
    const { crate } = this;
    const { bdd } = crate;
    const mixed = modulesWithConditionalCode(crate, this.index);
    const scopes = [...this.byScope].filter(
      ([scope, items]) =>
        mixed.has(scope.module) &&
        items.some(({ context }) => this.isWanted(context) && mayFailSometimes(crate, context.condition)),
    );
    return scopes
      .flatMap(([scope]) => [...this.partlyUsedIn(scope)])
      .flatMap(([item, used]) => {
        const { context } = item;
        const allowed = whereAllowed(context, 'unused_imports', 'unused', 'warnings');
        const unused = bdd.without(context.condition, bdd.any([used, allowed, whereImportFails(item)]));
        if (unused === NEVER || bdd.and(used, context.condition) === NEVER) return [];
        const occurrence = occurrenceOf(crate, bdd.without(unused, broken()), context.condition);
        return occurrence && !occurrence.isEverywhere ? { item, used, occurrence } : [];
      });
  }

  private get byScope(): Map<Scope, Import[]> {
    return (this.knownByScope ??= groupBy(this.crate.imports.filter(isPrivateAndWritten), item => item.context.scope));
  }

  private partlyUsedIn(scope: Scope): Map<Import, Condition> {
    const { crate, index } = this;
    const code = (this.knownCode ??= new CodeByModule(crate, index, this.containers));
    const items = this.byScope.get(scope) ?? [];
    return memoize(this.known, scope, () => new Map(new ImportUses(crate, index, code, scope, items).partlyUsed()));
  }
}

/** Those that have, at any depth, code with a `cfg` of its own. In any other, an import is used always or never. */
function modulesWithConditionalCode({ calls, expansions, imports }: Crate, index: WalkIndex): Set<Scope> {
  const modules = new Set<Scope>();
  const add = (module: Scope | undefined): void => {
    for (let each = module; each && !modules.has(each); each = each.parent?.module) modules.add(each);
  };
  const note = ({ scope: { module }, condition }: WalkContext): void => {
    if (condition !== module.start?.context.condition) add(module);
  };
  for (const item of imports) note(item.context);
  for (const call of calls) note(call.context);
  for (const { module, parent, start, items = [] } of index.scopes) {
    if (start && parent && start.context.condition !== parent.module.start?.context.condition) add(parent.module);
    for (const { node, context } of items) {
      if (modules.has(module)) break;
      note(context);
      if (node.tokens.contains(T.cfg, node.shape.head, node.end)) add(module);
    }
  }
  for (const expansion of expansions) {
    const module = expansion?.call?.context.scope.module;
    if (module && !modules.has(module) && expansion.output?.contains(T.cfg, 0, expansion.output.length)) add(module);
  }
  return modules;
}

function isPrivateAndWritten({ leaf: { binding }, node, context }: Import): boolean {
  const isPrivate = node.visibility.start === node.visibility.end && node.shape.kind === 'use';
  return isPrivate && binding?.mark === 0 && binding.code !== T.underscore && context.tentative === NEVER;
}

class CodeByModule {
  readonly scopes: Map<Scope, Scope[]>;
  readonly calls: Map<Scope, Call[]>;
  readonly imports: Map<Scope, Import[]>;
  readonly moduleNames: Set<Name>;

  constructor(
    crate: Crate,
    index: WalkIndex,
    readonly containers: PlainContainers,
  ) {
    this.scopes = groupBy(index.scopes, scope => scope.module);
    this.calls = groupBy(crate.calls, call => call.context.scope.module);
    this.imports = groupBy(crate.imports, item => item.context.scope.module);
    this.moduleNames = crate.withAliases([nameOf(T.super), nameOf(T.crate), ...crate.modules.map(({ name }) => name)]);
  }
}

/** The uses of one scope's imports. A name is dropped as soon as it is used wherever it is imported. */
class ImportUses {
  private readonly items = new Map<Name, Import[]>();
  private readonly used = new Map<Name, Condition>();
  private readonly open: Set<Name>;

  constructor(
    private readonly crate: Crate,
    private readonly index: WalkIndex,
    private readonly code: CodeByModule,
    private readonly scope: Scope,
    items: readonly Import[],
  ) {
    for (const item of items) addToGroup(this.items, nameOf(item.leaf.binding?.code ?? 0), item);
    this.open = new Set(this.items.keys());
  }

  partlyUsed(): [Import, Condition][] {
    const { crate, scope, open } = this;
    // Most names are soon found, and the kind of a dependency's item is known only once its module has been read.
    if (scope === scope.module) this.mentionsIn([scope]).inPlainItems(scope);
    // A trait is used through its methods, which no token shows.
    for (const name of open) if (!this.items.get(name)?.every(item => this.isOfKnownKind(item))) open.delete(name);
    if (open.size > 0) this.inModule(scope.module);
    for (const module of open.size > 0 ? crate.modules : [])
      if (open.size > 0 && module !== scope.module && scope.contains(module)) this.inModule(module);
    return [...open].flatMap(name =>
      (this.items.get(name) ?? []).map((item): [Import, Condition] => [item, this.used.get(name) ?? NEVER]),
    );
  }

  private inModule(module: Scope): void {
    const { code, open, scope: home } = this;
    const isInside = (scope: Scope): boolean => home.contains(scope);
    const scopes = (code.scopes.get(module) ?? []).filter(isInside);
    const mentions = this.mentionsIn(scopes);
    // A block's own code is part of the item around it.
    if (module === home.module && home !== module) this.inBlock(mentions);
    for (const scope of scopes) mentions.inItems(scope);
    for (const call of code.calls.get(module) ?? [])
      if (open.size > 0 && isInside(call.context.scope)) mentions.inCall(call);
    for (const item of code.imports.get(module) ?? []) if (isInside(item.context.scope)) this.inImport(item, scopes);
  }

  private mentionsIn(scopes: readonly Scope[]): Mentions {
    return new Mentions(this.crate, this.index, this.open, (name, condition, qualifier) => {
      const counts = qualifier === undefined ? this.isSeenIn(scopes, name) : this.mayLeadHere(qualifier);
      if (counts) this.add(name, condition);
    });
  }

  private inBlock(mentions: Mentions): void {
    const node = this.scope.parent?.blocks?.find(block => block.scope === this.scope)?.node;
    const compiled = this.crate.bdd.any([...this.items.values()].flat().map(item => item.context.condition));
    if (node) mentions.inBlock(node.tokens.inside(node.start), compiled);
  }

  /** `use Kind::*;` beside it, or `use super::Kind;` further in. */
  private inImport(user: Import, scopes: readonly Scope[]): void {
    const { root, segments } = user.leaf.path;
    const startsAtRoot = root !== undefined || this.crate.target.edition === 2015;
    for (const [at, { code }] of segments.entries()) {
      const name = nameOf(code);
      if (!this.open.has(name) || this.items.get(name)?.includes(user)) continue;
      const counts = at > 0 ? this.mayLeadHere(segments[at - 1].code) : startsAtRoot || this.isSeenIn(scopes, name);
      if (counts) this.add(name, user.context.condition);
    }
  }

  /** Whether the bare name may mean the import, as it does after `use super::*;`. */
  private isSeenIn(scopes: readonly Scope[], name: Name): boolean {
    if (scopes.includes(this.scope)) return true;
    const items: readonly object[] = this.items.get(name) ?? [];
    const { members } = this.crate.lookup;
    return scopes.some(
      scope =>
        scope.globs.length > 0 &&
        NAMESPACES.some(namespace =>
          members.lookup(scope, name, namespace).some(binding => routeOf(binding).some(step => items.includes(step))),
        ),
    );
  }

  /** Whether `qualifier::name` may: `super::Kind` does, and `io::Error` does not. */
  private mayLeadHere(qualifier: TokenCode): boolean {
    return isPathKeyword(qualifier) || !isPathSegment(qualifier) || this.code.moduleNames.has(nameOf(qualifier));
  }

  private add(name: Name, condition: Condition): void {
    const { bdd } = this.crate;
    const used = bdd.or(this.used.get(name) ?? NEVER, condition);
    this.used.set(name, used);
    if (this.items.get(name)?.every(item => bdd.implies(item.context.condition, used))) this.open.delete(name);
  }

  private isOfKnownKind(item: Import): boolean {
    const plainKind = kindAtAGlance(item, this.code.containers);
    if (plainKind) return plainKind !== 'trait';
    const { members } = this.crate.lookup;
    const kinds = (namespace: Namespace): ReturnType<typeof kindOfImported>[] =>
      members.declaredBy(item, namespace).map(kindOfImported);
    const types = kinds(Namespace.Type);
    if (types.length > 0) return types.every(kind => kind !== undefined && kind !== 'trait');
    // Unseen code may have put a trait beside a derive of its name.
    return useOfImport(item).namespaces.some(namespace =>
      members.declaredBy(item, namespace).some(({ entity }) => !('kind' in entity) || entity.kind === 'bang'),
    );
  }
}
