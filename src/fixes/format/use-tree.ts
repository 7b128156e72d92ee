/** What follows `use`, as text that can be read, sorted and laid out as rustfmt does it. */
import type { Edition } from '../../cargo/types.js';
import { widthOf, type Style } from './style.js';

/** `a::b as c`, `a::*` or `a::{..}`. A leading `::` is part of the first segment. */
export interface UseTree {
  readonly path: readonly string[];
  readonly alias?: string;
  readonly list?: readonly UseTree[];
}

const TOKEN = /\s*(::|[{},*]|(?:r#|\$)?\p{XID_Continue}+|\S)/gu;
const KEYWORDS = ['self', 'super', 'crate'];

/** `undefined` for text with a comment in it, or anything else that is no tree. */
export function parseUseTree(text: string): UseTree | undefined {
  const tokens = [...text.matchAll(TOKEN)].map(match => match[1]);
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;
  const tree = (): UseTree | undefined => {
    const path: string[] = [];
    let root = take('::') ? '::' : '';
    while (!take('{')) {
      if (!/\p{XID_Continue}|\*/u.test(tokens[at] ?? '')) return undefined;
      path.push(root + tokens[at++]);
      root = '';
      if (!take('::')) return take('as') ? { path, alias: tokens[at++] } : { path };
    }
    const list: UseTree[] = [];
    while (!take('}')) {
      const entry = tree();
      if (!entry || (!take(',') && tokens[at] !== '}')) return undefined;
      list.push(entry);
    }
    return { path: root ? [''] : path, list };
  };
  const whole = tree();
  return at === tokens.length ? whole : undefined;
}

/** The text between `use ` and `;`. `lead` is what stands before it on its line, such as `    pub use `. */
export function layOutUseTree(tree: UseTree, lead: string, style: Style): string {
  const indent = /^\s*/.exec(lead)?.[0] ?? '';
  return layOut(tree, indent, style.maxWidth - widthOf(lead, style) - ';'.length, style);
}

function layOut({ path, alias, list }: UseTree, indent: string, room: number, style: Style): string {
  if (!list) return path.join('::') + (alias === undefined ? '' : ` as ${alias}`);
  const prefix = path.map(segment => `${segment}::`).join('');
  const inner = indent + style.indent;
  const rowWidth = style.maxWidth - widthOf(inner, style) - ','.length;
  const entries = list.map(entry => layOut(entry, inner, rowWidth, style));
  const isNested = list.some(entry => entry.list);
  // rustfmt counts the braces twice.
  if (!isNested && widthOf(`${prefix}{{${entries.join(', ')}}}`, style) <= room)
    return `${prefix}{${entries.join(', ')}}`;
  const rows: string[] = [];
  for (const [index, entry] of entries.entries()) {
    const row = rows.at(-1);
    const standsAlone = isNested && [entry, entries[index - 1]].some(each => each?.includes('::'));
    // Until it has broken a row, rustfmt does not count the last comma.
    const comma = index === entries.length - 1 && rows.length === 1 ? '' : ',';
    if (row === undefined || standsAlone || widthOf(`${row} ${entry}${comma}`, style) > rowWidth)
      rows.push(`${entry},`);
    else rows[rows.length - 1] = `${row} ${entry},`;
  }
  return `${prefix}{\n${rows.map(row => `${inner}${row}\n`).join('')}${indent}}`;
}

/** rustfmt's order, in which a rename does not count. */
export function compareUseTrees(first: UseTree, second: UseTree, edition: Edition): number {
  const [left, right] = [first, second].map(({ path, list }) => [...path, ...(list ? [list] : [])]);
  return compareEach(left, right, (one, other) => {
    if (typeof one === 'string' && typeof other === 'string') return compareSegments(one, other, edition);
    if (typeof one === 'string' || typeof other === 'string') return typeof one === 'string' ? -1 : 1;
    return compareEach(one, other, (a, b) => compareUseTrees(a, b, edition));
  });
}

/** The order of `mod` and `extern crate` items. From edition 2024 on, `_` sorts first and numbers sort by value. */
export function compareNames(first: string, second: string, edition: Edition): number {
  const [left, right] = [first, second].map(name =>
    edition < 2024 ? name : name.replaceAll('_', ' ').replace(/\d+/g, digits => digits.padStart(20, '0')),
  );
  return left === right ? 0 : left < right ? -1 : 1;
}

/** How many segments two paths start with alike. */
export function sharedLength(first: readonly string[], second: readonly string[]): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length;
}

function compareEach<T>(first: readonly T[], second: readonly T[], compare: (one: T, other: T) => number): number {
  for (let at = 0; at < first.length && at < second.length; at++) {
    const order = compare(first[at], second[at]);
    if (order !== 0) return order;
  }
  return first.length - second.length;
}

/** `self`, `super`, `crate`, names, `*`. Before edition 2024 names go `snake_case`, `CamelCase`, `UPPER_CASE`. */
function compareSegments(first: string, second: string, edition: Edition): number {
  const kindOf = (segment: string): number =>
    KEYWORDS.includes(segment) ? KEYWORDS.indexOf(segment) - KEYWORDS.length : Number(segment === '*');
  const byKind = kindOf(first) - kindOf(second);
  if (edition >= 2024) return byKind || compareNames(first.replace(/^r#/, ''), second.replace(/^r#/, ''), edition);
  const caseOf = (name: string): number => (!/^\p{Lu}/u.test(name) ? 0 : /\p{Ll}/u.test(name) ? 1 : 2);
  return byKind || caseOf(first) - caseOf(second) || compareNames(first, second, edition);
}
