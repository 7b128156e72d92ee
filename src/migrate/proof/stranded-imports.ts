/**
 * The imports that a module had only for the sake of a macro's body:
 *
 *     macro_rules! unit { () => { $crate::size::Size(1) } }    // was `Size(1)`
 *     mod work { use crate::size::Size; fn one() { unit!(); } }
 *
 * Invariant: uses are over-counted, so an import that has none is sure to be unused.
 */
import { addToGroup, groupBy } from '../../base/groups.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { kindOfImported } from '../../names/index.js';
import { routeOf } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import { rulesOf } from '../../resolve/macro-rules.js';
import type { Scope } from '../../resolve/scope.js';
import type { Binding, Call, Import } from '../../resolve/types.js';
import { isPathKeyword, T } from '../../syntax/codes.js';
import { intern, type Name } from '../../syntax/names.js';
import { Namespace, NAMESPACES } from '../../syntax/namespaces.js';
import { pathText } from '../../syntax/paths.js';
import { Kind, nameOf, type TokenRange } from '../../syntax/tokens.js';
import { isPublic } from '../survey/bodies.js';
import { allowsUnusedImports } from './import-warnings.js';
import type { UnusedImport } from './quiet-imports.js';
import type { Snapshot } from './snapshot.js';

/** What a module's code, and the bodies of the macros that it calls, spell. */
interface Words {
  /** Those that may mean an import, and where they are compiled. */
  readonly names: Map<Name, Condition[]>;
  /** Those after `super::` or the like, which may mean an import further out. */
  readonly outerNames: Map<Name, Condition[]>;
  /** Those after `.` or `::`, which may be a trait's. */
  readonly members: Set<Name>;
  /** A procedural macro may spell anything. */
  isOpen: boolean;
}

/** The imports of `after` that have lost uses since `before`, with where they may be unused now. */
export function strandedImports(before: Snapshot, after: Snapshot): UnusedImport[] {
  return after.analysis.crates.flatMap((crate, index) => {
    const callsExport = ({ bindings }: Call): boolean =>
      bindings.some(({ entity }) => entity.type === 'macro' && entity.crate === crate && isPublic(entity));
    const callers = new Set(crate.calls.filter(callsExport).map(({ context }) => context.scope.module.path));
    if (callers.size === 0) return [];
    const { bdd } = crate;
    const keyOf = ({ context, leaf }: Import): string =>
      `${context.scope.path} ${context.condition} ${pathText(leaf.path)} ${leaf.binding?.code}`;
    const old = new Map(
      [...usesAround(before.analysis.crates[index], callers)].map(([item, use]) => [keyOf(item), use]),
    );
    return [...usesAround(crate, callers)].flatMap(([item, { used, words }]) => {
      const lost = bdd.without(old.get(keyOf(item))?.used ?? NEVER, used);
      if (bdd.and(lost, item.context.condition) === NEVER || allowsUnusedImports(item.context)) return [];
      const isDoubtful = words.some(each => each.isOpen || mayUseTrait(item, each));
      return { item, condition: bdd.without(item.context.condition, used), isDoubtful };
    });
  });
}

/** For the private imports of the modules with those paths, and of the modules around them. */
function usesAround(crate: Crate, paths: ReadonlySet<string>): Map<Import, { used: Condition; words: Words[] }> {
  const { bdd, lookup } = crate;
  const homes = new Set(crate.modules.filter(({ path }) => paths.has(path)).flatMap(module => module.upToRoot()));
  const items = crate.imports.filter(
    ({ context, node }) => homes.has(context.scope) && node.visibility.start === node.visibility.end,
  );
  const uses = new Map(items.map(item => [item, { used: NEVER, words: [] as Words[] }]));
  const calls = groupBy(crate.calls, ({ context }) => context.scope.module);
  const imports = groupBy(crate.imports, ({ context }) => context.scope.module);
  for (const module of crate.modules) {
    const outer = module.upToRoot().filter(scope => homes.has(scope));
    const words = wordsOf(module, calls.get(module) ?? [], imports.get(module) ?? []);
    for (const [item, use] of uses)
      if (item.context.scope === module || (module.globs.length > 0 && outer.includes(item.context.scope)))
        use.words.push(words);
    const count = (names: Words['names'], scope: Scope): void => {
      for (const [name, conditions] of names) {
        for (const step of NAMESPACES.flatMap(each => lookup.members.lookup(scope, name, each)).flatMap(routeOf)) {
          const use = step.type === 'import' ? uses.get(step) : undefined;
          if (use) use.used = bdd.any([use.used, ...conditions]);
        }
      }
    };
    count(words.names, module);
    for (const scope of outer) count(words.outerNames, scope);
  }
  return uses;
}

