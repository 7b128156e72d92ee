/** What only a real process shows. It runs the built command. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../support/cases.js';
import { createCrate, manifest, temporaryDirectory } from '../support/crate.js';
import { lacks } from '../support/tools.js';

const CLI = join(ROOT, 'dist/cli.js');
const isWindows = process.platform === 'win32';

beforeAll(() => void execFileSync(process.execPath, [join(ROOT, 'scripts/build.js')]));

test('the command is the same without the bytecode of its build, and leaves its own folder alone', () => {
  const copy = temporaryDirectory();
  cpSync(join(ROOT, 'package.json'), join(copy, 'package.json'));
  cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true, filter: path => !path.endsWith('.bytecode') });
  const names = readdirSync(join(copy, 'dist'));
  expect(names).toHaveLength(readdirSync(join(ROOT, 'dist')).length - 1);
  for (const args of [['fixtures/demo/src/*.rs', '--format=sarif'], ['--help']]) {
    const [built, bare] = [CLI, join(copy, 'dist/cli.js')].map(cli =>
      spawnSync(process.execPath, [cli, ...args], { cwd: ROOT, encoding: 'utf8' }),
    );
    expect(built).toMatchObject({ stdout: expect.stringContaining('macroscope'), stderr: '' });
    expect(bare).toMatchObject({ status: built.status, stdout: built.stdout, stderr: '' });
  }
  expect(readdirSync(join(copy, 'dist'))).toEqual(names);
});

test('threads give the report of one thread, and leave results that hold until a file changes', () => {
  const { directory, env } = writeManyPackages();
  const run = (...args: string[]) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, '--format=json', '--stats', ...args], {
      cwd: directory,
      env,
      encoding: 'utf8',
    });
    return { report: [status, stdout, stderr.replace(/^time.*/m, '')], reused: /\((\d+) packages/.exec(stderr)?.[1] };
  };
  const alone = run('--no-cache', '--jobs=1');
  expect(alone.report[1]).toContain('undefined-macro');
  expect(run('--jobs=3')).toEqual(alone);
  expect(run()).toEqual({ ...alone, reused: '12' });
  for (const args of [['init'], ['add', '.']]) execFileSync('git', args, { cwd: directory, stdio: 'ignore' });
  appendFileSync(join(directory, 'p0/src/lib.rs'), '#[macro_export] macro_rules! absent { () => {} }');
  expect(run('--staged', '--no-cache', '--jobs=3')).toEqual(alone);
  const edited = run('--jobs=3');
  expect(edited.report).not.toEqual(alone.report);
  expect(edited).toEqual(run('--no-cache', '--jobs=1'));
});

/** Enough work that the workers are up before the first thread has done it all. */
function writeManyPackages() {
  const calls = `macro_rules! m { () => { let _ = 1; } }\nfn f() { ${'m!();'.repeat(4000)} p0::absent!(); }\n`;
  const packages = Array.from({ length: 12 }, (_, index) => {
    const dependencies = index === 0 ? '' : '[dependencies]\np0 = { path = "../p0" }\n';
    return `//- p${index}/Cargo.toml\n${manifest(`p${index}`)}${dependencies}//- p${index}/src/lib.rs\n${calls}`;
  });
  const { directory } = createCrate(`//- Cargo.toml\n[workspace]\nmembers = ["p*"]\n${packages.join('')}`);
  return { directory, env: { ...process.env, MACROSCOPE_CACHE_DIR: temporaryDirectory() } };
}

test('a closed pipe ends the run quietly, with its own exit code', async () => {
  const { directory } = createCrate(`fn f() {\n${'absent!();\n'.repeat(2000)}}`);
  const child = spawn(process.execPath, [CLI], { cwd: directory });
  let stderr = '';
  child.stderr.on('data', text => (stderr += text));
  child.stdout.once('data', () => child.stdout.destroy());
  expect([(await once(child, 'close'))[0], stderr]).toEqual([1, '']);
});

/** Dies at the given step of writing files: halfway through a write, or just before a rename. */
const DIE_AT_STEP = `
const fs = require('node:fs');
let steps = Number(process.env.STEP);
for (const name of ['writeSync', 'writeFileSync', 'renameSync']) {
  const real = fs[name];
  fs[name] = (target, content, ...rest) => {
    if (--steps > 0) return real(target, content, ...rest);
    if (name !== 'renameSync') real(target, content.slice(0, content.length >> 1));
    process.kill(process.pid, 'SIGKILL');
  };
}
require('node:module').syncBuiltinESMExports();
`;

test.skipIf(isWindows).each([
  ['--fix', ['check', '--fix']],
  ['migrate --write', ['migrate', '--to=path', '--write', '--allow-dirty']],
])('a kill at any step of %s leaves each file whole, old or new', (_name, args) => {
  const text = `
//- src/lib.rs
#[macro_use] mod macros;
pub fn f() { local!(); }
#[macro_export] macro_rules! a { () => { crate::f() } }
//- src/macros.rs
macro_rules! local { () => {} }
#[macro_export] macro_rules! b { () => { crate::f() } }
//- die.cjs
${DIE_AT_STEP}`;
  const names = ['src/lib.rs', 'src/macros.rs'];
  const runUntil = (step: number) => {
    const crate = createCrate(text);
    const env = { ...process.env, STEP: String(step) };
    const { signal } = spawnSync(process.execPath, ['--require', './die.cjs', CLI, ...args], {
      cwd: crate.directory,
      env,
    });
    return { signal, old: names.map(name => crate.files.get(name)), left: names.map(name => crate.read(name)) };
  };
  const { old, left: finished } = runUntil(Infinity);
  const states = new Set<string>();
  for (let step = 1, run = runUntil(step); run.signal === 'SIGKILL'; run = runUntil(++step)) {
    states.add(
      run.left
        .map((content, index) => (content === old[index] ? 'old' : content === finished[index] ? 'new' : 'torn'))
        .sort()
        .join(),
    );
  }
  expect([...states].filter(state => state !== 'new,new')).toEqual(['old,old', 'new,old']);
});

test.skipIf(isWindows)('a write that runs out of room leaves the file as it was, and nothing beside it', () => {
  const text = `pub fn f() {}\n#[macro_export] macro_rules! a { () => { crate::f() } }\n${'// padding\n'.repeat(1000)}`;
  const crate = createCrate(text);
  const args = ['-c', 'ulimit -f 4; exec "$@"', 'sh', process.execPath, CLI, '--fix'];
  const run = spawnSync('sh', args, { cwd: crate.directory, encoding: 'utf8' });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(/^error: cannot write .*lib\.rs: .*\n$/) });
  expect([crate.read('src/lib.rs'), readdirSync(crate.path('src'))]).toEqual([text, ['lib.rs']]);
});

test.skipIf(isWindows || lacks('cargo'))('`cargo macroscope` runs the command', () => {
  const bin = temporaryDirectory();
  symlinkSync(join(ROOT, 'dist/cargo-cli.js'), join(bin, 'cargo-macroscope'));
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
  const run = spawnSync('cargo', ['macroscope', '--format', 'short'], {
    cwd: createCrate('absent!();').directory,
    env,
    encoding: 'utf8',
  });
  expect(run).toMatchObject({ status: 1, stdout: expect.stringContaining('src/lib.rs:1:1: error[undefined-macro]') });
});
