/** Crates that try to outgrow the time, the memory or the stack. limits.test.ts checks the answers, `npm run stress` the cost. */

export interface ExtremeInput {
  readonly title: string;
  /** In the format of fixtures/cases. */
  readonly text: () => string;
  /** Each error, as `path:line message`, matches this; there is at least one. Without it there is none. */
  readonly error?: RegExp;
  /** The warning about a limit that leaves calls unknown. Without it there is none. */
  readonly notice?: RegExp;
  /** It takes seconds, so of the tests only `npm run fuzz` runs it. */
  readonly isSlow?: boolean;
}

const times = (count: number, part: (index: number) => string, separator = '\n') =>
  Array.from({ length: count }, (_, index) => part(index)).join(separator);
const nest = (count: number, open: string, middle: string, close: string) =>
  open.repeat(count) + middle + close.repeat(count);
const manifest = (name: string, rest = '') =>
  `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${rest}\n`;
const withFeatures = (count: number, implied: (index: number) => string, source: string) =>
  `//- Cargo.toml\n${manifest('demo', `[features]\n${times(count, i => `f${i} = [${implied(i)}]`)}`)}//- src/lib.rs\n${source}`;
const withDependency = (dependency: string, source: string) =>
  `//- Cargo.toml\n${manifest('demo', '[dependencies]\ndep = { path = "../dep" }')}//- ../dep/Cargo.toml\n${manifest('dep')}` +
  `//- ../dep/src/lib.rs\n${dependency}\n//- src/lib.rs\n${source}`;

const NO_LIMIT = '#![recursion_limit = "1000000000"] ';
const AT_LIMIT = /^src\/lib\.rs:\d+ The check stopped here at a limit: .*\d/;
const ON_LINE_2 = /^src\/lib\.rs:2 The check stopped here at a limit: .*\d/;
const TOO_DEEP = /^src\/lib\.rs:\d+ .*nest deeper than .*\d/;
const TOO_COMPLEX = /^src\/lib\.rs:\d+: .*conditions outgrow the limit of \d+/;
const MANY_WAYS = /^src\/lib\.rs:2: .*limit of \d+ ways through/;
/** A fault at the end proves that the check got there. */
const MISSING = '\nfn last() { missing!(); }';
const FINDS_MISSING = /^src\/lib\.rs:\d+ .*`missing`/;
const WIDE = `#[macro_export] macro_rules! wide { ($x:expr) => { [$x${', 0'.repeat(9000)}] } }`;
const DEFINE = 'macro_rules! m { () => {} }';

/** `m` is the path by which the macro calls itself. */
const RUNAWAYS: Record<string, (m: string) => string> = {
  'an endless macro': m => `() => { ${m}!{} }`,
  'a doubling macro': m => `($($t:tt)*) => { ${m}!{ x $($t)* $($t)* } }`,
  'a branching macro': m => `() => { ${m}!{} ${m}!{} }`,
  'a macro that grows by a token': m => `($($t:ident)*) => { ${m}!{ x $($t)* } }`,
  'a macro that nests its input': m => `($($t:tt)*) => { ${m}!{ (((($($t)*)))) } }`,
  'a macro that nests modules': m => `() => { mod inner { use super::*; ${m}!{} } }`,
  'a macro that nests blocks': m => `() => { const _: () = {{{{ println!(); mod a {} ${m}!{} }}}}; }`,
  'a macro that defines macros': m => `() => { macro_rules! again { () => { ${m}!{} } } again!{} }`,
};

