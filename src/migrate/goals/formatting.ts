/**
 * The last step of every goal: does to the changed items what rustfmt would, in files that kept to it before.
 *
 * Invariant: only white space changes, and the order of neighbouring items that rustfmt sorts.
 */
import { diffLines } from 'diff';
import type { Edit } from '../../base/edit.js';
import { distinct, groupBy } from '../../base/groups.js';
import { relativePath } from '../../base/relative-path.js';
import { textOf, type Span } from '../../base/source-file.js';
import { mergeEdits } from '../../engine/fixing/apply-edits.js';
import { indentAt, insertAt, lineStart, startsLine, withComments } from '../../fixes/edits/layout.js';
import { editsBetween } from '../../fixes/edits/text-edits.js';
import { isLaidOut, layOutIn, useItemsOf } from '../../fixes/edits/use-items.js';
import { layOutAttribute } from '../../fixes/format/attribute.js';
import { styleOf, widthOf, type Style } from '../../fixes/format/style.js';
import { compareNames, compareUseTrees } from '../../fixes/format/use-tree.js';
import { bodyOf, spanIn, type Body } from '../../resolve/written.js';
import { NO_MATCH } from '../../syntax/grammar/type-grammar.js';
import type { ItemNode } from '../../syntax/outline.js';
import { pathText } from '../../syntax/paths.js';
import { troublesOf } from '../proof/proof.js';
import type { Snapshot } from '../proof/snapshot.js';

/** Items of one kind on neighbouring lines, as they are and as rustfmt sorts them. */
interface Run {
  readonly kind: string;
  readonly spans: readonly Span[];
  readonly sorted: readonly Span[];
}

/** `tooWide` names the lines that it cannot wrap, each as `path:line` in the workspace. */
export function formatChanges(start: Snapshot, snapshot: Snapshot): { snapshot: Snapshot; tooWide: string[] } {
  if (snapshot === start) return { snapshot, tooWide: [] };
  const { fileSystem, package: owner } = start.subject;
  const old = bodiesByPath(start);
  const layout: Edit[] = [];
  const sorting: Edit[] = [];
  const styles = new Map<string, Style>();
  for (const [path, bodies] of bodiesByPath(snapshot)) {
    const before = old.get(path);
    if (!before || before[0].file.file.text === bodies[0].file.file.text) continue;
    const style = styleOf(fileSystem, path, owner.edition);
    styles.set(path, style);
    const edits = bodies.flatMap(body => layoutEdits(body, before, style));
    const unsortedIn = (some: readonly Body[]): Run[] => some.flatMap(body => runsIn(body, style)).filter(isUnsorted);
    const careless = new Set(unsortedIn(before).map(({ kind }) => kind));
    const runs = unsortedIn(bodies).filter(({ kind }) => !careless.has(kind));
    const moves = runs.flatMap(run => sortEdits(run, edits, before));
    layout.push(...edits);
    sorting.push(...moves, ...edits.filter(edit => !moves.some(({ span }) => isInside(edit, span))));
  }
  let formatted = sorting.length === 0 ? snapshot : snapshot.revise(sorting);
  // The place of a `mod a;` still matters if its file has a `#![macro_use]`.
  const hasInnerUse = snapshot.analysis.crates.some(crate => crate.macroUses.some(use => use.attribute.isInner));
  if (hasInnerUse && formatted !== snapshot && troublesOf(snapshot, formatted).length > 0)
    formatted = snapshot.revise(layout);
  const tooWide = [...styles].flatMap(([path, style]) =>
    linesMadeTooWide(old.get(path)?.[0].file.file.text ?? '', formatted.texts.get(path) ?? '', style).map(
      line => `${relativePath(owner.workspaceDirectory, path)}:${line}`,
    ),
  );
  return { snapshot: formatted, tooWide };
}

function bodiesByPath({ analysis }: Snapshot): Map<string, Body[]> {
  const bodies = new Set(analysis.crates.flatMap(crate => crate.modules).flatMap(module => bodyOf(module) ?? []));
  return groupBy(bodies, ({ file }) => file.file.path);
}

/** For the imports and the `cfg`s that the file did not have `before`. */
function layoutEdits(body: Body, before: readonly Body[], style: Style): Edit[] {
  const oldImports = before.flatMap(useItemsOf);
  const known = new Set([...oldImports.map(({ span }) => span), ...before.flatMap(cfgsIn)].map(textOf));
  const wasLaidOut = oldImports.every(item => item.hasComments || isLaidOut(item, style));
  const imports = useItemsOf(body)
    .filter(item => wasLaidOut && !item.hasComments && !known.has(textOf(item.span)))
    .flatMap(item => editsBetween(item.span, layOutIn(item, item.tree, style)));
  const attributes = cfgsIn(body)
    .filter(span => !known.has(textOf(span)))
    .flatMap(span => editsBetween(span, layOutAttribute(textOf(span), indentAt(span.file, span.start), style)));
  return [...imports, ...attributes];
}

