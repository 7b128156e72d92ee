import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createCrate, manifest } from '../support/crate.js';

const CRATE = `//- src/lib.rs
crate::late::wrap! { mod first {} }
#[macro_use] extern crate alloc;
#[macro_use] mod macros;
#[cfg(unix)] mod user { inner!(); crate::late::wrap!(); absent!(); }
pub mod late {
    macro_rules! wrap { ($($item:item)*) => { $($item)* } }
    pub(crate) use wrap;
    pub use std::vec as list;
}
//- src/macros.rs
#[macro_use] mod deep { #[cfg(unix)] macro_rules! inner { () => {} } }
#[macro_export] macro_rules! outer { () => { vec![] } }
`;

async function tree(text: string, ...flags: string[]) {
  const { stdout, stderr, status } = await runCli(createCrate(text).directory, ['tree', ...flags]);
  expect(status, stderr).toBe(0);
  return stdout;
}

test('modules come in the order of the walk, with what each defines, lets escape and exports', async () => {
  expect(await tree(CRATE, '--all')).toBe(`lib demo  src/lib.rs
  | loads        alloc
  mod first  src/lib.rs
  mod macros  src/macros.rs
    | defines      outer! (line 2)
    | lets escape  inner!, outer!
    | exports      demo::outer!
    mod deep  src/macros.rs
      | defines      inner! (line 1, cfg(unix))
      | lets escape  inner!
  mod user  src/lib.rs  cfg(unix)
  mod late  src/lib.rs
    | defines      wrap! (line 6)
    | exports      demo::late::list!
`);
});

test('the JSON has each call that is written outside a definition', async () => {
  const crate = createCrate(CRATE);
  const { calls, crates } = JSON.parse((await runCli(crate.directory, ['tree', '--format=json'])).stdout);
  expect(calls.map(({ name, status }: Record<string, string>) => `${name} ${status}`)).toEqual([
    'wrap resolved',
    'inner resolved',
    'wrap resolved',
    'absent unresolved',
  ]);
  expect(calls[0]).toEqual({
    file: crate.path('src/lib.rs'),
    line: 1,
    column: 14,
    name: 'wrap',
    path: 'crate::late::wrap',
    status: 'resolved',
    definitions: [{ name: 'wrap', crate: 'demo', file: crate.path('src/lib.rs'), line: 6, column: 18 }],
  });
  expect(crates[0].modules[2]).toMatchObject({ path: 'crate::macros', cfg: null, escapes: ['inner', 'outer'] });
});

test('a file narrows the calls to its own', async () => {
  expect(JSON.parse(await tree(CRATE, 'src/macros.rs', '--format=json')).calls).toEqual([]);
});

/** Each edge as `user arrow macros provider`, with the boxes' labels in place of their numbers. */
function edgesOf(diagram: string): string[] {
  const labels = new Map([...diagram.matchAll(/^ {2}(n\d+)[[(]"(.*)"/gm)].map(match => [match[1], match[2]]));
  return [...diagram.matchAll(/^ {2}(n\d+) (\S+)\|"(.*)"\| (n\d+)/gm)]
    .map(([, user, arrow, macros, provider]) => `${labels.get(user)} ${arrow} ${macros} ${labels.get(provider)}`)
    .sort();
}

test('the diagram draws textual routes dotted and path routes solid', async () => {
  expect(edgesOf(await tree(CRATE, '--format=mermaid'))).toEqual([
    'demo ---> wrap demo::late',
    'demo::user ---> wrap demo::late',
    'demo::user -..-> inner demo::macros::deep',
  ]);
});

test('a large crate is folded until it can be read, unless --depth says otherwise', async () => {
  const leaves = Array.from({ length: 30 }, (_, index) => `mod leaf${index} { m!(); }`).join(' ');
  const text = `#[macro_use] mod macros { macro_rules! m { () => {} } } mod a { ${leaves} } mod b { ${leaves} }`;
  const folded = edgesOf(await tree(text, '--format=mermaid'));
  expect(folded).toHaveLength(1);
  expect(folded[0]).toMatch(/^demo::a::leaf0<br>.*<br>48 more -\.\.-> m demo::macros$/);
  expect(edgesOf(await tree(text, '--format=mermaid', '--depth=1'))).toEqual([
    'demo::a<br>demo::b -..-> m demo::macros',
  ]);
});

test('names stay text in the diagram', async () => {
  const text = `//- Cargo.toml
${manifest('demo')}[[bin]]
name = 'x"]<b>\`*&#1;'
path = "src/lib.rs"
//- src/lib.rs
#[macro_use] mod end { macro_rules! __click__ { () => {} } }
mod r#loop { __click__!(); }
`;
  expect(edgesOf(await tree(text, '--format=mermaid'))).toEqual([
    'demo::r#35;loop -..-> #95;#95;click#95;#95; demo::end',
    'x#34;#93;#60;b#62;#96;#42;#38;#35;1#59;::r#35;loop (bin) -..-> #95;#95;click#95;#95; x#34;#93;#60;b#62;#96;#42;#38;#35;1#59;::end (bin)',
  ]);
});

test.each([
  [['--depth=1'], '--depth is for --format mermaid'],
  [['--format=mermaid', '--depth=deep'], '--depth takes a whole number'],
])('%s is refused', async (flags, message) => {
  const { status, stderr } = await runCli(createCrate('').directory, ['tree', ...flags]);
  expect(status).toBe(2);
  expect(stderr).toContain(message);
});

test('modules and targets with no macros are left out, unless they lead to one', async () => {
  const lib = 'mod plain { mod deep {} }\nmod outer { mod idle {} mod inner { macro_rules! m { () => {} } } }\n';
  const { directory } = createCrate(`//- src/lib.rs\n${lib}//- src/main.rs\nfn main() {}\n`);
  expect(await runCli(directory, ['tree'])).toEqual({
    status: 0,
    stdout:
      'lib demo  src/lib.rs\n  mod outer  src/lib.rs\n    mod inner  src/lib.rs\n      | defines      m! (line 2)\n',
    stderr: 'note: left out 4 modules with no macros; --all lists them\n',
  });
  expect((await runCli(directory, ['tree', '--format=json'])).stdout).toContain('crate::plain::deep');
});
