import { describe, expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { createCrate, manifest } from '../support/crate.js';

const SQUARE = 'macro_rules! square { ($x:expr) => { $x * $x } }';

function expand(text: string, place: string, ...flags: string[]) {
  return runCli(createCrate(text).directory, ['expand', `src/lib.rs:${place}`, ...flags]);
}

async function expansion(definitions: string, line: string, ...flags: string[]) {
  const { stdout, stderr, status } = await expand(`${definitions.replaceAll('\n', ' ')}\n${line}`, '2', ...flags);
  expect(status, stderr).toBe(0);
  return stdout;
}

test('one step leaves nested calls, and --all takes them', async () => {
  const macros = `${SQUARE} macro_rules! cube { ($x:expr) => { square!($x) * $x } }`;
  expect(await expansion(macros, 'const A: u8 = cube!(1 + 2);')).toBe('square!(1 + 2) * (1 + 2)\n');
  expect(await expansion(macros, 'const A: u8 = cube!(1 + 2);', '--all')).toBe('(1 + 2) * (1 + 2) * (1 + 2)\n');
});

// rustc's own printer leaves these parentheses out, so it cannot be the oracle for them.
test.each([
  ['expr', '$x == $x', 'a < b', '(a < b) == (a < b)'],
  ['expr', '$x - 1', 'match a {}', '(match a {}) - 1'],
  ['expr', '1 - $x', 'match a {}', '1 - match a {}'],
  ['pat', 'let (&$x, b @ $x, Some($x)) = a', '1 | 2', 'let (&(1 | 2), b @ (1 | 2), Some(1 | 2)) = a'],
  ['ty', "g::<&'a $x, *mut $x, Box<$x>>()", 'dyn A + B', "g::<&'a (dyn A + B), *mut (dyn A + B), Box<dyn A + B>>()"],
  ['stmt', '$x', 'let a = 1', 'let a = 1;'],
])('a $x:%s in `%s` keeps its meaning', async (kind, body, input, expected) => {
  const macro = `macro_rules! m { ($x:${kind}) => { ${body} } }`;
  expect(await expansion(macro, `fn f() { m!(${input}) }`)).toBe(`${expected}\n`);
});

test('the result is indented as people write Rust', async () => {
  const written = `/// A point.
#[derive(Clone)]
pub struct Point<T: ?Sized> {
    pub(crate) x: Map<u8, Vec<T>>,
    y: &'static [u8; 2],
}
impl<T> ::core::ops::Neg for Point<T> where T: Fn(u8) -> u8 {
    fn neg(&mut self, r#type: *const u8) -> ! {
        use a::{b, c};
        let point = Point { x: -1, ..self };
        if a < b && !c {
            g(|a, b| a * *b, &v[1..], h::<u8>()?);
        } else {
            match <T as U>::V {
                A | B => {}
                _ => vec![1].len(),
            }
        }
        a_function_with_a_long_name(
            the_first_of_its_many_arguments,
            the_second_of_its_many_arguments,
            the_third_of_its_many_arguments
        );
    }
}
`;
  const flat = written.replace(/\n\s*/g, ' ').replace('point. ', 'point.\n');
  expect((await expand(`macro_rules! m { () => { ${flat} } }\nm!();`, '3')).stdout).toBe(written);
});

test("a dependency's macro is expanded to the end, though linting has no need to", async () => {
  const { stdout } = await expand(
    `//- Cargo.toml
${manifest('demo')}[dependencies]
tools = { package = "kit", path = "../kit" }
//- src/lib.rs
fn f() -> u8 { tools::outer!(1) }
//- ../kit/Cargo.toml
${manifest('kit')}
//- ../kit/src/lib.rs
#[macro_export] macro_rules! outer { ($x:expr) => { $crate::inner!($x + 1) } }
#[macro_export] macro_rules! inner { ($x:expr) => { $crate::double($x) } }
`,
    '1',
    '--all',
  );
  expect(stdout).toBe('::tools::double(1 + 1)\n');
});

test('a standard macro stays as written, around the calls in its arguments', async () => {
  const text = `${SQUARE}\nfn f() { println!("{} {}", square!(2), stringify!(square!(3))); }`;
  const { stdout, stderr } = await expand(text, '2:10', '--all');
  expect(stdout).toBe('println!("{} {}", 2 * 2, stringify!(square!(3)));\n');
  expect(stderr).toContain('`println!` stays as written: it belongs to the standard library');
  expect((await expand(text, '2')).stdout, 'with no column, the first call that can expand').toBe('2 * 2\n');
});

test('a procedural macro stays as written, with its input', async () => {
  const { stdout, stderr } = await expand(
    `//- Cargo.toml
${manifest('demo')}[dependencies]
kit = { path = "../kit" }
//- src/lib.rs
${SQUARE}
fn f() { kit::query!(square!(2)) }
//- ../kit/Cargo.toml
${manifest('kit')}[lib]
proc-macro = true
//- ../kit/src/lib.rs
#[proc_macro] pub fn query(input: TokenStream) -> TokenStream { input }
`,
    '2:15',
    '--all',
  );
  expect(stdout).toBe('kit::query!(square!(2))\n');
  expect(stderr).toContain('it is procedural');
});

test('each configuration gets its own expansion, the usual one first', async () => {
  const macros = '#[cfg(windows)] macro_rules! m { () => { 1 } } #[cfg(not(windows))] macro_rules! m { () => { 2 } }';
  expect(await expansion(macros, 'const A: u8 = m!();')).toBe(
    '// under cfg(not(windows))\n2\n\n// under cfg(windows)\n1\n',
  );
});

test("a call in a macro's body is expanded for each call of that macro", async () => {
  const text = `${SQUARE}\nmacro_rules! m { ($x:expr) => { square!($x) } }\nconst A: u8 = m!(1);\nconst B: u8 = m!(2);`;
  expect((await expand(text, '2')).stdout).toBe(
    '// for the call at src/lib.rs:3:15\n1 * 1\n\n// for the call at src/lib.rs:4:15\n2 * 2\n',
  );
});

test('an attribute on a nested call covers each item that it expands to', async () => {
  const macros = 'macro_rules! two { () => { struct A; struct B; } } macro_rules! m { () => { #[cfg(unix)] two!(); } }';
  expect(await expansion(macros, 'm!();', '--all')).toBe('#[cfg(unix)]\nstruct A;\n#[cfg(unix)]\nstruct B;\n');
});

test('an empty expansion says so', async () => {
  expect(await expansion('macro_rules! m { () => {} }', 'm!();')).toBe('// expands to nothing\n');
});

test('endless recursion stops, with a note', async () => {
  const { status, stdout, stderr } = await expand('macro_rules! m { () => { m!(); } }\nm!();', '2', '--all');
  expect([status, stdout]).toEqual([0, 'm!();\n']);
  expect(stderr).toContain('too deep or too large');
});

describe('a call that cannot expand is an error that says why', () => {
  test.each([
    ['fn f() { absent!(); }', 'no definition of it is found'],
    ['fn f() { square!(1, 2); }', 'none of its rules accepts that input'],
    ['macro_rules! idle { () => { square!(1) } }', 'no call in this package expands the rule'],
    ['struct A;', 'no macro call at src/lib.rs:2. The file has none.'],
  ])('%s', async (line, message) => {
    const { status, stdout, stderr } = await expand(`${SQUARE}\n${line}`, '2');
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
  });
});
