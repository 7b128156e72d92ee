/** A small workspace whose packages lean on each other and on a registry, and random edits of all that a run reads. */
import fc from 'fast-check';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryDirectory } from './crate.js';

const REGISTRY = 'home/registry/src/index.crates.io-0000000000000000';

const manifest = (name: string, rest = '', version = '0.1.0') =>
  `[package]\nname = "${name}"\nversion = "${version}"\nedition = "2021"\n${rest}`;
const exported = (name: string, body = '') => `#[macro_export]\nmacro_rules! ${name} { () => { ${body} }; }\n`;
const workspace = (rest = '') => `[workspace]\nmembers = ["crates/*"]\nresolver = "2"\n${rest}`;
const SOURCE = 'registry+https://github.com/rust-lang/crates.io-index';
const lock = (version: string) =>
  `version = 4\n\n[[package]]\nname = "ext"\nversion = "${version}"\nsource = "${SOURCE}"\n`;
const features = (defaults: string) => `[features]\ndefault = [${defaults}]\nfancy = []\n`;
const uses = (base = '') => `[dependencies]\nbase = { path = "../base"${base} }\next = "1"\n`;

/** A line each, so that an edit may fall inside a body, or move a gate that a dependent's finding points at. */
const ITEMS = [
  'pub fn local() {',
  '    let gamma = 1;',
  '}',
  'pub enum Kind { Plain, #[cfg(feature = "fancy")] Gated }',
  'impl Kind {',
  '    pub const extra: u8 = 0;',
  '}',
  '#[cfg(feature = "fancy")]',
  'pub fn first() {}',
  '#[cfg(test)]',
  'mod tests {',
  '    fn later() {}',
  '}',
  '',
].join('\n');

/** What each file may hold, at first the first. `undefined` is no file. Paths are from the temporary folder. */
const VERSIONS: Record<string, (string | undefined)[]> = {
  'ws/Cargo.toml': [
    workspace(),
    workspace('[workspace.metadata.macroscope]\npreset = "strict"\n'),
    workspace('[patch.crates-io]\next = { path = "../fork" }\n'),
    workspace().replace('"2"', '"1"'),
    '[workspace\n',
  ],
  'ws/Cargo.lock': [lock('1.0.0'), lock('1.1.0'), lock('1.2.0'), undefined],
  'ws/macroscope.toml': [
    undefined,
    '[rules]\nundefined-macro = "warn"\n',
    'ignore = ["crates/app/tests"]\n',
    'model = "path"\n',
  ],
  'ws/.cargo/config.toml': [undefined, 'paths = ["../fork"]\n', '[build]\nrustflags = ["--cfg", "tuned"]\n'],
  'ws/common.rs': [
    '// macroscope-disable-next-line undefined-macro\npub fn shared() { local!(); }\n',
    'pub fn shared() { local!(); }\n',
    undefined,
  ],

  'ws/crates/base/Cargo.toml': [
    manifest('base', features('"fancy"')),
    manifest('base', features('')),
    manifest('base', `${features('')}[lib]\nname = "other"\n`),
  ],
  'ws/crates/base/src/lib.rs': [
    `mod macros;\npub mod deep;\n#[cfg(feature = "fancy")]\n${exported('gated')}`,
    `mod macros;\npub mod deep;\n${exported('gated')}`,
    'pub mod deep;\n',
  ],
  'ws/crates/base/src/macros.rs': [exported('alpha', 'gamma!()') + exported('gamma'), exported('omega'), undefined],
  'ws/crates/base/src/deep.rs': [`pub use crate::alpha as inner;\n${ITEMS}`, '', undefined],
  'ws/crates/base/src/deep/mod.rs': [undefined, exported('extra')],

  'ws/crates/mid/Cargo.toml': [
    manifest('mid', uses()),
    manifest('mid', uses(', default-features = false')),
    manifest('mid', `${uses()}[package.metadata.macroscope]\npreset = "strict"\n`),
    manifest('mid'),
  ],
  'ws/crates/mid/macroscope.toml': [undefined, '[rules]\nunused-macro = "off"\n'],
  'ws/crates/mid/src/lib.rs': [
    'pub use base::*;\npub use ext::first;\nmacro_rules! local { () => {}; }\n#[path = "../../../common.rs"]\nmod common;\n' +
      'pub fn f() { base::gated!(); base::deep::inner!(); }\n',
    'pub use base::gamma;\nmacro_rules! local { () => {}; }\n',
  ],

  'ws/crates/tool/Cargo.toml': [manifest('tool', uses()), manifest('tool', uses(', default-features = false'))],
  'ws/crates/tool/src/lib.rs': [
    'pub fn f() {\n    base::gamma!();\n    base::extra!();\n    base::gated!();\n    ext::first!();\n    ext::later!();\n}\n' +
      'pub fn g() {\n    base::deep::local();\n    base::deep::first();\n    base::deep::Kind::Gated;\n}\n',
    '#[cfg(tuned)]\nmacro_rules! local { () => {}; }\npub fn f() { local!(); }\n',
  ],
  'ws/crates/tool/build.rs': [undefined, 'fn main() { println!("cargo:rustc-cfg=tuned"); absent!(); }\n'],

  'ws/crates/app/Cargo.toml': [manifest('app', '[dependencies]\nmid = { path = "../mid" }\n'), manifest('app')],
  'ws/crates/app/src/main.rs': [
    '#[path = "../../../common.rs"]\nmod common;\nfn main() {\n    mid::gamma!();\n    mid::first!();\n    mid::omega!();\n}\n',
    'include!("part.rs");\nfn main() { part!(); }\n',
  ],
  'ws/crates/app/src/part.rs': [undefined, 'macro_rules! part { () => {}; }\n'],
  'ws/crates/app/tests/it.rs': [undefined, 'fn f() { mid::absent!(); }\n'],

  'fork/Cargo.toml': [manifest('ext', '', '1.0.5')],
  'fork/src/lib.rs': [exported('later'), exported('first')],
  [`${REGISTRY}/ext-1.0.0/Cargo.toml`]: [manifest('ext', '', '1.0.0'), undefined],
  [`${REGISTRY}/ext-1.0.0/src/lib.rs`]: ['mod macros;\n', `mod macros;\n${exported('later')}`],
  [`${REGISTRY}/ext-1.0.0/src/macros.rs`]: [exported('first'), exported('later')],
  [`${REGISTRY}/ext-1.1.0/Cargo.toml`]: [manifest('ext', '', '1.1.0'), undefined],
  [`${REGISTRY}/ext-1.1.0/src/lib.rs`]: [exported('first') + exported('later'), ''],
};

