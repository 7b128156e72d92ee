/** Runs cargo, and reads the compiler's messages. Every build shares one target folder, so a dependency is built once. */
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse } from 'smol-toml';
import { digestOf } from './cache.js';
import { CORPUS_DIRECTORY } from './crates.js';

export interface Place {
  /** As rustc spells it: relative to the workspace for its own files. */
  readonly file: string;
  readonly line: number;
}

export interface Diagnostic {
  /** `E0432`, or the name of a lint. */
  readonly code: string | undefined;
  readonly message: string;
  /** Where it is reported, then each call of the macro backtrace. */
  readonly places: readonly Place[];
  /** The other places that it labels. */
  readonly relatedPlaces: readonly Place[];
}

export interface CheckResult {
  readonly passed: boolean;
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  /** Cargo's own words, which explain a failure that has no compiler error. */
  readonly stderr: string;
  readonly seconds: number;
}

interface CompilerSpan {
  file_name: string;
  line_start: number;
  is_primary: boolean;
  expansion: { span: CompilerSpan } | null;
}

interface CompilerMessage {
  level: string;
  message: string;
  code: { code: string } | null;
  spans: CompilerSpan[];
}

export const CARGO_HOME = process.env.CARGO_HOME ?? join(homedir(), '.cargo');

/** `cargo check --offline FLAGS` in a directory. */
export function cargoCheck(directory: string, flags: readonly string[] = [], env: NodeJS.ProcessEnv = {}): CheckResult {
  return compile('check', directory, flags, env);
}

/** `cargo doc --offline --no-deps FLAGS` in a directory. */
export function cargoDoc(directory: string, flags: readonly string[] = []): CheckResult {
  return compile('doc', directory, ['--no-deps', ...flags], {});
}

function compile(command: string, directory: string, flags: readonly string[], env: NodeJS.ProcessEnv): CheckResult {
  const start = performance.now();
  const run = runCargo(
    directory,
    [command, '--offline', '--message-format=json', ...ownArtifacts(directory), ...flags],
    {
      CARGO_TARGET_DIR: process.env.CARGO_TARGET_DIR ?? join(CORPUS_DIRECTORY, 'target'),
      CARGO_PROFILE_DEV_DEBUG: 'false',
      CARGO_INCREMENTAL: '0',
      ...env,
    },
  );
  return resultOf(run, (performance.now() - start) / 1000);
}

/** Reads a run of cargo with `--message-format=json`. */
export function resultOf(run: SpawnSyncReturns<string>, seconds: number): CheckResult {
  const messages = run.stdout
    .split('\n')
    .filter(line => line.startsWith('{"reason":"compiler-message"'))
    .map(line => (JSON.parse(line) as { message: CompilerMessage }).message);
  return {
    passed: run.status === 0,
    errors: diagnosticsOf(messages, 'error'),
    warnings: diagnosticsOf(messages, 'warning'),
    stderr: run.stderr,
    seconds,
  };
}

export function runCargo(
  directory: string,
  cargoArguments: readonly string[],
  env: NodeJS.ProcessEnv = {},
): SpawnSyncReturns<string> {
  const run = spawnSync('cargo', cargoArguments, {
    cwd: directory,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  // An interrupted build must not be recorded as a verdict.
  if (run.status === null) throw new Error(`Cannot run cargo in ${directory}: ${run.error?.message ?? run.signal}`);
  return run;
}

/** Whether this host has the standard library of the `--target` among the flags, if there is one. */
export function isTargetInstalled(flags: readonly string[]): boolean {
  // `# on TRIPLE` ends a command for another host.
  if (flags.includes('#')) return false;
  const triple = /--target[= ](\S+)/.exec(flags.join(' '))?.[1];
  if (triple === undefined) return true;
  const run = spawnSync('rustc', ['--print', 'target-libdir', '--target', triple], { encoding: 'utf8' });
  return existsSync(run.stdout.trim());
}

/** Whether any of the errors, from a build in `directory`, is on that line or has it in its macro backtrace. */
export function failsOnLine(errors: readonly Diagnostic[], directory: string, { file, line }: Place): boolean {
  const path = resolve(directory, file);
  return errors.some(error =>
    error.places.some(place => place.line === line && resolve(directory, place.file) === path),
  );
}

/**
 * Cargo names a package's artifacts without regard to its directory, and judges freshness by time, so one copy of a
 * crate could pass on the strength of another's build. A profile setting that `check` ignores tells them apart.
 */
function ownArtifacts(directory: string): string[] {
  const manifest = parse(readFileSync(join(directory, 'Cargo.toml'), 'utf8')) as {
    package?: { name: string; version?: unknown };
  };
  if (!manifest.package) return [];
  const { name, version } = manifest.package;
  const specification = typeof version === 'string' ? `${name}@${version}` : name;
  const mark = 1 + parseInt(digestOf(resolve(directory)).slice(0, 6), 16);
  return ['--config', `profile.dev.package."${specification}".codegen-units=${mark}`];
}

/** Without repeats: a library and its unit tests report the same fault. */
function diagnosticsOf(messages: readonly CompilerMessage[], level: string): Diagnostic[] {
  const diagnostics = messages
    .filter(message => message.level === level && message.spans.length > 0)
    .map(({ code, message, spans }) => ({
      code: code?.code,
      message,
      places: spans.filter(span => span.is_primary).flatMap(backtraceOf),
      relatedPlaces: spans.filter(span => !span.is_primary).flatMap(backtraceOf),
    }));
  return [...new Map(diagnostics.map(diagnostic => [JSON.stringify(diagnostic), diagnostic])).values()];
}

function backtraceOf(span: CompilerSpan): Place[] {
  return [{ file: span.file_name, line: span.line_start }, ...(span.expansion ? backtraceOf(span.expansion.span) : [])];
}
