import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALWAYS } from '../../src/cfg/bdd.js';
import { spellCondition } from '../../src/fixes/edits/conditions.js';
import { shortestPath, type PathPosition } from '../../src/resolve/find-path/from-site.js';
import { STD_PRELUDE } from '../../src/resolve/externs/std.js';
import { macrosNamed } from '../../src/resolve/unseen/inventory.js';
import { lex } from '../../src/syntax/lex/lexer.js';
import { intern } from '../../src/syntax/names.js';
import { manifest } from '../support/crate.js';
import { walk } from './support.js';

describe('a condition', () => {
  const CRATE = `//- Cargo.toml\n${manifest('demo')}[features]\na = []\nb = []\nalloc = []\nstd = ["alloc"]
//- src/lib.rs\n#[cfg(any(unix, target_os = "wasi"))] fn f() {}\n#[cfg(windows)] fn g() {}\n`;

  test.each([
    ['feature = "a"', 'all()', 'feature = "a"'],
    ['feature = "alloc"', 'feature = "std"', 'all()'],
    ['all(feature = "alloc", feature = "std")', 'all()', 'feature = "std"'],
    ['all(feature = "a", unix)', 'unix', 'feature = "a"'],
    ['not(any(not(feature = "a"), test))', 'all()', 'all(feature = "a", not(test))'],
    ['any(target_os = "wasi", unix)', 'all()', 'any(unix, target_os = "wasi")'],
    ['any(all(feature = "a", feature = "b"), windows)', 'all()', 'any(windows, all(feature = "a", feature = "b"))'],
    ['target_os = "haiku"', 'all()', undefined],
  ])('%s, given %s, is spelled %s', async (condition, given, spelled) => {
    const crate = await walk(CRATE);
    const [wanted, known] = [condition, given].map(text => crate.evaluate(lex(text).tokens.all()));
    expect(spellCondition(crate, wanted, known)).toBe(spelled);
  });

  test('is not spelled with one `not` inside another', async () => {
    const crate = await walk(`${CRATE}#[cfg(all(not(feature = "a"), not(test)))] fn h() {}\n`);
    const wanted = crate.evaluate(lex('any(test, feature = "a")').tokens.all());
    expect(spellCondition(crate, wanted, ALWAYS)).toBe('any(feature = "a", test)');
  });

  test('means what its spelling means', async () => {
    const crate = await walk(CRATE);
    const evaluate = (text: string) => crate.evaluate(lex(text).tokens.all());
    const atom = fc.constantFrom('feature = "a"', 'feature = "std"', 'feature = "alloc"', 'unix', 'windows', 'test');
    const literal = fc.oneof(
      atom,
      atom.map(text => `not(${text})`),
    );
    const list = (name: string, part: fc.Arbitrary<string>) =>
      fc.array(part, { maxLength: 3 }).map(parts => `${name}(${parts})`);
    fc.assert(
      fc.property(list('any', list('all', literal)), text => {
        expect(evaluate(spellCondition(crate, evaluate(text), ALWAYS)!)).toBe(evaluate(text));
      }),
      { seed: 1 },
    );
  });
});

describe('the shortest path to a macro', () => {
  const M = 'macro_rules! m { () => {} }';
  const dependent = (edition: string, entry: string, code: string) =>
    `//- Cargo.toml\n${manifest('demo', edition)}[dependencies]\n${entry}\n//- src/lib.rs\n${code}
//- ../dep/Cargo.toml\n${manifest('dep')}\n//- ../dep/src/lib.rs\n#[macro_export] ${M}\n`;
  const DEP = 'dep = { path = "../dep" }';

  async function pathIn(text: string, use: PathPosition = 'import', name = 'm') {
    const crate = await walk(text);
    const found = [...macrosNamed(crate, intern(name), 'bang')].map(({ macro }) => macro);
    return shortestPath(crate.modules.at(-1)!.start!, found.length > 0 ? found : [STD_PRELUDE.get(intern(name))!], use)
      ?.text;
  }

  test.each([
    ['an export', `mod a { #[macro_export] ${M} } mod z {}`, 'crate::m'],
    ['an import in a module', `mod r#type { ${M} pub(crate) use m; } mod z {}`, 'crate::r#type::m'],
    [
      'a re-export past a private module',
      `mod a { mod b { ${M} pub(crate) use m; } pub(crate) use self::b::m as n; } mod z {}`,
      'crate::a::n',
    ],
    ['nothing for textual scope alone', `mod a { ${M} } mod z {}`, undefined],
    ['nothing for an expanded export', `#[rustfmt::skip] #[macro_export] ${M} mod z {}`, undefined],
    ['nothing if it is there only sometimes', `#[cfg(unix)] #[macro_export] ${M} mod z {}`, undefined],
    [
      'one path for twins',
      `#[cfg(unix)] #[macro_export] ${M} #[cfg(not(unix))] #[macro_export] ${M} mod z {}`,
      'crate::m',
    ],
    ["the package's library", `//- src/lib.rs\n#[macro_export] ${M}\n//- tests/a.rs\n`, 'demo::m'],
    ['a renamed dependency', dependent('2021', 'other = { path = "../dep", package = "dep" }', ''), 'other::m'],
    [
      'a dependency that a module hides',
      dependent('2021', DEP, 'mod z { mod dep {} use self::dep as x; }\nmod y { struct dep; }'),
      '::dep::m',
    ],
    ['an extern crate of edition 2015', dependent('2015', DEP, 'extern crate dep as d; mod z {}'), 'd::m'],
    ['nothing in edition 2015 without one', dependent('2015', DEP, 'mod z {}'), undefined],
  ])('is found through %s', async (_, text, path) => {
    expect(await pathIn(text)).toBe(path);
  });

  test('starts at the library that a no_std crate has', async () => {
    expect(await pathIn('', 'call', 'vec')).toBe('std::vec');
    expect(await pathIn('#![no_std] extern crate alloc; mod z {}', 'call', 'vec')).toBe('alloc::vec');
    expect(await pathIn('#![no_std]', 'call', 'vec')).toBeUndefined();
  });
});