const runaways = Object.entries(RUNAWAYS).flatMap(([title, rule]): ExtremeInput[] => {
  const local = `macro_rules! m { ${rule('m')} }\n`;
  const exported = `#[macro_export] macro_rules! m { ${rule('$crate::m')} }\n`;
  const harder: ExtremeInput[] = [
    { title: `${title}, with no recursion limit`, text: () => `${NO_LIMIT}${local}m!{}`, error: ON_LINE_2 },
    {
      title: `${title}, through $crate, with no recursion limit`,
      text: () => `${NO_LIMIT}${exported}m!{}`,
      error: ON_LINE_2,
    },
    {
      title: `${title}, called 2,000 times`,
      text: () => `${NO_LIMIT}${local}${times(2000, i => `fn f${i}() { m!{} }`)}`,
      error: AT_LIMIT,
    },
    {
      title: `${title}, from a dependency`,
      text: () => withDependency(exported, `${NO_LIMIT}\ndep::m!{}`),
      error: ON_LINE_2,
    },
    {
      title: `${title}, inside a dependency`,
      text: () => withDependency(`${NO_LIMIT}${exported}m!{ mod }\nm!{}`, 'dep::hidden!{}'),
      // A dependency's blocks are not walked, so there the macro ends at once.
      notice: title.endsWith('blocks') ? undefined : /^src\/lib\.rs:1: .*in `dep`, .*\d/,
    },
  ];
  return [
    { title, text: () => `${local}m!{}`, error: ON_LINE_2 },
    ...harder.map(input => ({ ...input, isSlow: rule !== RUNAWAYS['an endless macro'] })),
  ];
});

const LONG = 100_000;
const takes = (specifier: string, input: string) =>
  `macro_rules! take { ($x:${specifier}) => { mod taken {} } }\ntake!(${input});${MISSING}`;
const pairs = (count: number) =>
  `all(any(${times(count, i => `feature = "f${i}"`, ', ')}), any(${times(count, i => `all(feature = "f${i}", feature = "f${i + count}")`, ', ')}))`;

/** Each ends in a call of a missing macro, which must be the only error. */
const LONG_CODE: Record<string, () => string> = {
  operators: () =>
    takes(
      'expr',
      times(LONG, () => '1', ' + '),
    ),
  'prefix operators': () => takes('expr', `${'!-*&'.repeat(LONG)}x`),
  'method calls': () => takes('expr', `x${'.y()?'.repeat(LONG)}`),
  '`else if`': () => takes('expr', `${'if a {} else '.repeat(LONG)}{}`),
  '`else if` with calls': () => `fn f() { ${'if a { line!(); } else '.repeat(LONG / 4)}{} }${MISSING}`,
  'blocks with methods in conditions': () => takes('stmt', nest(200, 'match ', 'a', ' {}.f()')),
  'generic arguments': () => takes('ty', nest(LONG, 'A<', 'u8', '>')),
  alternatives: () =>
    takes(
      'pat',
      times(LONG, () => '1', ' | '),
    ),
  'path segments': () => `fn f() { ${'a::'.repeat(LONG)}b(); }\nuse ${'a::'.repeat(LONG)}b;${MISSING}`,
  'attributes on one item': () => `${'#[inline] '.repeat(LONG)}fn f() {}${MISSING}`,
  'attributes on nothing': () => `mod a { ${'#[inline] '.repeat(LONG)} }${MISSING}`,
  'doc comments on nothing': () => `mod a { ${'/// text\n'.repeat(LONG)} }${MISSING}`,
  'tool attributes': () => `${'#[rustfmt::skip] '.repeat(LONG)}fn f() { line!(); }${MISSING}`,
  'attributes in an expression': () => `fn f() { (${'#[inline] - '.repeat(LONG)} 1) }${MISSING}`,
  'qualifiers of no item': () => `mod a { ${'unsafe '.repeat(LONG)} }${MISSING}`,
  'a path that is no item': () => `mod a { ${'a::'.repeat(LONG)} }${MISSING}`,
  'nested comments': () => `${nest(LONG, '/* ', '', '*/ ')}${MISSING}`,
  hashes: () => `fn f() { stringify!(${'r #'.repeat(LONG)} ${'#'.repeat(LONG)}); }${MISSING}`,
  'modules 250 deep': () => `${DEFINE}\n${nest(250, '#[macro_use] mod a { use super::*; m!(); ', '', '}')}${MISSING}`,
  'functions 250 deep': () => `${nest(250, '#[inline] fn a() { line!(); ', '', '}')}${MISSING}`,
  'attributed blocks 250 deep': () => `fn f() { ${nest(250, '#[cfg(unix)] { ', 'line!()', '}')} }${MISSING}`,
  'calls 250 deep': () => `fn f() { ${nest(250, 'vec![', '', ']')} }${MISSING}`,
  'predicates 250 deep': () => `#[cfg(${nest(250, 'not(', 'unix', ')')})] ${DEFINE}${MISSING}`,
  'cfg_attr 250 deep': () => `#[${nest(250, 'cfg_attr(unix, ', 'macro_export', ')')}] ${DEFINE}${MISSING}`,
  'use trees 250 deep': () => `use ${nest(250, 'a::{b, ', 'c', '}')};${MISSING}`,
  'repetitions 120 deep': () =>
    `macro_rules! m { (${nest(120, '$([', '$x:tt', '])*')}) => { mod a { ${nest(120, '$(', '$x', ')*')} } } }\nm!(${nest(120, '[', ';', ']')});${MISSING}`,
};

