/** Installs the working tree as its users would, outside the checkout, and hands it to the programs that consume it. */
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from '../support/cases.js';
import { createCrate, type Crate } from '../support/crate.js';
import { codeBlocks, readPage } from '../support/pages.js';
import { lacks } from '../support/tools.js';

const PRE_COMMIT = 'pre-commit>=4.6,<5';
const GOOD = 'pub fn f() {}\n#[macro_export]\nmacro_rules! m { () => { $crate::f() } }\n';
const BAD = GOOD.replace('$crate', 'crate');

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'macroscope-install-')));
const repository = join(scratch, 'repository');
const gitUrl = `git+${pathToFileURL(repository).href}`;
const recipes = readPage('docs/integrations.md');
let tarball: string;

/** Without what `npm run` adds, which would point a nested npm at this checkout. */
const cleanEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache))|NODE_ENV$)/.test(name)),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter(folder => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
  ...{ GIT_AUTHOR_NAME: 'test', GIT_AUTHOR_EMAIL: 'test@example.invalid' },
  ...{ GIT_COMMITTER_NAME: 'test', GIT_COMMITTER_EMAIL: 'test@example.invalid' },
  ...{ npm_config_prefer_offline: 'true', npm_config_audit: 'false', PRE_COMMIT_HOME: join(scratch, 'pre-commit') },
};

function attempt(cwd: string, [program, ...args]: string[], env = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env: { ...cleanEnv, ...env },
    encoding: 'utf8',
  });
  if (error) throw error;
  return { status, stdout, output: stdout + stderr };
}

function run(cwd: string, command: string[], env = {}): string {
  const { status, stdout, output } = attempt(cwd, command, env);
  expect(status, output).toBe(0);
  return stdout;
}

function commit(directory: string, env = {}) {
  run(directory, ['git', 'add', '--all']);
  return attempt(directory, ['git', 'commit', '--message', 'Change'], env);
}

const REPORTED = { status: 1, output: expect.stringContaining('missing-dollar-crate') };
const withPath = (folder: string) => ({ PATH: folder + delimiter + cleanEnv.PATH });
const recipe = (language: string, word: string) => codeBlocks(recipes, language).find(block => block.includes(word))!;

function projectWith(...packages: string[]): Crate {
  const crate = createCrate(BAD);
  crate.write('package.json', '{ "private": true, "type": "module" }');
  crate.write('.gitignore', 'node_modules\n');
  run(crate.directory, ['git', 'init']);
  run(crate.directory, ['npm', 'install', '--save-dev', ...packages]);
  return crate;
}

function expectHookToGuard(crate: Crate, env = {}) {
  crate.write('src/lib.rs', BAD);
  expect(commit(crate.directory, env)).toMatchObject(REPORTED);
  crate.write('src/lib.rs', GOOD);
  expect(commit(crate.directory, env)).toMatchObject({ status: 0 });
}

