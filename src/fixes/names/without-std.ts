/** Takes from `core` or `alloc` what code takes from `std`. */
import type { Edit, Fix } from '../../base/edit.js';
import { ALWAYS, NEVER } from '../../cfg/bdd.js';
import { failureOf } from '../../names/index.js';
import type { NameFaultOf, NameUse } from '../../names/types.js';
import { preludeItem, smallerCrateWith } from '../../resolve/externs/std-items.js';
import { stdMacros, stdMember, stdModule } from '../../resolve/externs/std.js';
import type { Import, StdModule } from '../../resolve/types.js';
import { bodyOf, writtenToken } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { Namespace, TYPE } from '../../syntax/namespaces.js';
import { identText, pathText, type Path } from '../../syntax/paths.js';
import { Kind, nameOf, spell } from '../../syntax/tokens.js';
import { cfgAttributes } from '../edits/conditions.js';
import { changeImport } from '../edits/import-leaves.js';
import { addImports } from '../edits/imports.js';
import { insertFirst } from '../edits/items.js';
import { fixOf, type Edits } from '../kit/edits.js';

type SmallerCrate = 'core' | 'alloc';

/** These came to `core` and `alloc` between Rust 1.64 and 1.81, which may be later than the crate's oldest compiler. */
const RECENT_MODULES = new Set(['error', 'ffi', 'net']);

export function withoutStdFixes(fault: NameFaultOf<'gated'>): Fix[] {
  const { use, ident, missing } = fault;
  const { crate, module } = use.context.scope;
  const word = identText(ident);
  if (missing === 'unloaded')
    return word === 'alloc' ? fixOf('Add `extern crate alloc;`', 'unsafe', loadAlloc(use)) : [];
  if (!writtenToken(ident, use.context)) return [];
  const item = preludeItem(nameOf(ident.code), crate.target.edition);
  if (item) {
    const body = bodyOf(module);
    const edits = body && addImports(body, [{ path: `alloc::${item.path}` }], crate.target.edition);
    // Where this use is compiled out, the import may be unused.
    const isSafe = use.context.condition === module.start?.context.condition && crate.target.edition > 2015;
    return fromCrate(use, 'alloc', `Import \`alloc::${item.path}\``, isSafe, edits);
  }
  const leaves = use.item?.type === 'import' ? leavesThrough(use.item) : [];
  const homes = leaves.length > 0 ? leaves.map(homeOfImport) : [homeOf(use.path)];
  const at = homes.findIndex(Boolean);
  const home = homes[at];
  if (!home) return [];
  const paths = leaves.length > 0 ? leaves.map(({ leaf }) => leaf.path) : [use.path];
  const isSafe = paths.every(({ segments }) => !RECENT_MODULES.has(identText(segments[1] ?? ident)));
  const edits = homes.every(each => each === home)
    ? { span: crate.spanOf(ident), text: home }
    : changeImport(leaves[at], {
        path: pathText(paths[at]).replace('std', home) + (leaves[at].leaf.binding ? '' : '::*'),
      });
  return fromCrate(use, home, `Write \`${home}::\` for \`std::\``, isSafe, edits);
}

function fromCrate(use: NameUse, home: SmallerCrate, title: string, isSafe: boolean, edits: Edits): Fix[] {
  const segments = [{ ...use.path.segments[0], code: spell(Kind.Identifier, home) }];
  const start = { ...use, path: { root: use.path.root, segments }, namespaces: TYPE };
  if (failureOf(start, use.context.condition).failing === NEVER) return fixOf(title, isSafe ? 'safe' : 'unsafe', edits);
  return home === 'alloc' ? fixOf(`${title}, and add \`extern crate alloc;\``, 'unsafe', loadAlloc(use), edits) : [];
}

/** It makes users supply an allocator, so a test's needs are no reason, and a feature's hold for that feature alone. */
function loadAlloc({ context }: NameUse): Edit[] | undefined {
  const { crate } = context.scope;
  const { bdd, externCrates, noStd, root, target, test } = crate;
  const isLoaded = externCrates.some(({ crateName }) => identText(crateName) === 'alloc');
  const isForTests = target.kind === 'lib' && bdd.implies(context.condition, test);
  const body = isLoaded || isForTests ? undefined : bodyOf(root);
  const cfgs = bdd.implies(bdd.without(noStd, test), context.condition)
    ? []
    : cfgAttributes(crate, context.condition, root.start?.context.condition ?? ALWAYS, [context]);
  return body && cfgs && insertFirst(body, [...cfgs, 'extern crate alloc;']);
}

/** The names of `use std::{fmt, io};` share its first segment. */
function leavesThrough({ context, node, leaf }: Import): Import[] {
  const [{ position }] = leaf.path.segments;
  return context.scope.crate.imports.filter(
    each => each.node === node && each.leaf.path.segments[0]?.position === position,
  );
}

function homeOf(path: Path): SmallerCrate | undefined {
  const { module, rest } = splitAtItem(path);
  return module && rest.length > 0 ? smallerCrateWith(module, nameOf(rest[0].code)) : undefined;
}

/** A module may move if all that the file takes from it may: `fmt::Display` can, and `fmt::format` needs `alloc`. */
function homeOfImport({ leaf, node, visibility, context }: Import): SmallerCrate | undefined {
  const { module, rest } = splitAtItem(leaf.path);
  if (!module || rest.length > 0) return homeOf(leaf.path);
  if (!leaf.binding || visibility !== context.scope.module) return undefined;
  const { tokens } = context.source.file;
  const taken = tokens
    .indicesOf(leaf.binding.code)
    .filter(at => tokens.code(at + 1) === T.pathSeparator && tokens.code(at - 1) !== T.pathSeparator)
    .map(at => tokens.name(at + 2));
  const homes = taken.map(name => (stdMacros(module).has(name) ? 'core' : smallerCrateWith(module, name)));
  const home = homes.includes('alloc') ? 'alloc' : 'core';
  const isAlike = node.shape.kind === 'use' && homes.length > 0 && homes.every(each => each === home);
  return isAlike && stdModule(module.path.replace('std', home)) ? home : undefined;
}

/** The last module on a path that starts with `std`, and the segments after it. */
function splitAtItem({ segments }: Path): { module: StdModule | undefined; rest: Path['segments'] } {
  let module = identText(segments[0]) === 'std' ? stdModule('std') : undefined;
  let at = 1;
  for (; module && at < segments.length; at++) {
    const next = stdMember(module, nameOf(segments[at].code), Namespace.Type);
    if (next?.type !== 'std-module') break;
    module = next;
  }
  return { module, rest: segments.slice(at) };
}