/** Each argument nests too deep to be matched, so its call may define the missing macro. */
const DEEP_ARGUMENTS: Record<string, () => string> = {
  closures: () => takes('expr', `${'|| '.repeat(LONG)}1`),
  '`if` in conditions': () => takes('expr', `${'if '.repeat(LONG)}a`),
  '`for` and closures': () => takes('expr', `${'for<> || '.repeat(LONG)}`),
  'qualified closures': () => takes('expr', `${'move || '.repeat(LONG)}`),
  references: () => takes('ty', `${'& '.repeat(LONG)}u8`),
  'function types': () => takes('ty', `${'fn() -> '.repeat(LONG)}u8`),
};

/** As `LONG_CODE`, with thousands of items. */
const LARGE_CODE: Record<string, () => string> = {
  'rules of one macro': () =>
    `macro_rules! m { ${times(5000, i => `(@r${i}) => { mod m${i} {} };`)} }\n${times(5000, i => `m!(@r${i});`)}${MISSING}`,
  'metavariables of one rule': () =>
    `macro_rules! m { (${times(20_000, i => `$v${i}:tt`)}) => { mod a { ${times(20_000, i => `$v${i}`)} } } }\nm!(${'; '.repeat(20_000)});${MISSING}`,
  'definitions of one name': () => `${times(20_000, () => `${DEFINE} m!();`)}${MISSING}`,
  'definitions of one name under conditions': () =>
    `${DEFINE}\n${times(1000, i => `#[cfg(c${i})] ${DEFINE}`)}\n${'m!();\n'.repeat(100)}${MISSING}`,
  'globs in one module': () =>
    `${times(10_000, i => `mod m${i} { use super::*; fn f() { line!(); } } use m${i}::*;`)}${MISSING}`,
  'globs between all modules': () =>
    `${times(100, i => `mod m${i} { ${times(100, j => `pub use crate::m${j}::*;`, ' ')} fn f() { line!(); } }`)}${MISSING}`,
  'macros that each need the next': () =>
    `${times(2000, i => `s${i + 1}::m!{ s${i} }`)}\nmod s2000 { pub(crate) use crate::make as m; }\n` +
    `#[macro_export] macro_rules! make { ($n:ident) => { mod $n { pub(crate) use $crate::make as m; } } }${MISSING}`,
  'modules with #[macro_use]': () =>
    `${times(10_000, i => `#[macro_use] mod m${i} { macro_rules! m${i} { () => {} } } m${i}!();`)}${MISSING}`,
  'macros that call the next': () =>
    `${NO_LIMIT}macro_rules! m0 { () => {} }\n${times(10_000, i => `macro_rules! m${i + 1} { () => { m${i}!(); } }`)}\nfn f() { m10000!(); }${MISSING}`,
};

/** Each ends in a call that the limit leaves unknown. */
const LONG_IMPORTS: Record<string, () => string> = {
  'imports of imports': () =>
    `mod m0 { ${DEFINE} pub(crate) use m; }\n${times(10_000, i => `mod m${i + 1} { pub(crate) use crate::m${i}::m; }`)}\nm10000::m!();`,
  'renamed modules': () =>
    `mod m0 { ${DEFINE} pub(crate) use m; }\n${times(10_000, i => `use m${i} as m${i + 1};`)}\nm10000::m!();`,
  'globs of globs': () =>
    `mod m0 { ${DEFINE} pub(crate) use m; }\n${times(10_000, i => `mod m${i + 1} { pub(crate) use crate::m${i}::*; }`)}\nm10000::m!();`,
};

