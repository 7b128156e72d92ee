/** The library. Invariant: it writes no file and prints nothing, and all that it exports is a promise. */
export { lint } from './library/lint.js';
export { InputError } from './syntax/input-error.js';
export type { LintOptions, LintReport, Options } from './library/types.js';
export type { FileResult, Message } from './report/result-types.js';