/** The `#[cfg]`s and `#[cfg_attr]`s of the body's items that start a line. */
function cfgsIn(body: Body): Span[] {
  const written = body.nodes.flatMap(({ attributes }) => attributes).map(attribute => attribute.written);
  return distinct(written, ({ start }) => start)
    .map(range => spanIn(body, range))
    .filter(span => textOf(span).startsWith('#[cfg') && startsLine(span.file, span.start));
}

/** rustfmt leaves a `#[macro_use] mod b;` where it is, so without the attribute it may be out of order. */
function runsIn(body: Body, style: Style): Run[] {
  const { file } = body.file;
  const trees = new Map(useItemsOf(body).map(({ node, tree }) => [node, tree]));
  const isSorted = (node: ItemNode): boolean => {
    const { kind, body: contents } = node.shape;
    if (node.attributes.some(({ path }) => ['macro_use', 'rustfmt::skip'].includes(pathText(path)))) return false;
    if (kind === 'module') return style.sortsModules && contents === NO_MATCH;
    return style.sortsImports && (kind === 'extern-crate' || trees.has(node));
  };
  const compare = (first: ItemNode, second: ItemNode): number => {
    const [one, other] = [trees.get(first), trees.get(second)];
    if (one && other) return compareUseTrees(one, other, style.edition);
    return compareNames(first.tokens.text(first.shape.head), second.tokens.text(second.shape.head), style.edition);
  };
  const spanOf = (node: ItemNode): Span => ({ ...spanIn(body, node), end: withComments(spanIn(body, node)).end });
  const runs: ItemNode[][] = [];
  for (const node of body.nodes) {
    if (node.type !== 'item' || !isSorted(node) || !startsLine(file, spanOf(node).start)) continue;
    const last = runs.at(-1)?.at(-1);
    const isNext =
      last?.shape.kind === node.shape.kind &&
      /^[ \t\r]*\n[ \t]*$/.test(file.text.slice(spanOf(last).end, spanOf(node).start));
    if (isNext) runs[runs.length - 1].push(node);
    else runs.push([node]);
  }
  return runs.map(run => ({
    kind: run[0].shape.kind,
    spans: run.map(spanOf),
    sorted: run.toSorted(compare).map(spanOf),
  }));
}

function isUnsorted({ spans, sorted }: Run): boolean {
  return spans.some(({ start }, at) => start !== sorted[at].start);
}

/** An item takes its `layout` edits along. */
function sortEdits({ kind, spans, sorted }: Run, layout: readonly Edit[], before: readonly Body[]): Edit[] {
  const [first] = spans;
  const { file } = first;
  // A comment above the run is about its first item, or about those that had the attribute. A blank line keeps it so.
  const split = spans.findIndex((span, at) => at > 0 && !hadMacroUse(span, before));
  if (
    withComments(first).start < first.start &&
    split > 0 &&
    sorted.findIndex(({ start }) => start >= spans[split].start) < split
  ) {
    const part = (some: readonly Span[]): Edit[] =>
      sortEdits(
        { kind, spans: some, sorted: sorted.filter(({ start }) => some.some(span => span.start === start)) },
        layout,
        before,
      );
    return [
      ...part(spans.slice(0, split)),
      insertAt(file, lineStart(file, spans[split].start), '\n'),
      ...part(spans.slice(split)),
    ];
  }
  return spans.flatMap((span, at) => {
    const { start, end } = sorted[at];
    const inside = layout.filter(edit => isInside(edit, sorted[at]));
    const { text } = mergeEdits([insertAt(file, start, ''), ...inside, insertAt(file, end, '')]);
    return start === span.start ? [] : { span, text };
  });
}

function hadMacroUse(item: Span, before: readonly Body[]): boolean {
  return before
    .flatMap(({ nodes }) => nodes.filter(node => node.type === 'item'))
    .filter(({ attributes }) => attributes.some(({ path }) => pathText(path) === 'macro_use'))
    .some(({ tokens, shape }) => textOf(item).includes(` ${tokens.text(shape.head)};`));
}

function isInside({ span }: Edit, { start, end }: Span): boolean {
  return start <= span.start && span.end <= end;
}

/** The numbers of the changed lines of code that fitted before. */
function linesMadeTooWide(before: string, after: string, style: Style): number[] {
  const isTooWide = (line: string): boolean =>
    !/^\s*\/\//.test(line) && widthOf(line.trimEnd(), style) > style.maxWidth;
  const numbers: number[] = [];
  let number = 1;
  let replaced: string[] = [];
  for (const { added, removed, value, count = 0 } of diffLines(before, after)) {
    const lines = value.split('\n', count);
    for (const [at, line] of added ? lines.entries() : [])
      if (at < replaced.length && isTooWide(line) && !isTooWide(replaced[at])) numbers.push(number + at);
    replaced = removed ? lines : [];
    if (!removed) number += count;
  }
  return numbers;
}
