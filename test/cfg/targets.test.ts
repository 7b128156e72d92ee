/** What `--target` takes besides one listed triple. */
import { expect, test } from 'vitest';
import { commandsIn, gated } from '../support/commands.js';
import { dependency, M, withManifest } from '../support/findings.js';

test('each of several targets is checked', async () => {
  const [linux, windows] = ['--target=x86_64-unknown-linux-gnu', '--target=x86_64-pc-windows-gnu'];
  expect(await commandsIn(gated('unix'), [windows, linux])).toEqual(['--target x86_64-pc-windows-gnu']);
  expect(await commandsIn(gated('unix'), [linux, windows])).toEqual(['--target x86_64-pc-windows-gnu']);
});

test('host-tuple is this machine', async () => {
  const [own, other] = process.platform === 'win32' ? ['windows', 'unix'] : ['unix', 'windows'];
  expect(await commandsIn(gated(own), ['--target=host-tuple'])).toEqual([]);
  expect(await commandsIn(gated(other), ['--target=host-tuple'])).toHaveLength(1);
});

test.each([
  ['x86_64-unknown-linux-gnumsan', 'all(unix, target_os = "linux", target_arch = "x86_64", target_env = "gnu")', false],
  ['x86_64-unknown-linux-gnumsan', 'windows', true],
  ['x86_64-unknown-linux-gnumsan', 'target_arch = "arm"', true],
  ['x86_64-unknown-newos', 'all(target_os = "newos", unix)', false],
  ['x86_64-unknown-newos', 'not(unix)', false],
  ['newchip-unknown-none-elf', 'all(target_arch = "newchip", target_pointer_width = "16")', false],
  ['newchip-unknown-none-elf', 'unix', true],
])('on the new triple %s, a macro under %s is missing: %s', async (triple, predicate, isMissing) =>
  expect(await commandsIn(gated(predicate), ['--target', triple])).toEqual(isMissing ? [`--target ${triple}`] : []),
);

test.each(['linux', 'x86_64-linux', 'x86_64-unkown-linux-gnu', 'x86_64-unknown-linux-gun', 'x86_64-pc-windows-msv'])(
  '%s is a slip',
  triple => expect(commandsIn('', ['--target', triple])).rejects.toThrow(`\`${triple}\` is not a target`),
);

const BOARD = '//- boards/my-board.json\n{ "arch": "s390x", "target-pointer-width": 64, "target-endian": "big" }\n';

test.each([
  ['all(target_arch = "s390x", target_os = "none", target_pointer_width = "64", target_has_atomic = "8")', []],
  ['any(unix, target_endian = "little")', ['--target boards/my-board.json']],
])('a target file tells whether %s', async (predicate, expected) =>
  expect(await commandsIn(BOARD + gated(predicate), ['--target', 'boards/my-board.json'])).toEqual(expected),
);

test("a target file may be cargo's default, and has its own dependency table", async () => {
  const tables = '[target."my-board".dependencies]\ndep.path = "../dep"';
  const files = `${BOARD}//- .cargo/config.toml\nbuild.target = "boards/my-board.json"\n`;
  const crate = withManifest(tables, 'pub const A: u32 = dep::m!();') + dependency('dep', `#[macro_export] ${M}`);
  expect(await commandsIn(files + crate)).toEqual([]);
  expect(await commandsIn(files + gated('unix'))).toEqual(['']);
});

test.each([
  ['', 'board.json: no such target specification'],
  ['//- board.json\n{ "arch": ', 'board.json: not a target specification'],
  ['//- board.json\nnull', 'it has no `arch`'],
])('a bad target file %j is named', (file, cause) =>
  expect(commandsIn(`//- src/lib.rs\n${file}`, ['--target', 'board.json'])).rejects.toThrow(cause),
);
