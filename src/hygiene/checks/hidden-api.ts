/**
 * Hand-written uses of what another project keeps for its own macros.
 *
 * Invariant: a dependency is loaded for a path only if the path or the dependency's root file hints at something hidden.
 */
import { sharesRepository } from '../../cargo/repository.js';
import { crateNameOf, type Dependency } from '../../cargo/types.js';
import { isGlob, routeOf } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import type { Scope } from '../../resolve/scope.js';
import type { Binding, Step } from '../../resolve/types.js';
import { Namespace } from '../../syntax/namespaces.js';

import { hasAttribute, hasDeprecation } from '../../syntax/attributes.js';
import { isPathSegment, T } from '../../syntax/codes.js';
import { intern, nameText, type Name } from '../../syntax/names.js';
import {
  lastIdent,
  readPath,
  readUseTree,
  simplePathEnd,
  identText,
  type Path,
  type Ident,
} from '../../syntax/paths.js';
import { nameOf, type Tokens } from '../../syntax/tokens.js';
import { attributesOf, isAlwaysHidden } from '../doc-hidden.js';
import { isInOwnersDocs } from './documented-uses.js';

export interface HiddenUse {
  readonly ident: Ident;
  readonly kind: 'macro' | 'module';
  /** The crate that hides it. */
  readonly owner: Crate;
}

export function hiddenUses(crate: Crate): HiddenUse[] {
  return [...hiddenCalls(crate), ...hiddenModulePaths(crate)].filter(use => !isInOwnersDocs(use));
}

function hiddenCalls(crate: Crate): HiddenUse[] {
  const uses: HiddenUse[] = [];
  for (const call of crate.calls) {
    const binding = call.bindings.at(0);
    if (call.kind !== 'bang' || binding?.entity.type !== 'macro' || binding.entity.crate.owner === crate.owner)
      continue;
    if (!crate.hasWritten(lastIdent(call.path).position)) continue;
    // What is deprecated is hidden to retire it, and rustc already warns of its use.
    const owner = hasDeprecation(binding.entity.node.attributes) ? undefined : hidingCrate(crate, binding);
    if (owner && call.bindings.every(other => hidingCrate(crate, other)))
      uses.push({ ident: lastIdent(call.path), kind: 'macro', owner });
  }
  return uses;
}

/** The other project that hides the name under which the macro was reached. */
function hidingCrate(crate: Crate, binding: Binding): Crate | undefined {
  const foreign = routeOf(binding).filter(step => 'node' in step && step.context.scope.crate !== crate);
  if (!foreign.some(hides)) return undefined;
  const entry = foreign.find((step): boolean => !isGlob(step));
  if (!entry || !('node' in entry) || !isOtherProject(crate, entry.context.scope.crate)) return undefined;
  const name = entry.type === 'import' ? entry.leaf.binding : entry.ident;
  // A re-export under an ordinary name is how a hidden definition is published.
  const isHiddenName = hides(entry) || (name && identText(name).startsWith('_'));
  return isHiddenName && !hasAttribute(entry.node.attributes, T.doc, T.inline) ? entry.context.scope.crate : undefined;
}

function hiddenModulePaths(crate: Crate): HiddenUse[] {
  const { externs } = crate;
  const dependencies = new Map(externs.dependencies.map(entry => [intern(crateNameOf(entry.key)), entry]));

  const uses = new Map<number, HiddenUse>();
  for (const { tokens } of dependencies.size > 0 ? crate.files.keys() : []) {
    for (const { segments } of pathsInto(tokens, dependencies)) {
      const dependency = dependencies.get(nameOf(segments[0].code));
      if (!dependency || segments.length < 2) continue;
      const isHinted =
        hiddenInRootFile(crate, dependency)?.has(identText(segments[1])) ||
        segments.some(ident => identText(ident).startsWith('__'));
      const library = isHinted ? externs.load(dependency) : undefined;
      const ident = library && isOtherProject(crate, library) ? supportModuleOn(library, segments) : undefined;
      if (library && ident) uses.set(ident.position, { ident, kind: 'module', owner: library });
    }
  }
  return [...uses.values()];
}

/** The paths that start with one of the names, those of `use` trees included. */
function* pathsInto(tokens: Tokens, names: ReadonlyMap<Name, unknown>): Generator<Path> {
  for (const index of tokens.indicesOf(T.pathSeparator).filter(index => names.has(tokens.name(index - 1)))) {
    const continues = tokens.code(index - 2) === T.pathSeparator && isPathSegment(tokens.code(index - 3));
    if (continues || !tokens.isIdentifier(index - 1) || tokens.code(index - 2) === T.dollar) continue;
    const end = simplePathEnd(tokens, index - 1);
    const hasList = tokens.code(end) === T.pathSeparator && tokens.code(end + 1) === T.openBrace;
    if (hasList) yield* readUseTree(tokens, index - 1, tokens.next(end + 1)).map(({ path }) => path);
    else yield readPath(tokens, index - 1, end);
  }
}

function hiddenInRootFile({ owner, session }: Crate, dependency: Dependency): ReadonlySet<string> | undefined {
  const other = session.graph.locate(owner, dependency);
  return other?.library && session.files.textOf(other, other.library).hiddenModules;
}

function supportModuleOn(library: Crate, segments: readonly Ident[]): Ident | undefined {
  let module: Scope = library.root;
  for (const ident of segments.slice(1)) {
    const name = nameOf(ident.code);
    const [binding] = library.lookup.members.lookup(module, name, Namespace.Type);
    if (binding?.entity.type !== 'scope' || binding.entity.kind !== 'module') return undefined;
    // A macro may share its name with the module that supports it.
    if (ident === segments.at(-1) && library.lookup.members.lookup(module, name, Namespace.Macro).length > 0)
      return undefined;
    if (hides(binding.step) && supportsMacros(library, name)) return ident;
    module = binding.entity;
  }
  return undefined;
}

/** By its name, or because a macro of the crate goes through it. Other hidden modules are often just deprecated. */
function supportsMacros({ definitions }: Crate, name: Name): boolean {
  return (
    /^_|^private$/.test(nameText(name)) ||
    definitions.some(({ node: { tokens, shape } }) => {
      for (let index = shape.head; index < shape.end; index++)
        if (tokens.name(index) === name && tokens.code(index - 2) === T.crate && tokens.code(index - 3) === T.dollar)
          return true;
      return false;
    })
  );
}

function hides(step: Step): boolean {
  return isAlwaysHidden(attributesOf(step));
}

/** A repository is one project, and so is a family of crates such as `serde` and `serde_json`. */
function isOtherProject({ owner, session }: Crate, { owner: other }: Crate): boolean {
  const family = (name: string): string => name.split(/[-_]/)[0];
  return family(owner.name) !== family(other.name) && !sharesRepository(session.sources.fileSystem, owner, other);
}
