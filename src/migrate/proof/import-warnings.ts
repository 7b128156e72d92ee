/** Where rustc's `unused_imports` would warn of something that concerns macros. */
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { whereAllowed } from '../../resolve/contexts.js';
import { isAtLeastAsVisible, isVisibleFrom, type Scope } from '../../resolve/scope.js';
import type { Binding, Import, WalkContext, Step } from '../../resolve/types.js';
import type { Name } from '../../syntax/names.js';
import { Namespace, NAMESPACES } from '../../syntax/namespaces.js';
import { lastIdent, pathText } from '../../syntax/paths.js';
import { codeOf, Kind, nameOf } from '../../syntax/tokens.js';
import { isCertain } from '../survey/references.js';
import type { Complaint, View } from './proof.js';

const LINTS = ['unused_imports', 'unused', 'warnings'];

/** Wherever the place is compiled. */
export function allowsUnusedImports(context: WalkContext): boolean {
  return context.scope.crate.bdd.implies(context.condition, whereAllowed(context, ...LINTS));
}

export function* importWarnings(view: View): Generator<Complaint> {
  const { analysis, references } = view.snapshot;
  const { bdd } = analysis.session.configurations;
  const used = new Map<Step, Condition>();
  const markRoute = (binding: Binding | undefined, condition: Condition): void => {
    for (let link = binding; link; link = link.source)
      used.set(link.step, bdd.or(used.get(link.step) ?? NEVER, condition));
  };
  for (const { bindings, evidence } of references)
    if (isCertain(evidence)) for (const binding of bindings) markRoute(binding, binding.condition);

  for (const [index, crate] of analysis.crates.entries()) {
    for (const site of analysis.verdictsOf(crate).imports.keys()) {
      const isNew = view.snapshot.editAt(lastIdent(site.leaf.path).position) !== undefined;
      if (!site.leaf.binding || allowsUnusedImports(site.context)) continue;
      if (site.visibility === undefined && (!isNew || mayBePublic(site.context.scope, nameOf(site.leaf.binding.code))))
        continue;

      const mayBeOtherItem = [Namespace.Type, Namespace.Value].some(
        namespace => crate.lookup.members.imported(site, namespace).length > 0,
      );
      if (mayBeOtherItem && !isNew) continue;
      const condition = bdd.without(site.context.condition, used.get(site) ?? NEVER);
      yield {
        key: `unused ${view.keyOf(site)} ${pathText(site.leaf.path)}`,
        site,
        ident: site.leaf.binding,
        condition,
      };
    }
    for (const site of crate.macroUses) {
      if (site.subject.type !== 'extern-crate' || allowsUnusedImports(site.context)) continue;
      const { ident } = site.subject;
      const condition = bdd.without(site.condition, used.get(site) ?? NEVER);
      yield { key: `attribute ${index} ${view.origin(ident.position)}`, site, ident, condition };
    }
    for (const site of crate.imports) {
      const name = site.leaf.binding || site.leaf.path.segments.length === 0 ? undefined : onlyNarrowName(site);
      if (name === undefined) continue;
      const ident = { ...lastIdent(site.leaf.path), code: codeOf(Kind.Identifier, name) };
      yield { key: `glob ${view.keyOf(site)}`, site, ident, condition: site.context.condition };
    }
  }
}

/** Whether another crate may reach the module's public name, by its own path or through a glob. */
function mayBePublic(module: Scope, name: Name): boolean {
  const passesOn = (glob: Import): boolean =>
    glob.visibility === undefined &&
    glob.context.scope.declared(name).length === 0 &&
    containersOf(glob).includes(module);
  return module.closedTo(undefined).length === 0 || module.crate.modules.some(({ globs }) => globs.some(passesOn));
}

/** The modules of its own crate that a glob takes from. */
function containersOf(glob: Import): Scope[] {
  const { crate } = glob.context.scope;
  return crate.lookup.members
    .imported(glob, Namespace.Type)
    .flatMap(({ entity }) => (entity.type === 'scope' && entity.crate === crate ? [entity] : []));
}

/** `pub use macros::*;` warns if it finds only names such as a `pub(crate) use kib;`. Returns one of those. */
function onlyNarrowName(glob: Import): Name | undefined {
  const { scope } = glob.context;
  const { members } = scope.crate.lookup;
  if (glob.visibility === scope.module || allowsUnusedImports(glob.context)) return undefined;

  let narrow: Name | undefined;
  for (const container of containersOf(glob)) {
    const reached = new Set([container]);
    for (const module of reached) {
      for (const name of module.declarations?.keys() ?? []) {
        for (const { visibility } of NAMESPACES.flatMap(namespace => members.lookup(container, name, namespace))) {
          if (isAtLeastAsVisible(visibility, glob.visibility)) return undefined;
          if (isVisibleFrom(visibility, scope)) narrow = name;
        }
      }
      for (const next of module.globs.flatMap(containersOf)) reached.add(next);
    }
  }
  return narrow;
}
