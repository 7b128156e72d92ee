/**
 * `--verify`: has rustfmt, rustc and rustdoc judge a migration.
 *
 * Invariant: what failed or warned before the migration is not held against it, except a plain `cargo check`.
 */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { isWithin } from '../../cargo/paths.js';
import type { Package } from '../../cargo/types.js';
import type { FileChange } from '../../engine/fixing/apply-edits.js';
import { writeChanges, writeWhole } from '../../engine/fixing/write-files.js';
import type { Migration } from '../../migrate/index.js';
import { cargoArguments } from '../../resolve/faults/cargo-command.js';
import { spawn } from './spawn.js';

export interface Verification {
  /** With the files as rustfmt left them. */
  readonly migration: Migration;
  /** If there is one, every file is back as it was. */
  readonly failure?: { readonly command: string; readonly output: string };
}

/** One run of cargo in a package's folder. */
interface Check {
  readonly directory: string;
  readonly words: readonly string[];
  /** It must pass even if it did not before. */
  readonly isRequired?: boolean;
}

interface Result {
  readonly passed: boolean;
  /** The lint behind each of rustdoc's warnings, such as `rustdoc::broken_intra_doc_links`. */
  readonly docWarnings: readonly string[];
  readonly output: string;
}

const DOC = ['doc', '--no-deps', '--document-private-items'];

/** Writes the changes, and keeps them if no check is worse for them. `onCheck` hears of each command before it runs. */
export function writeVerified(
  planned: Migration,
  env: NodeJS.ProcessEnv,
  onCheck: (command: string) => void,
): Verification {
  const { packages } = planned;
  const lone = packages.find(({ manifestPath }) => manifestPath === undefined);
  if (lone) throw new InputError(`nothing was changed: --verify needs a Cargo.toml, and \`${lone.name}\` has none`);
  const { error } = spawn('cargo', ['--version'], packages[0].directory, env);
  if (error) throw new InputError(`nothing was changed: --verify cannot run cargo (${error.message})`);

  const migration = withRustfmt(planned, env);
  const { changes } = migration;
  const locks = packages.map(({ workspaceDirectory }) => join(workspaceDirectory, 'Cargo.lock'));
  const lockTexts = locks.map(path => (existsSync(path) ? readFileSync(path, 'utf8') : undefined));
  writeChanges(changes);
  const doubts = packages
    .flatMap(owner => checksOf(owner, migration))
    .map(check => (onCheck(commandOf(check)), { check, after: run(check, env) }))
    .filter(({ after }) => !after.passed || after.docWarnings.length > 0);
  if (doubts.length === 0) return { migration };

  writeChanges(changes.map(({ path, before, after }) => ({ path, before: after, after: before })));
  const notices = [...migration.notices];
  for (const { check, after } of doubts) {
    const before = check.isRequired ? undefined : run(check, env);
    if (before?.passed === false)
      notices.push(`\`${commandOf(check)}\` failed before the migration too, so it shows nothing`);
    if (before && (!before.passed || !isWorse(after, before))) continue;
    for (const [index, path] of locks.entries()) {
      const text = lockTexts[index];
      if (text === undefined) rmSync(path, { force: true });
      else writeWhole(path, text);
    }
    return { migration, failure: { command: commandOf(check), output: after.output } };
  }
  writeChanges(changes);
  return { migration: { ...migration, notices } };
}

function checksOf(owner: Package, { builds }: Migration): Check[] {
  const { directory, features, targets } = owner;
  const hasDocs = targets.some(({ kind }) => kind === 'lib' || kind === 'bin');
  const docs = !hasDocs ? [] : features.size === 0 ? [DOC] : [DOC, [...DOC, '--all-features']];
  // In the package's own folder, cargo finds its manifest and its config by itself.
  const concerned = (builds.get(owner) ?? []).map(build =>
    cargoArguments({ ...build, manifestPath: undefined, configFiles: [] }),
  );
  return [
    { directory, words: ['check'], isRequired: true },
    ...[['check', '--all-targets'], ...concerned, ...docs].map(words => ({ directory, words })),
  ];
}

function isWorse(after: Result, before: Result): boolean {
  const count = ({ docWarnings }: Result, lint: string): number => docWarnings.filter(each => each === lint).length;
  return !after.passed || after.docWarnings.some(lint => count(after, lint) > count(before, lint));
}

function commandOf({ words }: Check): string {
  return ['cargo', ...words].join(' ');
}

function run({ directory, words }: Check, env: NodeJS.ProcessEnv): Result {
  const { status, error, stdout, stderr } = spawn(
    'cargo',
    [...words, '--quiet', '--color=never', '--message-format=json'],
    directory,
    env,
  );
  const messages = (stdout ?? '')
    .split('\n')
    .filter(line => line.startsWith('{"reason":"compiler-message"'))
    .map(
      line =>
        (JSON.parse(line) as { message: { level: string; rendered: string; code: { code: string } | null } }).message,
    );
  const ofDocs = messages.filter(({ code }) => code?.code.startsWith('rustdoc::'));
  const shown = status === 0 ? ofDocs : messages.filter(({ level }) => level === 'error');
  return {
    passed: status === 0,
    docWarnings: ofDocs.flatMap(({ code }) => code?.code ?? []),
    output: error?.message ?? shown.map(({ rendered }) => rendered).join('') + stderr,
  };
}

/** Formats each changed file that rustfmt accepted as it was, so that nothing else in it moves. */
function withRustfmt(migration: Migration, env: NodeJS.ProcessEnv): Migration {
  if (spawn('rustfmt', ['--version'], migration.packages[0].directory, env).status !== 0)
    return { ...migration, notices: [...migration.notices, 'rustfmt cannot be run, so the formatting is not checked'] };
  const format = (change: FileChange): FileChange => {
    const owner = migration.packages
      .filter(({ directory }) => isWithin(change.path, directory))
      .sort((first, second) => second.directory.length - first.directory.length)
      .at(0);
    const formatted = (text: string): string | undefined => {
      const { status, stdout } = spawn('rustfmt', [`--edition=${owner?.edition}`], dirname(change.path), env, text);
      return status === 0 && stdout !== '' ? stdout : undefined;
    };
    const after = owner && change.path.endsWith('.rs') ? formatted(change.after) : undefined;
    return after === undefined || after === change.after || formatted(change.before) !== change.before
      ? change
      : { ...change, after };
  };
  return { ...migration, changes: migration.changes.map(format), tooWide: [] };
}