const PATHS = Object.keys(VERSIONS);
const SOURCES = PATHS.filter(path => path.endsWith('.rs'));
/** All of one length. */
const NAMES = ['alpha', 'gamma', 'omega', 'gated', 'first', 'later', 'local', 'extra', 'inner'];
const LINES = [
  ...NAMES.flatMap(name => [exported(name), `fn call() { ${name}!(); }\n`]),
  '#[cfg(feature = "fancy")]\n',
  '#[macro_use]\nextern crate base;\n',
  '// macroscope-disable-file undefined-macro\n',
  'mod missing;\n',
  '// A comment.\n',
  'const _: u8 = 0;\n',
  'const Gated: u8 = 0;\n',
  'fn broken( {\n',
];

export type RandomEdit =
  | { readonly kind: 'replace'; readonly path: string; readonly version: number }
  | { readonly kind: 'insert'; readonly path: string; readonly at: number; readonly line: string }
  | { readonly kind: 'remove'; readonly path: string; readonly at: number }
  | { readonly kind: 'rename'; readonly path: string; readonly at: number; readonly name: string };

/** Every other version of every file. */
export const REPLACEMENTS: readonly RandomEdit[] = PATHS.flatMap(path =>
  VERSIONS[path].map((_, version) => ({ kind: 'replace' as const, path, version })).slice(1),
);

const source = fc.constantFrom(...SOURCES);
const at = fc.nat(20);

export const randomEdit: fc.Arbitrary<RandomEdit> = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({ kind: fc.constant('replace' as const), path: fc.constantFrom(...PATHS), version: at }),
  },
  fc.record({ kind: fc.constant('insert' as const), path: source, at, line: fc.constantFrom(...LINES) }),
  fc.record({ kind: fc.constant('remove' as const), path: source, at }),
  {
    weight: 2,
    arbitrary: fc.record({ kind: fc.constant('rename' as const), path: source, at, name: fc.constantFrom(...NAMES) }),
  },
);

/** What the edit makes of a file's text. `undefined` is no file. A `rename` keeps the size. */
export function editedText(edit: RandomEdit, text: string | undefined): string | undefined {
  if (edit.kind === 'replace') return VERSIONS[edit.path][edit.version % VERSIONS[edit.path].length];
  if (text === undefined) return undefined;
  if (edit.kind === 'rename') {
    const names = [...text.matchAll(new RegExp(NAMES.join('|'), 'g'))];
    const start = names[edit.at % names.length]?.index;
    return start === undefined ? text : text.slice(0, start) + edit.name + text.slice(start + edit.name.length);
  }
  const lines = text.split(/(?<=\n)/);
  const index = edit.at % lines.length;
  return (edit.kind === 'insert' ? lines.toSpliced(index, 0, edit.line) : lines.toSpliced(index, 1)).join('');
}

export class EditedWorkspace {
  /** What an edit's `path` starts from. */
  readonly top = temporaryDirectory();
  /** The workspace's root. */
  readonly directory = join(this.top, 'ws');
  readonly env = { CARGO_HOME: join(this.top, 'home') };

  constructor() {
    for (const path of PATHS) this.apply({ kind: 'replace', path, version: 0 });
  }

  textOf(path: string): string | undefined {
    return existsSync(join(this.top, path)) ? readFileSync(join(this.top, path), 'utf8') : undefined;
  }

  /** Edits the disk. A file that stays keeps its time, so only its content tells. */
  apply(edit: RandomEdit): void {
    const path = join(this.top, edit.path);
    const text = editedText(edit, this.textOf(edit.path));
    if (text === undefined) return rmSync(path, { force: true });
    const time = statSync(path, { throwIfNoEntry: false })?.mtime ?? new Date(2020, 0);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    utimesSync(path, time, time);
  }
}
