/** The public shape of results. Fields may be added; none may change or go. */

/** Lines and columns start at 1, and columns count UTF-16 code units. The end is exclusive. */
export interface Range {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** Offsets count UTF-16 code units, after any byte-order mark. */
export interface TextFix {
  range: [start: number, end: number];
  text: string;
}

export interface Message extends Range {
  ruleId: string;
  /** 1 is a warning, 2 an error. */
  severity: 1 | 2;
  message: string;
  messageId: string;
  /** The same for all the findings that one edit would mend. */
  cause: string;
  /** A safe fix within this file. */
  fix?: TextFix;
  /** The other fixes within this file. */
  suggestions?: { desc: string; fix: TextFix }[];
  related: (Range & { filePath: string; message: string })[];
  /** What `--fix` would do (with `--unsafe-fixes`, if unsafe), in whichever files. */
  repair?: { title: string; safety: 'safe' | 'unsafe'; edits: (TextFix & { filePath: string })[] };
}

export interface FileResult {
  /** Absolute. */
  filePath: string;
  messages: Message[];
  /** Always empty; ESLint's formatters expect it. */
  suppressedMessages: Message[];
  errorCount: number;
  /** Always 0: a file that does not lex is a `syntax-error` finding. */
  fatalErrorCount: number;
  warningCount: number;
  fixableErrorCount: number;
  fixableWarningCount: number;
}
