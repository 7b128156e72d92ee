/** Which of a crate's imports concern macros. Telling must not resolve the private others, which would load every dependency. */
import { crateNameOf } from '../../cargo/types.js';
import { NEVER } from '../../cfg/bdd.js';
import { nameText } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { Crate } from '../crate.js';
import { STD_PRELUDE } from '../externs/std.js';
import { PlainDeclarations } from '../lookup/plainly-declared.js';
import type { Binding, Import } from '../types.js';
import { macrosNamed } from '../unseen/inventory.js';
import { occurrenceOf } from './reachability.js';

/** `called` holds the failed imports that something relies on; it may grow while the result is read. */
export function* macroImports(crate: Crate, called: ReadonlySet<Import>): Generator<Import> {
  const plain = new PlainDeclarations(crate);
  const found = new Set<Import>();
  const follow = (binding: Binding | undefined): void => {
    for (let link = binding; link; link = link.source) {
      const { step } = link;
      if (step.type === 'import' && step.leaf.binding && step.context.scope.crate === crate) found.add(step);
    }
  };
  for (const call of crate.calls) call.bindings.forEach(follow);
  const named = crate.imports.filter(({ leaf }) => leaf.binding && !leaf.isSelf);
  const names = crate.withAliases(crate.definitionsByName.keys());
  for (const item of named) {
    const { path } = item.leaf;
    const name = nameOf(lastIdent(path).code);
    const mayBeMacro = isBare(path) || STD_PRELUDE.get(name)?.kind === 'bang' || isLocalReexport(crate, item);
    // The import that `#[macro_reexport]` stands for can mean nothing else.
    if (
      item.node.shape.kind === 'extern-crate' ||
      names.has(name) ||
      (mayBeMacro && crate.lookup.members.imported(item, Namespace.Macro).length > 0) ||
      missesDependencyMacro(crate, item, plain)
    )
      found.add(item);
  }
  for (const item of called) found.add(item);
  for (const item of found) {
    yield item;
    if (called.size > 0) for (const more of called) found.add(more);
  }
}

/** A facade passes on macros that it never calls. */
function isLocalReexport({ externs, owner, session }: Crate, { visibility, leaf }: Import): boolean {
  if (visibility !== undefined || leaf.path.segments.length < 2) return false;
  const first = nameText(nameOf(leaf.path.segments[0].code));
  return externs.dependencies.some(
    entry => crateNameOf(entry.key) === first && session.graph.locate(owner, entry)?.origin === 'local',
  );
}

/**
 * An import that nothing calls, that fails, and whose name is that of a macro in the dependency which it starts with:
 *
 *     pub use sizes::units::kib;  // an export lives in the root
 *     use sizes::kib;             // in edition 2015, with no `extern crate sizes`
 */
function missesDependencyMacro(crate: Crate, item: Import, plain: PlainDeclarations): boolean {
  const { bdd, externs, lookup, owner, root, session } = crate;
  const { segments } = item.leaf.path;
  const first = nameOf(segments[0].code);
  const lacksExternCrate = crate.editionOf(segments[0]) === 2015 && root.declared(first).length === 0;
  if (segments.length < 2 || (item.visibility !== undefined && !lacksExternCrate)) return false;
  const text = nameText(first);
  const isPresent = externs.dependencies.some(
    entry => crateNameOf(entry.key) === text && session.graph.locate(owner, entry),
  );
  if ((!isPresent && text !== externs.ownLibrary) || plain.whereImportMayFail(item) === NEVER) return false;
  // Macros come last, since looking for one searches the dependency's files.
  let failing = item.context.condition;
  for (const namespace of [Namespace.Type, Namespace.Value, Namespace.Macro]) {
    for (const { condition } of lookup.members.imported(item, namespace)) failing = bdd.without(failing, condition);
    if (failing === NEVER) return false;
  }
  if (!occurrenceOf(crate, failing, item.context.condition)) return false;
  return macrosNamed(crate, nameOf(lastIdent(item.leaf.path).code), undefined).some(({ extern }) => extern === text);
}
