/** Runs the built command, as a user would. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { PROJECT_DIRECTORY } from './crates.js';
import type { Place } from './run-cargo.js';

export interface Reported extends Place {
  readonly column: number;
  readonly rule: string;
  readonly isError: boolean;
  readonly message: string;
  readonly cause: string;
}

export interface Call extends Place {
  readonly name: string;
  readonly status: 'resolved' | 'unresolved' | 'unknown';
}

interface FileResult {
  filePath: string;
  messages: { ruleId: string; severity: number; message: string; line: number; column: number; cause: string }[];
}

/** The rules whose errors claim that rustc rejects the crate. */
export const SCOPE_RULES = new Set([
  'syntax-error',
  'unresolved-module',
  'legacy-syntax',
  'invalid-macro-use',
  'duplicate-macro',
  'cfg-gated-macro',
  'use-before-definition',
  'macro-not-in-scope',
  'undefined-macro',
  'private-macro',
  'ambiguous-macro',
  'expanded-export-by-path',
]);

const COMMAND = join(PROJECT_DIRECTORY, 'dist', 'cli.js');
const TIME_LIMIT_MILLISECONDS = 120_000;

/** The findings for the package in `directory`, with paths relative to it. */
export function lint(directory: string, flags: readonly string[] = []): Reported[] {
  return (runLinter(directory, ['check', ...flags]) as FileResult[]).flatMap(({ filePath, messages }) =>
    messages.map(({ ruleId, severity, message, line, column, cause }) => ({
      file: relative(directory, resolve(directory, filePath)),
      line,
      column,
      rule: ruleId,
      isError: severity === 2,
      message,
      cause,
    })),
  );
}

export function scopeErrors(directory: string): Reported[] {
  return lint(directory).filter(({ rule, isError }) => isError && SCOPE_RULES.has(rule));
}

export function callsIn(directory: string): Call[] {
  return (runLinter(directory, ['tree']) as { calls: Call[] }).calls;
}

/** The flags of the `cargo check` command that a message names. */
export function flagsInMessage({ message }: Reported): string[] | undefined {
  const flags = /`cargo check([^`]*)`/.exec(message)?.[1];
  if (flags === undefined) return undefined;
  return [...flags.matchAll(/'([^']*)'|"([^"]*)"|\S+/g)].map(word => word[1] ?? word[2] ?? word[0]);
}

export function describe({ file, line, rule, message }: Reported): string {
  return `${file}:${line} ${rule}: ${message}`;
}

function runLinter(directory: string, commandArguments: readonly string[]): unknown {
  if (!existsSync(COMMAND)) throw new Error('dist/cli.js is missing. Run `npm run build` first.');
  const run = spawnSync(process.execPath, [COMMAND, ...commandArguments, 'Cargo.toml', '--format=json'], {
    cwd: directory,
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: TIME_LIMIT_MILLISECONDS,
  });
  if (run.status === 0 || run.status === 1) return JSON.parse(run.stdout);
  throw new Error(`macroscope ${commandArguments[0]} failed: ${run.error?.message ?? run.stderr.trim()}`);
}
