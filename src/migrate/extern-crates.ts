/** Removes an `extern crate` that was there only for its `#[macro_use]`. From edition 2018 on, rustc can warn of it. */
import type { Crate } from '../resolve/crate.js';
import type { ExternCrate } from '../resolve/model.js';
import { remove, withComments } from '../rewrite/layout.js';
import { writtenItem } from '../rewrite/written.js';
import { T } from '../syntax/codes.js';
import { nameText } from '../syntax/names.js';
import { pathText } from '../syntax/paths.js';
import type { Span } from '../syntax/source-file.js';
import { nameOf } from '../syntax/tokens.js';
import { applyProvable } from './changes.js';
import { groupBy } from './group-by.js';
import type { Snapshot } from './snapshot.js';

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
    // A crate whose macros nothing calls may be there to be linked.
    const spans = crate.externCrates
      .filter(item => served.has(item.word.code) && isNeedless(item))
      .flatMap(item => writtenItem(item)?.span ?? []);
    return joinNeighbours(spans).map(span => ({ edits: [remove(span)] }));
  });
  return applyProvable(snapshot, changes).snapshot;
}

function isNeedless(item: ExternCrate): boolean {
  const { crateName, word, node, place, visibility } = item;
  const { crate } = place.scope;
  const isDependency =
    crate.externs.named(nameOf(word.code)).length > 0 &&
    !['alloc', 'core', 'std'].includes(nameText(nameOf(word.code)));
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
    (!isCommented || warnsOfExternCrates(crate)) &&
    !isNamedAsItem(crate, item)
  );
}

function warnsOfExternCrates({ root }: Crate): boolean {
  return /\b(rust_2018_idioms|unused_extern_crates)\b/.test(root.start?.place.source.file.file.text ?? '');
}

/** `crate::log::info!` needs the item, where `log::info!` does not. */
function isNamedAsItem(crate: Crate, { word }: ExternCrate): boolean {
  const starts = [T.crate, T.self, T.super];
  const inImport = crate.imports.some(({ leaf: { path } }) =>
    path.segments.some(({ code }, at) => at > 0 && code === word.code && starts.includes(path.segments[at - 1].code)),
  );
  return (
    inImport ||
    [...crate.files.keys()].some(({ tokens }) => {
      for (let index = 2; index < tokens.length; index++) {
        const isQualified = tokens.code(index) === word.code && tokens.code(index - 1) === T.pathSeparator;
        if (isQualified && starts.includes(tokens.code(index - 2))) return true;
      }
      return false;
    })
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