function wordsOf(module: Scope, calls: readonly Call[], imports: readonly Import[]): Words {
  const words: Words = { names: new Map(), outerNames: new Map(), members: new Set(), isOpen: false };
  const moduleNames = new Set(module.upToRoot().map(({ name }) => name));
  const isOuterModule = (code: number): boolean => isPathKeyword(code) || moduleNames.has(nameOf(code));
  const read = ({ tokens, start, end }: TokenRange, condition: Condition): void => {
    for (let index = start; index < end; index++) {
      const before = tokens.code(index - 1);
      const captured = tokens.kind(index) === Kind.Literal ? (tokens.text(index).match(/(?<=\{)\w+/g) ?? []) : [];
      for (const word of captured) addToGroup(words.names, intern(word), condition);
      if (!tokens.isIdentifier(index) || before === T.dollar) continue;
      const name = tokens.name(index);
      if (before !== T.dot && before !== T.pathSeparator) addToGroup(words.names, name, condition);
      else words.members.add(name);
      if (before === T.pathSeparator && isOuterModule(tokens.code(index - 2)))
        addToGroup(words.outerNames, name, condition);
    }
  };
  for (const { node, context } of module.items ?? [])
    if (!['use', 'macro-rules', 'module'].includes(node.shape.kind)) read(node, context.condition);
  for (const { leaf, context } of imports)
    for (const [at, { code }] of leaf.path.segments.entries())
      if (at === 0 || isOuterModule(leaf.path.segments[at - 1].code))
        addToGroup(at === 0 ? words.names : words.outerNames, nameOf(code), context.condition);
  for (const { node, path, bindings, context, mayEmit } of calls) {
    addToGroup(words.names, nameOf(path.segments[0].code), context.condition);
    words.isOpen ||= mayEmit === 'anything';
    // What an item macro emits is among the items.
    if (node.type !== 'call' || (node.syntax === 'items' && mayEmit === 'nothing')) continue;
    read(node, context.condition);
    for (const { entity } of bindings)
      for (const { transcriber } of entity.type === 'macro' && entity.form === 'rules' ? rulesOf(entity).rules : [])
        read(transcriber, context.condition);
  }
  return words;
}

/** A trait is used through its methods, without its name. */
function mayUseTrait(item: Import, { members }: Words): boolean {
  const { crate } = item.context.scope;
  const { members: table } = crate.lookup;
  const mayBeUsed = (binding: Binding): boolean => {
    const kind = kindOfImported(binding);
    if (kind !== 'trait' || binding.entity.type !== 'plain-item') return kind === 'trait' || kind === undefined;
    const { tokens, start, end } = binding.entity.node;
    for (let index = start; index < end; index++)
      if ([T.fn, T.const].includes(tokens.code(index)) && members.has(tokens.name(index + 1))) return true;
    return false;
  };
  const imported = table.imported(item, Namespace.Type);
  if (item.leaf.binding) return imported.some(mayBeUsed);
  return imported.some(
    ({ entity }) =>
      entity.type !== 'scope' ||
      entity.crate !== crate ||
      [...crate.declaredNames].some(name => table.lookup(entity, name, Namespace.Type).some(mayBeUsed)),
  );
}
