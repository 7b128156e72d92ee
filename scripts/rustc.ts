/** Asks the installed rustc, for the generated tables. Unstable features are allowed. */
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { scratchDirectory } from './corpus/crates.js';

export interface ProbeError {
  readonly code: string | undefined;
  readonly message: string;
}

interface CompilerMessage {
  level: string;
  message: string;
  code: { code: string } | null;
  spans: { line_start: number; is_primary: boolean }[];
}

const env = { ...process.env, RUSTC_BOOTSTRAP: '1' };

export function rustcPrint(what: string, ...flags: string[]): string {
  const run = spawnSync('rustc', ['--print', what, ...flags], { env, encoding: 'utf8', maxBuffer: Infinity });
  if (run.status !== 0) throw new Error(`rustc --print ${what} failed: ${run.error?.message ?? run.stderr}`);
  return run.stdout.trim();
}

export function generatedHeader(command: string): string {
  const version = spawnSync('rustc', ['--version'], { encoding: 'utf8' }).stdout.split(' ')[1];
  return `// Generated from rustc ${version} by \`npm run ${command}\`. Do not edit.\n`;
}

/** Compiles `preamble` and then `lines` as one library, and gives the errors on each of `lines`. */
export function probe(preamble: string, lines: readonly string[]): ProbeError[][] {
  const directory = scratchDirectory();
  const flags = ['--edition=2021', '--crate-type=lib', '--emit=metadata', '--error-format=json', '-Awarnings'];
  const input = [preamble, ...lines].join('\n');
  const options = { env, input, encoding: 'utf8', maxBuffer: Infinity } as const;
  const run = spawnSync('rustc', [...flags, '-o', join(directory, 'probe'), '-'], options);
  rmSync(directory, { recursive: true });
  if (run.status !== 0 && run.status !== 1) throw new Error(`rustc crashed: ${run.stderr.slice(-2000)}`);
  const firstLine = preamble.split('\n').length + 1;
  const errors = lines.map((): ProbeError[] => []);
  for (const text of run.stderr.split('\n').filter(text => text.startsWith('{'))) {
    const { level, message, code, spans } = JSON.parse(text) as CompilerMessage;
    const index = (spans.find(span => span.is_primary)?.line_start ?? 0) - firstLine;
    if (level === 'error' && index >= 0) errors.at(index)?.push({ code: code?.code, message });
  }
  return errors;
}