export const EXTREME_INPUTS: readonly ExtremeInput[] = [
  ...runaways,
  ...Object.entries(LONG_CODE).map(([title, text]) => ({
    title: `a long chain: ${title}`,
    text,
    error: FINDS_MISSING,
  })),
  ...Object.entries(LARGE_CODE).map(([title, text]) => ({
    title: `many ${title}`,
    text,
    error: FINDS_MISSING,
    isSlow: true,
  })),
  ...Object.entries(DEEP_ARGUMENTS).map(([title, text]) => ({
    title: `a long chain: ${title}`,
    text,
    notice: /^src\/lib\.rs:2: .*nests deeper than the limit of \d+/,
  })),
  {
    title: 'a doubtful name in a type that nests too deep',
    text: () => withFeatures(1, () => '', `#[cfg(feature = "f0")] struct S;\ntype T = ${nest(300, 'Box<', 'S', '>')};`),
    notice: /^src\/lib\.rs:2: .*nest deeper than the limit of \d+/,
  },
  {
    title: 'an exported macro with a type that nests too deep',
    text: () => `#[macro_export] macro_rules! m { () => { type T = ${nest(300, 'Box<', 'u8', '>')}; } }`,
    notice: /^src\/lib\.rs:1: .*nest deeper than the limit of \d+/,
  },
  {
    title: 'a long chain: types that end in `>>`',
    text: () => `macro_rules! take { ($(<$x:ty>)*) => { mod taken {} } }\ntake!(${'<A<u8>> '.repeat(LONG / 4)});`,
    error: ON_LINE_2,
  },
  ...Object.entries(LONG_IMPORTS).map(([title, text]) => ({
    title: `a long chain: ${title}`,
    text,
    notice: /^src\/lib\.rs:10002: .*chain of imports .*limit of \d+/,
  })),
  {
    title: 'a predicate of 100,000 options',
    text: () => `#[cfg(any(${times(LONG, i => `c${i}`, ', ')}))] ${DEFINE}\nm!();${MISSING}`,
    error: FINDS_MISSING,
    notice: TOO_COMPLEX,
  },
  {
    // The matcher gives up on each call, so any of them might define the missing macro.
    title: 'many optional repetitions',
    text: () =>
      `macro_rules! m { (${'$(a)? '.repeat(40)}) => { mod a {} } }\n${`m!(${'a '.repeat(20)});\n`.repeat(2000)}${MISSING}`,
    notice: MANY_WAYS,
    isSlow: true,
  },
  {
    title: 'exported macros that expand to more than the hygiene rules read',
    text: () =>
      `${WIDE} pub const X: u8 = 0;\n${times(120, i => `#[macro_export] macro_rules! m${i} { () => { $crate::wide!(X) } }`, ' ')}`,
    error: /^src\/lib\.rs:2 `m\d+!` names `X`/,
    notice: /^src\/lib\.rs:2: .*exported macros expand to more than the limit of \d+/,
  },
  {
    title: 'calls that expand to more than the name rules read',
    text: () =>
      withFeatures(
        1,
        () => '',
        `${WIDE}\n#[cfg(feature = "f0")] const X: u8 = 0; fn f() { ${'wide!(X); '.repeat(120)}}`,
      ),
    notice: /^src\/lib\.rs:2: .*names in the crate's calls .* limit of \d+/,
  },
  {
    title: 'many modest calls, which together pass the limit on steps',
    text: () =>
      `macro_rules! m { ($name:ident) => { mod $name { const A: &[u8] = &[${'0, '.repeat(50_000)}]; } } }\n` +
      times(300, i => `m!(a${i});`),
    notice: /^src\/lib\.rs:\d+: .*expanding the crate's macros takes more than \d+ steps/,
    isSlow: true,
  },
  {
    title: 'one call with many optional repetitions',
    text: () => `macro_rules! m { (${'$(a)? '.repeat(40)}) => { mod a {} } }\nm!(${'a '.repeat(20)});`,
    notice: MANY_WAYS,
  },
  {
    // They use up the nodes that the walk may have.
    title: '10,000 cfg attributes on one item',
    text: () => `${times(10_000, i => `#[cfg(c${i})]`)} fn f() { line!(); }${MISSING}`,
    error: FINDS_MISSING,
    notice: TOO_COMPLEX,
    isSlow: true,
  },
  {
    title: 'a branching macro in each of 40 targets',
    text: () =>
      `//- src/lib.rs\n#[macro_export] macro_rules! m { () => { $crate::m!{} $crate::m!{} } }\n` +
      times(40, i => `//- tests/t${i}.rs\ndemo::m!{}`),
    error: /^tests\/t\d+\.rs:1 The check stopped here at a limit/,
    isSlow: true,
  },
  {
    title: 'one expansion with a million calls',
    text: () =>
      `macro_rules! m { ($all:tt $($t:tt)*) => { $(const $t: () = $all;)* } }\nm!{ { ${'line!(); '.repeat(1000)} } ${'_ '.repeat(1000)} }`,
    error: ON_LINE_2,
    isSlow: true,
  },
  ...['()', '[]', '{}'].map(([open, close]) => ({
    title: `100,000 nested ${open}${close}`,
    text: () => `fn f() { ${nest(LONG, open, '', close)} }`,
    error: TOO_DEEP,
  })),
  { title: '100,000 open brackets', text: () => '('.repeat(LONG), error: TOO_DEEP },
  { title: '100,000 closing brackets', text: () => ')'.repeat(LONG), error: /^src\/lib\.rs:1 .*closes nothing/ },
  { title: '100,000 nested modules', text: () => nest(LONG, 'mod a {', '', '}'), error: TOO_DEEP },
  {
    title: '100,000 nested predicates',
    text: () => `#[cfg(${nest(LONG, 'not(', 'a', ')')})] fn f() {}`,
    error: TOO_DEEP,
  },
  {
    title: 'a macro that nests a predicate',
    text: () =>
      `${NO_LIMIT}macro_rules! m { ($p:meta) => { #[cfg($p)] fn f() {} m!{ ${nest(100, 'not(', '$p', ')')} } } }\nm!{ unix }`,
    error: ON_LINE_2,
  },
  {
    title: 'a macro that multiplies its input',
    text: () =>
      `macro_rules! m { ($all:tt $($t:tt)*) => { mod a { $($t $all)* } } }\nm!{ [${'x '.repeat(LONG)}] ${'y '.repeat(LONG)} }`,
    error: ON_LINE_2,
  },
  {
    title: 'a macro that tries many rules on a long input',
    text: () =>
      `${NO_LIMIT}macro_rules! m { ${times(500, i => `($($t:ident)* ; r${i}) => {};`, ' ')} ($($t:tt)*) => { m!{ $($t)* } } }\nm!{ ${'x '.repeat(5000)} }`,
    error: ON_LINE_2,
  },
  {
    title: 'a call with two meanings at each level',
    isSlow: true,
    text: () =>
      `${times(40, i => `#[cfg(c${i})] macro_rules! m${i} { () => { m${i + 1}!{} } } #[cfg(not(c${i}))] macro_rules! m${i} { () => { m${i + 1}!{} } }`, ' ')} macro_rules! m40 { () => {} }\nm0!{}`,
    error: ON_LINE_2,
  },
  {
    title: 'modules that double at each level',
    text: () =>
      times(
        40,
        i => `//- src/${i === 0 ? 'lib' : `m${i}`}.rs\n${times(2, j => `#[path = "m${i + 1}.rs"] mod c${j};`)}`,
      ) + '\n//- src/m40.rs\n',
    error: /^src\/m\d+\.rs:\d .*one file is loaded more than \d+ times/,
  },
  {
    title: 'includes that double at each level',
    isSlow: true,
    text: () =>
      times(40, i => `//- src/${i === 0 ? 'lib' : `m${i}`}.rs\n${times(2, () => `include!("m${i + 1}.rs");`)}`) +
      `\n//- src/m40.rs\n${'fn f() { line!(); }\n'.repeat(5000)}`,
    error: /^src\/m\d+\.rs:\d The check stopped here at a limit: .*\d/,
  },
  {
    title: 'a chain of 1,000 files',
    text: () =>
      times(1000, i => `//- src/${i === 0 ? 'lib' : `m${i}`}.rs\n#[path = "m${i + 1}.rs"] mod next;`) +
      '\n//- src/m1000.rs\n',
    error: /^src\/m\d+\.rs:1 .*nest deeper than \d+/,
  },
  {
    title: 'a chain of files, each 250 modules deep',
    text: () =>
      times(
        100,
        i =>
          `//- src/${i === 0 ? 'lib' : `m${i}`}.rs\n${nest(250, '#[path = "."] mod a {', `#[path = "m${i + 1}.rs"] mod next;`, '}')}`,
      ) + '\n//- src/m100.rs\n',
    error: /^src\/m\d+\.rs:1 .*nest deeper than \d+/,
  },
  {
    title: 'a module that loads its own file',
    text: () => '#[path = "lib.rs"] mod a;\n#[path = "../src/lib.rs"] mod b;',
    error: /^src\/lib\.rs:[12] .*already inside/,
  },
  {
    title: 'files that include each other',
    text: () => '//- src/lib.rs\ninclude!("a.rs");\n//- src/a.rs\ninclude!("lib.rs");\ninclude!("a.rs");',
    error: /^src\/a\.rs:[12] .*already inside/,
  },
  {
    title: 'an exponential condition',
    text: () =>
      withFeatures(
        120,
        () => '',
        `#[cfg(${pairs(60)})] ${DEFINE}\n${times(100, i => `#[cfg(${pairs(60)})] fn f${i}() { m!(); }`)}${MISSING}`,
      ),
    error: FINDS_MISSING,
    notice: TOO_COMPLEX,
  },
  {
    title: 'names under conditions that take more steps than the name rules have',
    text: () =>
      withFeatures(
        120,
        () => '',
        times(
          600,
          i =>
            `#[cfg(${pairs(11)})] pub struct S${i}; #[cfg(all(feature = "f${22 + (i % 90)}", feature = "f${i % 22}"))] pub use self::S${i} as T${i};`,
        ),
      ),
    notice: /^src\/lib\.rs:\d+: .*conditions of the crate's names .* limit of \d+/,
    isSlow: true,
  },
  {
    title: '2,000 different exponential conditions',
    text: () =>
      withFeatures(
        80,
        () => '',
        `${times(2000, i => `#[cfg(all(c${i}, ${pairs(40).replace('f0"', `f${i % 40}"`)}))] fn f${i}() { line!(); }`)}${MISSING}`,
      ),
    error: FINDS_MISSING,
    notice: TOO_COMPLEX,
    isSlow: true,
  },
  ...[200, 1000].flatMap(count =>
    Object.entries({
      independent: () => '',
      'in a chain': (i: number) => (i > 0 ? `"f${i - 1}"` : ''),
      'in a tree': (i: number) => (i > 0 ? `"f${(i - 1) >> 1}"` : ''),
      'in a web': (i: number) => (i > 2 ? `"f${((i * 7919) % 1009) % i}", "f${((i * 104729) % 2003) % i}"` : ''),
    }).map(([shape, implied]) => ({
      title: `${count} features, ${shape}`,
      isSlow: count > 200,
      text: () =>
        withFeatures(
          count,
          implied,
          `#[cfg(any(${times(count, i => `feature = "f${i}"`, ', ')}))] macro_rules! some { () => {} }\n` +
            times(
              count,
              i =>
                `#[cfg(feature = "f${i}")] #[macro_use] mod m${i} { macro_rules! m${i} { () => { some!(); } } m${i}!(); }`,
            ) +
            `\n#[cfg(all(${times(count, i => `feature = "f${i}"`, ', ')}))] fn every() { ${times(count, i => `m${i}!();`, ' ')} }` +
            `\n#[cfg(feature = "f${count - 1}")] macro_rules! gated { () => {} }\n#[cfg(feature = "f${count - 2}")] gated!();`,
        ),
      error: new RegExp(`^src/lib\\.rs:${count + 4} .*\`gated!\`.*--features f${count - 2}\``),
    })),
  ),
];
