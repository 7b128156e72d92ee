/** Deals with an `extern crate` that has lost its `#[macro_use]`. From edition 2018 on, rustc can warn of it. */
import { join } from 'node:path';
import { groupBy } from '../../base/groups.js';
import type { Span } from '../../base/source-file.js';
import { MANIFEST_NAME } from '../../cargo/paths.js';
import { NEVER } from '../../cfg/bdd.js';
import { addAttributes } from '../../fixes/edits/attributes.js';
import { insertAt, remove, withComments } from '../../fixes/edits/layout.js';
import { allowsLint } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import { stdModule } from '../../resolve/externs/std.js';
import type { ExternCrate } from '../../resolve/types.js';
import { writtenItem } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import { pathText, identText, type Ident } from '../../syntax/paths.js';
import { nameOf, type TokenCode, type Position } from '../../syntax/tokens.js';
import { applyProvable } from '../proof/changes.js';
import type { Snapshot } from '../proof/snapshot.js';
import { mayWrite } from '../rust-version.js';

/** `original` is the package before its attributes were removed. */
export function removeExternCrates(original: Snapshot, snapshot: Snapshot): Snapshot {
  const references = groupBy(original.references, ({ crate }) => crate);
  const changes = snapshot.analysis.crates.flatMap((crate, index) => {
    const served = new Set(
      (references.get(original.analysis.crates[index]) ?? [])
        .flatMap(({ bindings }) => bindings)
        .flatMap(({ step }) =>
          step.type === 'macro-use' && step.subject.type === 'extern-crate' ? [step.subject.ident.code] : [],
        ),
    );
    const hadAttribute = namesWithAttribute(original.analysis.crates[index]);
    const items = crate.externCrates.filter(item => hadAttribute.has(item.ident.code));
    const warns = items.length > 0 && warnsOfExternCrates(crate);
    const needless = items.filter(item => isNeedless(item, warns));
    // A crate that nothing names may be there to be linked.
    const isLinkedAnyway = (item: ExternCrate): boolean =>
      served.has(item.ident.code) || (warns && (isProcedural(item) || pathStarts(item).length > 0));
    const spans = needless.filter(isLinkedAnyway).flatMap(item => writtenItem(item)?.span ?? []);
    const unnamed =
      warns && mayWrite(crate.owner, 'unnamed-crate')
        ? needless.filter(item => !isLinkedAnyway(item) && writtenItem(item))
        : [];
    const idle = warns ? items.filter(isIdleSysrootCrate) : [];
    return [
      ...idle
        .flatMap(item => writtenItem(item) ?? [])
        .map(item => ({ edits: [addAttributes(item, ['#[allow(unused_extern_crates)]'])] })),
      ...joinNeighbours(spans).map(span => ({ edits: [remove(span)] })),
      ...unnamed
        .map(({ ident }) => crate.spanOf(ident))
        .map(({ file, end }) => ({ edits: [insertAt(file, end, ' as _')] })),
    ];
  });
  return applyProvable(snapshot, changes).snapshot;
}

function namesWithAttribute({ macroUses }: Crate): Set<TokenCode> {
  return new Set(macroUses.flatMap(({ subject }) => (subject.type === 'extern-crate' ? [subject.ident.code] : [])));
}

function isProcedural({ context, ident }: ExternCrate): boolean {
  return context.scope.crate.externs
    .named(nameOf(ident.code))
    .every(({ entity }) => entity.type === 'scope' && entity.crate.isProcedural);
}

/** Where the name that it binds is followed by `::`. */
function pathStarts({ context, ident }: ExternCrate): Position[] {
  return [...context.scope.crate.files.keys()].flatMap(({ tokens }) =>
    tokens
      .indicesOf(ident.code)
      .filter(index => tokens.code(index + 1) === T.pathSeparator)
      .map(index => tokens.position(index)),
  );
}

/** An `extern crate std;` that some build has no use for: only tests import from it, or a dependency stands in. */
function isIdleSysrootCrate(item: ExternCrate): boolean {
  const { node, context, ident } = item;
  if (!isSysrootCrate(ident) || node.attributes.some(({ path }) => pathText(path) === 'macro_use')) return false;
  if (allowsLint(context, 'unused_extern_crates', 'rust_2018_idioms')) return false;
  const { bdd, externs, imports } = context.scope.crate;
  if (bdd.and(externs.standInFor(identText(ident)), context.condition) !== NEVER) return true;

  const naming = imports.filter(({ leaf }) => leaf.path.segments.at(0)?.code === ident.code);
  const inImports = new Set(naming.map(({ leaf }) => leaf.path.segments[0].position));
  const isNamedElsewhere = pathStarts(item).some(position => !inImports.has(position));
  return !isNamedElsewhere && !bdd.implies(context.condition, bdd.any(naming.map(each => each.context.condition)));
}

function isSysrootCrate({ code }: Ident): boolean {
  return stdModule(nameText(nameOf(code))) !== undefined;
}

function isNeedless(item: ExternCrate, warns: boolean): boolean {
  const { crateName, ident, node, context, visibility } = item;
  const { crate } = context.scope;
  const isDependency = crate.externs.named(nameOf(ident.code)).length > 0 && !isSysrootCrate(ident);
  const isPlain = node.attributes.every(({ path }) => ['cfg', 'allow'].includes(pathText(path)));
  const span = writtenItem(item)?.span;
  const isCommented =
    span !== undefined && (withComments(span).start !== span.start || withComments(span).end !== span.end);
  return (
    crate.target.edition > 2015 &&
    crateName.code === ident.code &&
    visibility !== undefined &&
    isDependency &&
    isPlain &&
    (!isCommented || warns) &&
    !isNamedAsItem(crate, item)
  );
}

/** By an attribute of the crate root, or a `[lints]` table of the package or its workspace. */
function warnsOfExternCrates({ owner, root, session }: Crate): boolean {
  const { fileSystem } = session.sources;
  const manifests = [owner.directory, owner.workspaceDirectory]
    .map(directory => join(directory, MANIFEST_NAME))
    .filter(path => fileSystem.kind(path) === 'file')
    .map(path => fileSystem.read(path).toString());
  return [root.start?.context.source.file.file.text ?? '', ...manifests].some(text =>
    /\b(rust.2018.idioms|unused.extern.crates)\b/.test(text),
  );
}

/** `crate::log::info!` needs the item, where `log::info!` does not. */
function isNamedAsItem(crate: Crate, { ident }: ExternCrate): boolean {
  const starts = [T.crate, T.self, T.super];
  const inImport = crate.imports.some(({ leaf: { path } }) =>
    path.segments.some(({ code }, at) => at > 0 && code === ident.code && starts.includes(path.segments[at - 1].code)),
  );
  return (
    inImport ||
    [...crate.files.keys()].some(({ tokens }) =>
      tokens
        .indicesOf(ident.code)
        .some(index => tokens.code(index - 1) === T.pathSeparator && starts.includes(tokens.code(index - 2))),
    )
  );
}

/** Items with only white space between them go as one, so that no stray blank line stays. */
function joinNeighbours(spans: readonly Span[]): Span[] {
  const joined: Span[] = [];
  for (const span of spans) {
    const last = joined.at(-1);
    const follows =
      last?.file === span.file && last.end <= span.start && span.file.text.slice(last.end, span.start).trim() === '';
    if (follows) joined[joined.length - 1] = { ...last, end: span.end };
    else joined.push(span);
  }
  return joined;
}
