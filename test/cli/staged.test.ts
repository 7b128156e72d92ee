import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createCrate, manifest, type Crate } from '../support/crate.js';
import { lacks } from '../support/tools.js';

const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: '', GIT_CONFIG_NOSYSTEM: '1' };

function git({ directory: cwd }: Crate, args: string[], more = {}): void {
  execFileSync('git', args, { cwd, env: { ...env, ...more }, stdio: 'pipe' });
}

/** With all its files added. */
function repository(text: string): Crate {
  const crate = createCrate(text);
  git(crate, ['init', '--quiet']);
  git(crate, ['add', '.']);
  return crate;
}

async function staged(cwd: string, more = {}): Promise<string[]> {
  const { stdout, stderr } = await runCli(cwd, ['--staged', '--format=short'], { env: { ...env, ...more } });
  expect(stderr).toBe('');
  return [...stdout.matchAll(/^(.+:\d+):\d+: \w+\[([\w-]+)\]/gm)].map(match => match.slice(1).join(' '));
}

describe.skipIf(lacks('git'))('--staged', () => {
  test('reads what was added, whatever has happened to it since', async () => {
    const crate = repository('//- src/lib.rs\nmod a; mod b;\n//- src/a/mod.rs\nabsent!();\n//- src/b.rs\n');
    rmSync(crate.path('src/a'), { recursive: true });
    crate.write('src/b.rs', 'absent!();');
    expect(await staged(crate.directory)).toEqual(['src/a/mod.rs:1 undefined-macro']);
  });

  test('a module that was never added is missing, and an ignored one is read', async () => {
    const lib = 'mod new;\nmod later;\n#[macro_use] #[path = "out/made.rs"] mod made;\nm!();';
    const crate = repository(`//- src/lib.rs\n${lib}\n//- .gitignore\nmade.rs\n`);
    for (const name of ['src/new.rs', 'src/later.rs', 'src/out/notes.txt']) crate.write(name, '');
    crate.write('src/out/made.rs', 'macro_rules! m { () => {} }');
    git(crate, ['add', '--intent-to-add', 'src/later.rs']);
    expect(await staged(crate.directory)).toEqual(['src/lib.rs:1 unresolved-module', 'src/lib.rs:2 unresolved-module']);
  });

  test('an untracked crate, target or configuration is not there, and a deleted member still is', async () => {
    const member = (name: string, lib: string) =>
      `//- crates/${name}/Cargo.toml\n${manifest(name)}//- crates/${name}/src/lib.rs\n${lib}\n`;
    const crate = repository(
      `//- Cargo.toml\n[workspace]\nmembers = ["crates/*"]\n${member('a', '')}${member('b', 'absent!();')}`,
    );
    rmSync(crate.path('crates/b'), { recursive: true });
    crate.write('crates/scratch/Cargo.toml', '[package');
    crate.write('crates/a/examples/scratch.rs', 'absent!();');
    crate.write('macroscope.toml', 'rules = { undefined-macro = "off" }');
    expect(await staged(crate.directory)).toEqual(['crates/b/src/lib.rs:1 undefined-macro']);
    expect(await staged(crate.path('crates/a'))).toEqual([]);
  });

  test('follows the index that a hook is given', async () => {
    const crate = repository('');
    const index = { GIT_INDEX_FILE: crate.path('.git/other-index') };
    crate.write('src/lib.rs', 'absent!();');
    git(crate, ['add', '.'], index);
    expect(await staged(crate.directory)).toEqual([]);
    expect(await staged(crate.directory, index)).toEqual(['src/lib.rs:1 undefined-macro']);
  });

  test('--fix loses no unstaged work', async () => {
    const text = 'pub fn f() {}\n#[macro_export] macro_rules! m { () => { crate::f() } }\n';
    const crate = repository(text);
    crate.write('src/lib.rs', `${text}// more\n`);
    const { status, stderr } = await runCli(crate.directory, ['--staged', '--fix'], { env });
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('did not fix src/lib.rs') });
    expect(crate.read('src/lib.rs')).toBe(`${text}// more\n`);
  });

  test('needs a repository', async () => {
    const { status, stderr } = await runCli(createCrate('').directory, ['--staged'], { env });
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('needs a git repository') });
  });
});
