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
import { pathText, wordText, type Word } from '../../syntax/paths.js';
import { nameOf, type Code, type Position } from '../../syntax/tokens.js';
import { applyProvable } from '../proof/changes.js';
import type { Snapshot } from '../proof/snapshot.js';

/** `original` is the package before its attributes were removed. */
export function removeExternCrates(original: Snapshot, snapshot: Snapshot): Snapshot {
  const references = groupBy(original.references, ({ crate }) => crate);
  const changes = snapshot.analysis.crates.flatMap((crate, index) => {
    const served = new Set(
      (references.get(original.analysis.crates[index]) ?? [])
        .flatMap(({ bindings }) => bindings)
        .flatMap(({ step }) =>
          step.type === 'macro-use' && step.subject.type === 'extern-crate' ? [step.subject.word.code] : [],
        ),
    );
    const hadAttribute = namesWithAttribute(original.analysis.crates[index]);
    const items = crate.externCrates.filter(item => hadAttribute.has(item.word.code));
    const warns = items.length > 0 && warnsOfExternCrates(crate);
    const needless = items.filter(item => isNeedless(item, warns));
    // A crate that nothing names may be there to be linked.
    const isLinkedAnyway = (item: ExternCrate): boolean =>
      served.has(item.word.code) || (warns && (isProcedural(item) || pathStarts(item).length > 0));
    const spans = needless.filter(isLinkedAnyway).flatMap(item => writtenItem(item)?.span ?? []);
    const unnamed = warns ? needless.filter(item => !isLinkedAnyway(item) && writtenItem(item)) : [];
    const idle = warns ? items.filter(isIdleSysrootCrate) : [];
    return [
      ...idle
        .flatMap(item => writtenItem(item) ?? [])
        .map(item => ({ edits: [addAttributes(item, ['#[allow(unused_extern_crates)]'])] })),
      ...joinNeighbours(spans).map(span => ({ edits: [remove(span)] })),
      ...unnamed
        .map(({ word }) => crate.spanOf(word))
        .map(({ file, end }) => ({ edits: [insertAt(file, end, ' as _')] })),
    ];
  });
  return applyProvable(snapshot, changes).snapshot;
}

function namesWithAttribute({ macroUses }: Crate): Set<Code> {
  return new Set(macroUses.flatMap(({ subject }) => (subject.type === 'extern-crate' ? [subject.word.code] : [])));
}

function isProcedural({ place, word }: ExternCrate): boolean {
  return place.scope.crate.externs
    .named(nameOf(word.code))
    .every(({ target }) => target.type === 'scope' && target.crate.isProcedural);
}

/** Where the name that it binds is followed by `::`. */
function pathStarts({ place, word }: ExternCrate): Position[] {
  return [...place.scope.crate.files.keys()].flatMap(({ tokens }) =>
    tokens
      .indicesOf(word.code)
      .filter(index => tokens.code(index + 1) === T.pathSeparator)
      .map(index => tokens.position(index)),
  );
}

/** An `extern crate std;` that some build has no use for: only tests import from it, or a dependency stands in. */
function isIdleSysrootCrate(item: ExternCrate): boolean {
  const { node, place, word } = item;
  if (!isSysrootCrate(word) || node.attributes.some(({ path }) => pathText(path) === 'macro_use')) return false;
  if (allowsLint(place, 'unused_extern_crates', 'rust_2018_idioms')) return false;
  const { bdd, externs, imports } = place.scope.crate;
  if (bdd.and(externs.standInFor(wordText(word)), place.condition) !== NEVER) return true;

  const naming = imports.filter(({ leaf }) => leaf.path.segments.at(0)?.code === word.code);
  const inImports = new Set(naming.map(({ leaf }) => leaf.path.segments[0].position));
  const isNamedElsewhere = pathStarts(item).some(position => !inImports.has(position));
  return !isNamedElsewhere && !bdd.implies(place.condition, bdd.any(naming.map(each => each.place.condition)));
}

function isSysrootCrate({ code }: Word): boolean {
  return stdModule(nameText(nameOf(code))) !== undefined;
}

function isNeedless(item: ExternCrate, warns: boolean): boolean {
  const { crateName, word, node, place, visibility } = item;
  const { crate } = place.scope;
  const isDependency = crate.externs.named(nameOf(word.code)).length > 0 && !isSysrootCrate(word);
  const isPlain = node.attributes.every(({ path }) => ['cfg', 'allow'].includes(pathText(path)));
  const span = writtenItem(item)?.span;
  const isCommented =
    span !== undefined && (withComments(span).start !== span.start || withComments(span).end !== span.end);
  return (
    crate.target.edition > 2015 &&
    crateName.code === word.code &&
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
  return [root.start?.place.source.file.file.text ?? '', ...manifests].some(text =>
    /\b(rust.2018.idioms|unused.extern.crates)\b/.test(text),
  );
}

/** `crate::log::info!` needs the item, where `log::info!` does not. */
function isNamedAsItem(crate: Crate, { word }: ExternCrate): boolean {
  const starts = [T.crate, T.self, T.super];
  const inImport = crate.imports.some(({ leaf: { path } }) =>
    path.segments.some(({ code }, at) => at > 0 && code === word.code && starts.includes(path.segments[at - 1].code)),
  );
  return (
    inImport ||
    [...crate.files.keys()].some(({ tokens }) =>
      tokens
        .indicesOf(word.code)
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