beforeAll(() => {
  const tracked = run(ROOT, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const name of tracked.filter(name => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, name), join(repository, name));
  run(repository, ['git', 'init']);
  expect(commit(repository).status).toBe(0);
  // Older pre-commit takes all that `npm pack` prints for the name of the file.
  tarball = join(scratch, run(ROOT, ['npm', 'pack', '--pack-destination', scratch]).trim());
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test.each(['tarball', 'git URL'])('a local install from a %s lints a crate, and pulls in nothing else', kind => {
  const { directory, path } = projectWith(kind === 'tarball' ? tarball : gitUrl);
  expect(readdirSync(path('node_modules')).filter(name => !name.startsWith('.'))).toEqual(['macroscope']);
  const program = path('node_modules/.bin/macroscope');
  expect(attempt(directory, [program])).toMatchObject(REPORTED);
  expect(run(directory, [program, 'explain', 'missing-dollar-crate'])).toContain('## Why');
  expect(run(directory, [program, '--help'])).toContain('Examples:');
});

test.each(['tarball', 'git URL'])('a global install from a %s lints a crate', kind => {
  const prefix = mkdtempSync(join(scratch, 'global-'));
  run(scratch, [
    'npm',
    'install',
    '--global',
    '--prefix',
    prefix,
    ...(kind === 'tarball' ? [tarball] : ['--install-links', gitUrl]),
  ]);
  for (const command of [['macroscope'], ['cargo-macroscope', 'macroscope']]) {
    expect(attempt(createCrate(BAD).directory, command, withPath(join(prefix, 'bin')))).toMatchObject(REPORTED);
  }
});

test.skipIf(lacks('python3'))(
  'pre-commit installs the hooks, which block a bad commit, pass a good one, and fix',
  () => {
    run(scratch, ['python3', '-m', 'venv', 'python']);
    run(scratch, [join(scratch, 'python/bin/pip'), 'install', PRE_COMMIT]);
    const crate = createCrate(BAD);
    const revision = run(repository, ['git', 'rev-parse', 'HEAD']).trim();
    const config = recipe('yaml', 'repos:').replace('REPOSITORY', repository).replace('COMMIT', revision);
    crate.write('.pre-commit-config.yaml', config);
    run(crate.directory, ['git', 'init']);
    run(crate.directory, [join(scratch, 'python/bin/pre-commit'), 'install']);
    expectHookToGuard(crate);

    crate.write('.pre-commit-config.yaml', config.replace('id: macroscope', 'id: macroscope-fix'));
    crate.write('src/lib.rs', BAD);
    expect(commit(crate.directory).output).toContain('files were modified by this hook');
    expect(crate.read('src/lib.rs')).toBe(GOOD);
  },
);

test.each(['git', 'husky', 'lefthook'])(
  'the recipe for a %s hook blocks a bad commit and passes a good one',
  manager => {
    const crate = projectWith(tarball, ...(manager === 'git' ? [] : [manager]));
    const env = withPath(crate.path('node_modules/.bin'));
    const script = recipe('sh', '#!/bin/sh');
    if (manager === 'git') {
      mkdirSync(crate.path('.git/hooks'), { recursive: true });
      writeFileSync(crate.path('.git/hooks/pre-commit'), script, { mode: 0o755 });
    } else if (manager === 'husky') {
      crate.write('.husky/pre-commit', script);
      run(crate.directory, ['husky'], env);
    } else {
      crate.write('lefthook.yml', recipe('yaml', 'lefthook.yml'));
      run(crate.directory, ['lefthook', 'install'], env);
    }
    expectHookToGuard(crate, env);
  },
);

test.each(['9.15.0', '10'])('ESLint %s reports and fixes a .rs file with the documented config', version => {
  const crate = projectWith(tarball, `eslint@${version}`);
  crate.write('eslint.config.mjs', recipe('js', 'macroscope/eslint'));
  expect(attempt(crate.directory, [crate.path('node_modules/.bin/eslint')])).toMatchObject(REPORTED);
  run(crate.directory, [crate.path('node_modules/.bin/eslint'), '--fix']);
  expect(crate.read('src/lib.rs')).toBe(GOOD);
});

test("the library's examples type-check and run in a consumer", () => {
  const crate = projectWith(tarball, 'eslint@10');
  crate.write('src/lib.rs', `${BAD}pub fn g() { dbg!(1); }\n`);
  const examples = codeBlocks(readPage('docs/library.md'), 'ts');
  const names = examples.map(example => /^\/\/ (\S+\.ts)\n/.exec(example)![1]);
  for (const [index, name] of names.entries()) crate.write(name, examples[index]);
  run(crate.directory, [
    process.execPath,
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    ...names,
  ]);
  const printed = names.map(name => run(crate.directory, [process.execPath, name.replace(/ts$/, 'js')])).join('');
  expect(printed).toContain('missing-dollar-crate');
  expect(printed).toContain('Remove this `dbg!`');
  const eslint = attempt(crate.directory, [crate.path('node_modules/.bin/eslint'), 'src']);
  expect(eslint.output).toContain('local/no-dbg');
});

test("the action's steps build a fresh checkout and annotate a finding", () => {
  const actionPath = join(scratch, 'action');
  run(scratch, ['git', 'clone', repository, actionPath]);
  const { inputs, runs } = parse(readPage('action.yml'));
  const crate = createCrate(BAD);
  const values: Record<string, string> = {
    'github.action_path': actionPath,
    'inputs.args': '--max-warnings 0 src/*.rs',
  };
  const evaluate = (text: string) =>
    text.replace(/\$\{\{ (\S+) \}\}/g, (_, name) => values[name] ?? inputs[name.replace('inputs.', '')].default);
  const results = runs.steps.map((step: { run: string; env?: Record<string, string>; 'working-directory': string }) => {
    const env = Object.fromEntries(Object.entries(step.env ?? {}).map(([name, value]) => [name, evaluate(value)]));
    const folder = evaluate(step['working-directory']);
    return attempt(folder === '.' ? crate.directory : folder, ['bash', '-e', '-c', step.run], {
      ...env,
      GITHUB_ACTION_PATH: actionPath,
    });
  });
  expect(results).toMatchObject([
    { status: 0 },
    { status: 1, stdout: expect.stringMatching(/^::error file=src\/lib\.rs,line=3,/) },
  ]);
});
