// V8 compiles a function when it is first called, so the build runs the command on varied input before it saves the bytecode.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const FIXTURES = join(import.meta.dirname, '..', 'fixtures');
/** One case in so many. More would slow the build and the start-up, and reach little more of the code that real crates do. */
const STRIDE = 9;
const MANIFEST = '[package]\nname = "demo"\nversion = "0.1.0"\nedition = "2021"\n';

export async function exercise(main, build) {
  const scratch = mkdtempSync(join(tmpdir(), 'macroscope-'));
  const silence = { write() {} };
  const env = { MACROSCOPE_CACHE_DIR: join(scratch, 'cache') };
  const check = (cwd, ...args) => main(args, { cwd, env, stdout: silence, stderr: silence, build });
  try {
    for (const format of ['pretty', 'short', 'json']) await check(join(FIXTURES, 'demo'), '--format', format);
    const cases = readdirSync(join(FIXTURES, 'cases'), { recursive: true })
      .filter(path => path.endsWith('.case'))
      .sort();
    // Every real crate takes the name rules down many paths, and each of their cases only down a few.
    const chosen = cases.filter((path, index) => index % STRIDE === 0 || dirname(path) === 'names');
    for (const [index, path] of chosen.entries()) {
      const directory = join(scratch, String(index), 'demo');
      unpack(join(FIXTURES, 'cases', path), directory);
      await check(directory, '--no-cache');
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function unpack(path, directory) {
  const sections = readFileSync(path, 'utf8').split(/^\/\/- (\S+)\n/m);
  const files = ['Cargo.toml', MANIFEST, ...sections.slice(1)];
  for (let index = 0; index < files.length; index += 2) {
    mkdirSync(dirname(join(directory, files[index])), { recursive: true });
    writeFileSync(join(directory, files[index]), files[index + 1]);
  }
}
