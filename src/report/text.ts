/** Small pieces of text that the formats share. */
import { relativePath } from '../base/relative-path.js';
import type { Span } from '../base/source-file.js';
import type { Severity } from '../engine/finding.js';

/** Control characters but the tab, line separators, and the marks that reorder text. */
// eslint-disable-next-line no-control-regex -- `\p{Cc}` would load Unicode's tables on every run
const UNPRINTABLE = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** The first character of a runner's command: `##[name]` anywhere, or `::name` starting a line. `::core::mem` is none. */
const COMMAND = /#(?=#(?:vso)?\[)|:(?<=^\s*:)(?=:(?:\w+-|(?:debug|notice|warning|error|group|endgroup|echo)\b))/gi;

/** One line that neither a terminal nor a CI runner will act on. Everything that comes from the source passes here. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escaped).replace(COMMAND, escaped);
}

function escaped(character: string): string {
  return `\\u{${character.charCodeAt(0).toString(16)}}`;
}

/** JSON with the same promise: what `JSON.stringify` leaves raw is escaped too. */
export function printableJson(value: unknown, indent?: number): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const text = JSON.stringify(value, null, indent);
  return text
    .replace(UNPRINTABLE, character => (character === '\n' ? character : escape(character)))
    .replace(COMMAND, escape);
}

/** `path:line:column`, as editors follow it. */
export function placeOf({ file, start }: Span, cwd: string): string {
  const { line, column } = file.locate(start);
  const path = relativePath(cwd, file.path);
  // The way to a file in cargo's folder may climb to the top of the file system.
  return `${path.startsWith('../../') && file.path.length < path.length ? file.path : path}:${line}:${column}`;
}

export function levelOf(severity: Severity): 'error' | 'warning' {
  return severity === 'error' ? 'error' : 'warning';
}

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount} ${amount === 1 ? singular : plural}`;
}
