/** Cargo's config and the profiles decide which builds there are, and so which command meets a fault. */
import { describe, expect, test } from 'vitest';
import { commandsIn, gated } from '../support/commands.js';
import { manifest } from '../support/crate.js';
import { withManifest } from '../support/findings.js';

const config = (text: string) => `//- .cargo/config.toml\n${text}\n`;

describe('build.target', () => {
  const LINUX = config('build.target = "x86_64-unknown-linux-gnu"');
  const FIRMWARE = config('build.target = "thumbv7em-none-eabihf"');

  test.each([
    ['needs no flag', FIRMWARE + gated('unix', '#![no_std]'), ['']],
    [
      'may be a list',
      config('build.target = ["host-tuple", "wasm32-wasip1"]') + gated('any(unix, windows)'),
      ['--target wasm32-wasip1'],
    ],
    ['does not hold for a tool that needs a std which the target lacks', FIRMWARE + gated('any(unix, windows)'), []],
    [
      'must be overridden for such a tool',
      FIRMWARE + gated('target_os = "redox"'),
      ['--target x86_64-unknown-linux-gnu'],
    ],
    [
      'gives way to `platforms`',
      `${LINUX}//- macroscope.toml\nplatforms = ["x86_64-pc-windows-msvc"]\n${gated('unix')}`,
      ['--target x86_64-pc-windows-msvc'],
    ],
    [
      'is passed over when it has the wrong type',
      config('build.target = 1') + gated('unix'),
      ['--target x86_64-pc-windows-msvc'],
    ],
    [
      'does not hold for the unit tests of firmware',
      FIRMWARE + gated('any(unix, windows)', '#![no_std] #![cfg(test)]'),
      [],
    ],
    ['is never refused', config('build.target = "board"') + gated('unix'), []],
  ])('%s', async (_title, text, expected) => expect(await commandsIn(text)).toEqual(expected));

  test('holds under other flags, and has a variable', async () => {
    expect(await commandsIn(FIRMWARE + gated('target_os = "none"', '#![no_std]'), ['--all-features'])).toEqual([]);
    expect(await commandsIn(LINUX + gated('unix'), [], { CARGO_BUILD_TARGET: 'x86_64-pc-windows-gnu' })).toEqual(['']);
  });
});

describe('rustflags', () => {
  const BUILD = 'build.rustflags = "--cfg board"\n';
  const WINDOWS = 'target.x86_64-pc-windows-msvc.rustflags = ["--cfg", "board"]\n';

  test.each([
    ['as one string', BUILD, {}, ['']],
    ['of one platform', WINDOWS, {}, ['--target x86_64-pc-windows-msvc']],
    [
      'of [build] give way to any of a target',
      `${BUILD}target."cfg(unix)".rustflags = ["-Dwarnings"]`,
      {},
      ['--target x86_64-pc-windows-msvc'],
    ],
    ['give way to RUSTFLAGS', BUILD, { RUSTFLAGS: '-D warnings' }, []],
    ['from RUSTFLAGS', '', { RUSTFLAGS: '-D warnings --cfg=board' }, ['']],
    ['from the encoded variable', '', { RUSTFLAGS: '', CARGO_ENCODED_RUSTFLAGS: '--cfg\x1fboard' }, ['']],
  ])('%s', async (_title, toml, env, expected) =>
    expect(await commandsIn(config(toml) + gated('not(board)'), [], env)).toEqual(expected),
  );

  test('reach a build script only when no target is named', async () => {
    const script = `//- src/lib.rs\n${gated('not(board)', '', 'build.rs')}`;
    expect(await commandsIn(config(BUILD) + script)).toEqual(['']);
    expect(await commandsIn(config(`${BUILD}build.target = "host-tuple"`) + script)).toEqual([]);
  });

  test('a command adds its own where cargo will read them', async () => {
    expect(await commandsIn(config(WINDOWS) + gated('not(loom)', '#![cfg(loom)]'))).toEqual([
      `--config 'target."cfg(all())".rustflags=["--cfg=loom"]'`,
    ]);
  });
});

