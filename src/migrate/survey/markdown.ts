/** The links in a file's documentation that rustdoc would look up as a path, such as [`kib!`] or [sizes](kib!). */
import { T } from '../../syntax/codes.js';
import type { LexedFile } from '../../syntax/sources.js';
import { Kind, nameOf, type Range } from '../../syntax/tokens.js';

/** Offsets are into the text that was read. */
export interface MarkdownLink {
  /** Of its first `[`. */
  readonly start: number;
  /** What a new target replaces. It is empty, or a second pair of brackets, for a link that has no target of its own. */
  readonly target: Range;
  readonly hasTarget: boolean;
  /** A leading `::` makes the first one empty. */
  readonly segments: readonly string[];
  /** What `kib!`, `derive@Size` or `macro@kib` says; `undefined` for a link that may mean any item. */
  readonly disambiguator: '!' | 'derive' | 'macro' | undefined;
}

/** One item's documentation. */
export interface DocBlock {
  /** The index of its first token. */
  readonly index: number;
  readonly isInner: boolean;
  /** Their offsets are into the file. */
  readonly links: readonly MarkdownLink[];
  /** The paths of `#[doc = include_str!("..")]`. */
  readonly includes: readonly string[];
}

const PATH =
  /^(?:(derive|macro)@)?((?:::)?(?:[\p{XID_Continue}#]+::)*[\p{XID_Continue}#]+?)(!(?:\(\)|\[\]|\{\})?)?(?:(?<!r)#[\w.-]+)?$/u;
const CODE_OR_LINK =
  /\\.|(`+)[^]*?(?<!`)\1(?!`)|!?\[((?:[^[\]`]|`[^`]*`)+)\](?:\(\s*<?([^\s()<>]*(?:\(\))?)[^()]*\)|\[([^[\]]*)\])?/dg;
const DEFINITION = /^[ \t]*\[([^[\]]+)\]:\s*<?([^\s<>]+).*/dgm;

/** Only the blocks that may link to something. */
export function docBlocksIn({ file: { text }, tokens, base }: LexedFile): DocBlock[] {
  const blocks: DocBlock[] = [];
  const offset = (index: number): number => tokens.position(index) - base;
  let pieces: Range[] = [];
  let includes: string[] = [];
  let first: Pick<DocBlock, 'index' | 'isInner'> | undefined;
  const finish = (): void => {
    const links = pieces.some(({ start, end }) => text.slice(start, end).includes('[')) ? linksAmong(text, pieces) : [];
    if (first && links.length + includes.length > 0) blocks.push({ ...first, links, includes });
    [first, pieces, includes] = [undefined, [], []];
  };
  for (let index = 0; index < tokens.length; index++) {
    const kind = tokens.kind(index);
    const isComment = kind === Kind.OuterDoc || kind === Kind.InnerDoc;
    const isInner = isComment ? kind === Kind.InnerDoc : tokens.code(index + 1) === T.bang;
    const bracket = index + (isInner ? 2 : 1);
    const isAttribute = tokens.code(index) === T.pound && tokens.code(bracket) === T.openBracket;
    if (first && (!(isComment || isAttribute) || isInner !== first.isInner)) finish();
    if (!isComment && !isAttribute) continue;
    first ??= { index, isInner };
    if (isComment) {
      pieces.push({ start: offset(index) + '///'.length, end: offset(index) + nameOf(tokens.code(index)) });
      continue;
    }
    let isDoc = false;
    for (const end = tokens.next(bracket) - 1; index < end; index++) {
      isDoc ||= tokens.code(index) === T.doc && tokens.code(index + 1) === T.equals;
      const literal = isDoc && tokens.kind(index) === Kind.Literal ? tokens.text(index) : '';
      const [start, stop] = [literal.indexOf('"') + 1, literal.lastIndexOf('"')];
      if (start === 0) continue;
      if (tokens.isIdentifier(index - 3) && tokens.text(index - 3) === 'include_str')
        includes.push(literal.slice(start, stop));
      else pieces.push({ start: offset(index) + start, end: offset(index) + stop });
    }
  }
  finish();
  return blocks;
}

/** Reads the pieces as lines of one text, with all else blanked so that offsets stay. */
function linksAmong(text: string, pieces: readonly Range[]): MarkdownLink[] {
  const from = pieces[0].start;
  let markdown = '';
  for (const { start, end } of pieces) {
    if (start > from) markdown = `${markdown.padEnd(start - from - 1)}\n`;
    markdown += text.slice(start, end).replace(/(?<=\n[ \t]*)\*(?= |$)/gm, ' ');
  }
  return linksIn(markdown).map(link => ({
    ...link,
    start: from + link.start,
    target: { start: from + link.target.start, end: from + link.target.end },
  }));
}

export function linksIn(markdown: string): MarkdownLink[] {
  const links: MarkdownLink[] = [];
  const add = (start: number, path: string, [from, to]: readonly number[], hasTarget: boolean): void => {
    const [, prefix, segments, bang] = PATH.exec(path.replaceAll('`', '').trim()) ?? [];
    const disambiguator = (prefix as 'derive' | 'macro' | undefined) ?? (bang ? '!' : undefined);
    if (segments)
      links.push({ start, target: { start: from, end: to }, hasTarget, segments: segments.split('::'), disambiguator });
  };
  const defined = new Set<string>();
  const prose = withoutCodeBlocks(markdown);
  for (const { 0: whole, 1: label, 2: target, index, indices } of prose.matchAll(DEFINITION)) {
    defined.add(label.toLowerCase());
    add(index + whole.indexOf('['), target, indices?.[2] ?? [], true);
  }
  for (const match of prose.replace(DEFINITION, blank).matchAll(CODE_OR_LINK)) {
    const { 0: whole, 2: label, 3: target, 4: reference, index, indices } = match;
    if (label === undefined || whole.startsWith('!')) continue;
    if (target !== undefined) add(index, target, indices?.[3] ?? [], true);
    else if (!defined.has((reference || label).toLowerCase()))
      add(index, reference || label, [index + `[${label}]`.length, index + whole.length], false);
  }
  return links;
}

/** Blanks the fenced blocks, and the indented ones that are no part of a list. */
function withoutCodeBlocks(markdown: string): string {
  const lines = markdown.split('\n');
  const margin = lines.reduce((least, line) => Math.min(least, line.trim() ? line.search(/\S/) : Infinity), Infinity);
  let fence: string | undefined;
  let mayBeCode = true;
  let isInList = false;
  return lines
    .map(line => {
      const marker = /^[\s>]*(`{3,}(?!.*`)|~{3,})/.exec(line)?.[1];
      const depth = line.search(/\S/) - margin;
      const isCode = fence !== undefined || marker !== undefined || (mayBeCode && !isInList && depth >= 4);
      fence = fence === undefined ? marker : marker?.startsWith(fence) ? undefined : fence;
      if (!isCode && depth >= 0)
        isInList = /^\s*([-*+]|\d+[.)])\s/.test(line) || (isInList && (depth > 0 || !mayBeCode));
      mayBeCode = isCode || line.trim() === '';
      return isCode ? blank(line) : line;
    })
    .join('\n');
}

function blank(text: string): string {
  return text.replace(/[^\n]/g, ' ');
}
