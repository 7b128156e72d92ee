/** Runs the `// cargo:`, `// caller:` and `// doc:` lines of a case. A verdict is kept, by toolchain and file content. */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { cached, digestOf } from '../../scripts/corpus/cache.js';
import { CORPUS_DIRECTORY } from '../../scripts/corpus/crates.js';
import { resultOf, runCargo, type CheckResult } from '../../scripts/corpus/run-cargo.js';
import type { Crate } from './crate.js';

const SUBCOMMANDS = { cargo: ['check'], caller: ['check'], doc: ['doc', '--no-deps'] };

export interface Build extends CheckResult {
  readonly kind: keyof typeof SUBCOMMANDS;
  /** As the header has it. */
  readonly line: string;
  readonly shouldPass: boolean;
}

let toolchain: string | undefined;

/** Builds the files as they are now. */
export function buildCase(crate: Crate): Build[] {
  const root = dirname(crate.directory);
  toolchain ??= runCargo(root, ['--version', '--verbose']).stdout;
  const files = contentOf(root);
  return (['cargo', 'caller', 'doc'] as const).flatMap(kind =>
    crate.header(kind).map(value => {
      const [verdict, ...flags] = value.split(/\s+/);
      if (verdict !== 'passes' && verdict !== 'fails') throw new Error(`\`${kind}: ${value}\` gives no verdict`);
      const directory = kind === 'caller' ? join(root, 'caller') : crate.directory;
      const result = cached(['claims', digestOf([toolchain, files, kind, flags])], () =>
        build(crate, directory, [...SUBCOMMANDS[kind], ...flags]),
      );
      return { ...result, kind, line: `${kind}: ${value}`, shouldPass: verdict === 'passes' };
    }),
  );
}

/** Whether a manifest of the case asks for a published crate. */
export function needsRegistry({ files }: Pick<Crate, 'files'>): boolean {
  const tables = [...files].flatMap(([name, text]) => (name.endsWith('Cargo.toml') ? text.split(/^(?=\[)/m) : []));
  return tables.some(table => /^\[.*dependencies\]/.test(table) && /^[\w-]+ = (?!.*\b(path|workspace) =)/m.test(table));
}

function build(crate: Crate, directory: string, command: readonly string[]): CheckResult {
  // Published procedural macros take long to build, so those cases share a folder. Their own package is rebuilt.
  const isShared = needsRegistry(crate);
  const env = {
    RUSTC_BOOTSTRAP: '1',
    CARGO_INCREMENTAL: '0',
    CARGO_PROFILE_DEV_DEBUG: 'false',
    CARGO_TARGET_DIR: isShared ? join(CORPUS_DIRECTORY, 'claims-target') : join(dirname(crate.directory), 'target'),
  };
  if (isShared) {
    runCargo(directory, ['fetch'], env);
    runCargo(directory, ['clean', '--offline', '--package', 'demo'], env);
  }
  const [subcommand, ...flags] = command;
  const run = runCargo(directory, [subcommand, '--offline', '--message-format=json', ...flags], env);
  const result = resultOf(run, 0);
  // That is no verdict of rustc's, and may not last: a target that is not installed, a failed download.
  if (!result.passed && result.errors.length === 0) throw new Error(`cargo ${command.join(' ')}: ${run.stderr}`);
  return result;
}

function contentOf(root: string): [name: string, text: string][] {
  const filesIn = (directory: string): string[] =>
    readdirSync(directory, { withFileTypes: true }).flatMap(entry => {
      const path = join(directory, entry.name);
      if (path === join(root, 'target') || entry.name === 'Cargo.lock') return [];
      return entry.isDirectory() ? filesIn(path) : path;
    });
  return filesIn(root)
    .sort()
    .map(path => [relative(root, path), readFileSync(path, 'utf8')]);
}