describe('debug assertions', () => {
  const KEPT = '[profile.release]\ndebug-assertions = true\n';
  const DROPPED = '[profile.dev]\ndebug-assertions = false\n';

  test.each([
    ['', 'debug_assertions', ['--release']],
    [`${KEPT}[profile.dist]\ninherits = "release"`, 'debug_assertions', []],
    [`${KEPT}[profile.dist]\ninherits = "release"\ndebug-assertions = false`, 'debug_assertions', ['--profile dist']],
    ['[profile.release.package.demo]\ndebug-assertions = true', 'debug_assertions', []],
    [DROPPED, 'debug_assertions', ['']],
    [DROPPED, 'not(debug_assertions)', []],
    [DROPPED + KEPT, 'not(debug_assertions)', ['--release']],
  ])('with %j and a macro under %s', async (tables, predicate, expected) =>
    expect(await commandsIn(withManifest(tables, '') + gated(predicate))).toEqual(expected),
  );

  test.each([
    [config(KEPT), {}],
    [config('build.rustflags = ["-C", "debug-assertions"]'), {}],
    ['', { CARGO_PROFILE_RELEASE_DEBUG_ASSERTIONS: 'true' }],
  ])('are kept by %j %j', async (files, env) =>
    expect(await commandsIn(files + gated('debug_assertions'), [], env)).toEqual([]),
  );
});

test('a command leaves out the features that were meant for another package', async () => {
  const other = `//- other/Cargo.toml\n${manifest('other')}[features]\nb = []\n//- other/src/lib.rs\n`;
  const text =
    withManifest('[features]\na = []\n[workspace]\nmembers = ["other"]', '') + gated('not(feature = "a")') + other;
  expect(await commandsIn(text, ['--features=a,b'])).toEqual(['--features a']);
});

describe('the host', () => {
  test('is never a platform on which rustc does not run', async () => {
    const script = gated('unix', '#![cfg(target_arch = "wasm32")] #![cfg(not(unix))]', 'build.rs');
    expect(await commandsIn(`//- src/lib.rs\n${script}`)).toEqual([]);
  });

  test('is named in a comment, since no flag chooses it', async () => {
    const script = `//- src/lib.rs\n${gated('unix', '', 'build.rs')}`;
    expect(await commandsIn(script)).toEqual(['# on x86_64-pc-windows-msvc']);
  });

  test("decides which procedural macros a dependency has, whatever the dependent's target", async () => {
    const text = `${withManifest('[dependencies]\ncodegen.path = "../codegen"', 'codegen::make!();')}//- ../codegen/Cargo.toml
[package]\nname = "codegen"\nedition = "2021"\n[lib]\nproc-macro = true
//- ../codegen/src/lib.rs
#[cfg(any(unix, windows))] #[proc_macro] pub fn make(input: proc_macro::TokenStream) -> proc_macro::TokenStream { input }`;
    expect(await commandsIn(text, ['--target', 'wasm32-unknown-unknown'])).toEqual([]);
  });
});

describe('a build script', () => {
  const printing = (option: string) => `//- build.rs\nfn main() { println!("cargo:rustc-cfg=${option}", name()); }\n`;

  test.each([
    ['may compute a name', printing('has_{}'), 'has_one', 0],
    ['but not another beginning', printing('has_{}'), 'one', 1],
    ["nor a tool's option", printing('{}'), 'docsrs', 1],
    ['may keep its logic in a module', '//- build.rs\nmod probe;\nfn main() {}\n//- probe.rs\n', 'one', 0],
    [
      'may have a helper that is absent',
      `${withManifest('[build-dependencies]\nprobe = "999"', '')}//- build.rs\n`,
      'one',
      0,
    ],
    [
      'may set a declared feature',
      withManifest('[features]\none = []', '') + printing('feature=\\"one\\"'),
      'feature = "one"',
      0,
    ],
  ])('%s', async (_title, files, predicate, count) =>
    expect(await commandsIn(files + gated(predicate), ['--no-default-features'])).toHaveLength(count),
  );
});
