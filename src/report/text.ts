/** Small pieces of text that the formats share. */
import type { Severity } from '../engine/finding.js';
import { relativePath } from '../engine/paths.js';
import type { Span } from '../syntax/source-file.js';

/** Control characters but the tab, line separators, and the marks that reorder text. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line that neither a terminal nor a CI runner will act on. Everything that comes from the source passes here. */
export function printable(text: string): string {
  return (
    text
      .replace(UNPRINTABLE, character => escaped(character))
      // Runners look for `::command::` at the start of a line, and for `##[command]` anywhere in it.
      .replace(/^(\s*):(?=:)/, (_, indent: string) => indent + escaped(':'))
      .replace(/#(?=#(vso)?\[)/g, escaped('#'))
  );
}

function escaped(character: string): string {
  return `\\u{${character.charCodeAt(0).toString(16)}}`;
}

/** JSON with the same promise: what `JSON.stringify` leaves raw is escaped too. */
export function printableJson(value: unknown, indent?: number): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, null, indent).replace(
    /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]|#(?=#(?:vso)?\[)/g,
    escape,
  );
}

/** `path:line:column`, as editors follow it. */
export function placeOf({ file, start }: Span, cwd: string): string {
  const { line, column } = file.locate(start);
  return `${relativePath(cwd, file.path)}:${line}:${column}`;
}

export function levelOf(severity: Severity): 'error' | 'warning' {
  return severity === 'error' ? 'error' : 'warning';
}

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount} ${amount === 1 ? singular : plural}`;
}
