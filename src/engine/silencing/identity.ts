import { relativePath } from '../../base/relative-path.js';
import { lineOf } from '../../base/source-file.js';
import type { Finding } from '../finding.js';

/** A generated file may be one huge line. */
const MAX_CODE_LENGTH = 200;

/** What stays the same about a finding when lines move, are indented anew, or the message is reworded. It is stored, so it must not change. */
export interface Identity {
  readonly file: string;
  readonly rule: string;
  /** The finding's line, with its white space collapsed. */
  readonly code: string;
}

export function identityOf({ rule, span }: Finding, directory: string): Identity {
  const code = span.file.lineText(lineOf(span)).trim().replace(/\s+/g, ' ').slice(0, MAX_CODE_LENGTH);
  return { file: relativePath(directory, span.file.path), rule, code };
}

export function keyOf({ file, rule, code }: Identity): string {
  return JSON.stringify([file, rule, code]);
}
