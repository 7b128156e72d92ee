import { describe, expect, test } from 'vitest';
import callerCfg from '../../rules/caller-cfg.js';
import leakedDependency from '../../rules/leaked-dependency.js';
import shadowableResult from '../../rules/shadowable-result.js';
import unqualifiedGeneratedPath from '../../rules/unqualified-generated-path.js';
import { checkCrate, checkFix, checkRule } from '../support/check.js';
import { createCrate } from '../support/crate.js';
import { exported } from '../support/hygiene.js';
import { withCompanion, withForeignDerive, withoutCompanion, type Options } from '../support/procedural.js';

const [RESULT, BARE, LEAK, CFG] = [shadowableResult, unqualifiedGeneratedPath, leakedDependency, callerCfg].map(
  ({ name }) => `//~ ${name}`,
);
const LABEL = { companion: 'pub trait Label {}\npub fn stamp() {}\npub mod ops { pub struct Add; }' };
const NO_STD = { attributes: '#![no_std]' };

/** Holds all four rules to the marks. */
const check = (text: string) =>
  checkCrate(createCrate(text), [shadowableResult, unqualifiedGeneratedPath, leakedDependency, callerCfg]);

describe('what counts as output', () => {
  test.each([
    ['quote_spanned!', `quote_spanned!(input.span() => let _: Result<A, B>;) ${RESULT}`],
    ['parse_quote!', `parse_quote!(Result<#a, #b>) ${RESULT}`],
    ['a renamed import', `use quote::quote as q; q!(Result<#a, #b>) ${RESULT}`],
    [
      'a local wrapper',
      `macro_rules! block { ($($t:tt)*) => { quote!({ $($t)* }) }; }\nblock!(let _: Result<A, B>;) ${RESULT}`,
    ],
    ['text that is parsed again', `quote!(Result<A, B>).to_string().parse().unwrap() ${RESULT}`],
    ['not a macro that is only called quote', 'macro_rules! quote { ($($t:tt)*) => {}; }\n{ quote!(Result<A, B>) }'],
    ['not tokens that are compared', 'if ty == parse_quote!(Result<A, B>) {}'],
    ['not tokens that are printed', 'panic!("{}", quote!(Result<A, B>).to_string())'],
    ['not a branch that no build takes', 'if cfg!(any()) { quote!(Result<A, B>) }'],
  ])('%s', (_title, body) => check(withoutCompanion(body)));

  test('not a test function, nor what a deprecated macro emits', () =>
    check(
      withoutCompanion('input.to_string(); quote!()', {
        items: `#[test] fn sample() { quote!(Result<A, B>); }
#[deprecated] #[proc_macro_derive(ToString)] pub fn to_string(_: TokenStream) -> TokenStream { old() }
fn old() -> TokenStream { quote!(Result<A, B>) }`,
      }),
    ));

  test('not the quote! of an ordinary library', () =>
    check(withoutCompanion('quote!(Result<A, B>)').replace('proc-macro = true', '')));
});

describe('a piece is read', () => {
  test.each([
    ['match arms', '#a => { let _: Result<A, B> = f(); } #b => 1,'],
    ['fields', '#vis #name: Result<A, B>, pub other: u8,'],
    ['field values', '#name: f::<Result<A, B>>(1 + 2),'],
    ['parameters', '&self, (a, b): Result<A, B>'],
    ['a return type', '-> Result<A, B>'],
    ['predicates', "Vec<#ty>: From<Result<A, B>> + 'static,"],
    ['variants', '#name { value: Result<A, B> }, Empty = 3,'],
    ['a method call', '.collect::<Result<A, B>>()'],
    ['an else branch', 'else { let _: Result<A, B>; }'],
    ['a signature', '#vis fn #name #generics(#(#args),*) -> Result<A, B> #where_clause'],
    ['a repetition', '#(#attrs)* enum #name { #(#variants(Result<#a, #b>)),* }'],
    ['the input of a standard macro', 'assert!(<Result<A, B>>::is_ok(&x));'],
  ])('as %s', (_title, piece) => check(withoutCompanion(`quote! { ${piece} } ${RESULT}`)));

  test.each([
    ['one argument', 'Result<(#a, #b)>'],
    ['a path', '#root::Result<A, B>'],
    ['text', 'stringify!(Result<A, B>)'],
    ["another macro's input", '#root::table!(Result<A, B>);'],
    ['tokens that follow no grammar', '=> => Result<A, B> ; ; =>'],
    ['an imported Result', 'use #root::Result; fn f() -> Result<A, B> {}'],
  ])('and is silent on %s', (_title, piece) => check(withoutCompanion(`quote! { ${piece} }`)));
});

describe('a bare name', () => {
  test.each([
    ['a bound', '#ty: Label'],
    ['a trait after generics', 'impl #generics Label for #name #args #where_clause {}'],
    ['a function', 'let x = stamp();'],
    ['a module', 'let x = ops::Add;'],
    ['a derive', '#[derive(Labelled)] struct #name;'],
    ['a standard trait', 'impl<T: Debug> Deref for X<T> {}'],
    ['a standard module', 'fn f(out: &mut fmt::Formatter) {}'],
    ['a name that only an associated type has', 'impl X for Y { type Label = u8; fn f(_: &dyn Label) {} }'],
    ["a name that the companion's glob lacks", 'use ::demo::ops::*; impl Label for X {}'],
    ["a trait beside an enum's glob", 'use #name::*; impl Label for X {}'],
  ])('is reported as %s', (_title, piece) => check(withCompanion(`quote! { ${piece} } ${BARE}`, LABEL)));

  test.each([
    ['a lone word', 'quote!(Label)'],
    ['a path that may go on another', 'quote!(ops::Add)'],
    ['the start of a piece, where pieces end paths', 'quote!(Label::new(1)); quote!(#root::module::#rest)'],
    ['a variant', 'quote!(First, Label(#ty),)'],
    ['an attribute', 'quote!(derive(Debug))'],
    ['a local', 'quote!(f(stamp);)'],
    ['a generic parameter of another piece', 'quote!(impl<Label> X for Y { #body }); quote!(let x: Label;)'],
    ['a name that the macro makes', 'Ident::new("Label", span); quote!(let x: Label;)'],
    ['a glob of the companion', 'quote!(use ::demo::*;); quote!(let x: Label;)'],
    ['a glob out of sight', 'quote!(use #root::prelude::*;); quote!(let x: Label;)'],
    ["a name that is the caller's to supply", 'quote!(let x: Config = Error::new();)'],
  ])('is not reported as %s', (_title, body) => check(withCompanion(body, LABEL)));

  test("is supplied by the companion's wrapper", () => {
    const wrapper = exported('labelled', '{ use $crate::Label; #[derive($crate::Labelled)] struct _S; }');
    return check(withCompanion('quote!(impl Label for X {})', { companion: `${LABEL.companion}\n${wrapper}` }));
  });

  test("is the companion's if a derive has it, with no companion in sight", () =>
    check(withoutCompanion(`quote!(impl Labelled for #name {}) ${BARE}`)));
});

describe('a crate', () => {
  test.each([
    ['in an import', `quote!(use arena::Slots;) ${LEAK}`],
    ['in an extern crate', `quote!(extern crate arena as _arena; _arena::Slots) ${LEAK}`],
    ['after generics', `quote!(impl #generics ::arena::Trait for #name {}) ${LEAK}`],
    ['after dyn', `quote!(let _: &dyn ::arena::Trait;) ${LEAK}`],
    ['that nobody depends on', `quote!(let x = other::f();) ${LEAK}`],
    ['that is the macro crate', `quote!(#[derive(::demo_macros::Labelled)] struct S;) ${LEAK}`],
    ['that is alloc', `quote!(::alloc::vec::Vec::new()) ${LEAK}`],
    ['not a path that goes on', 'quote!(match x { #root::arena::Slots => 1 }); quote!(#root ::de::Error)'],
    ['not proc_macro', 'quote!(fn expand(input: ::proc_macro::TokenStream) {})'],
    ['not a lint', 'quote!(clippy::all, clippy::pedantic,)'],
    ['not a primitive type', 'quote!(let x = u8::MAX;)'],
    ['not a module of the output', 'quote!(mod support {}); quote!(let x = support::f();)'],
    ["not one under the caller's cfg", 'quote!(#[cfg(test)] let x = ::arena::Slots;)'],
    ['not one that the input has', 'match name { "Slots" => quote!(::arena::Slots::new()) }'],
  ])('%s', (_title, body) => check(withCompanion(body)));

  test('with no companion in sight is taken for it by name, or by the derived trait', () =>
    check(
      withoutCompanion(`quote!(::kit::f(); kit_traits::f(); ::std::f(); impl labels::Labelled for X {});
quote!(::arena::f();) ${LEAK}`),
    ));

  test('that only uses the macros is no companion', () =>
    check(withCompanion('quote!(::std::f();)', { ...NO_STD, companion: 'use demo_macros::Labelled;' })));

  test('in the folder above is the companion without a workspace', async () => {
    const crate = createCrate(withCompanion(`quote!(::std::f();)`, NO_STD).replace('[workspace]\n', ''));
    const findings = await checkCrate({ ...crate, directory: crate.path('macros'), marks: [] });
    expect(findings.map(({ messageId }) => messageId)).toEqual(['generatedStd']);
  });
});

describe('std, for a companion that may lack it', () => {
  const FEATURE: Options = {
    attributes: '#![cfg_attr(not(feature = "host"), no_std)]',
    features: 'host = ["demo-macros/heap"]',
    macroFeatures: 'heap = []',
  };

  test.each([
    ['by path', `quote!(::std::mem::drop(x)) ${LEAK}`],
    ['through the prelude', `quote!(let x = format!("{}", y);) ${LEAK}`],
    ['in the branch without the feature', `if cfg!(feature = "heap") { quote!() } else { quote!(std::f()) } ${LEAK}`],
    ['not in the branch with it', 'if cfg!(feature = "heap") { quote!(std::f()) } else { quote!() }'],
    ['not under the feature', '#[cfg(feature = "heap")] quote!(std::f());'],
    ['not for an input that has a path', 'if is_path { quote!(let _: &::std::path::Path;) }'],
  ])('%s', (_title, body) => check(withCompanion(body, FEATURE)));

  test('not beside an item that the companion has only with it', () =>
    check(
      withCompanion('quote!(impl demo::Save for X { fn save(out: &mut dyn std::io::Write) {} })', {
        ...FEATURE,
        companion: '#[cfg(feature = "host")] pub trait Save {}',
      }),
    ));

  test('not in a macro that is re-exported only with it', () =>
    check(
      withCompanion('quote!(std::f())', {
        ...FEATURE,
        companion: '#[cfg(feature = "host")] pub use demo_macros::Labelled;\npub use demo_macros::plain;',
        items: '#[proc_macro] pub fn plain(_: TokenStream) -> TokenStream { quote!(1) }',
      }),
    ));
});

test("a feature counts if either crate has it, and is otherwise the caller's own", () =>
  check(
    withCompanion(
      `quote!(#[cfg(feature = "ours")] struct A;); ${CFG}
quote!(if cfg!(all(unix, feature = "theirs")) {}); ${CFG}
quote!(#[cfg_attr(feature = "ours", inline)]); ${CFG}
quote!(#[cfg(any(feature = "callers", feature = #name))] struct B;)`,
      { features: 'theirs = []', macroFeatures: 'ours = []' },
    ),
  ));

test('with no companion in sight, a feature counts if the README has it', () =>
  check(
    withoutCompanion(
      `quote!(#[cfg(feature = "deep")] struct A;); ${CFG}\nquote!(#[cfg(feature = "serde")] struct B;)`,
    ) + '//- README.md\nThe `deep` feature goes well with serde.\n',
  ));

test('one generating function is one cause, and is named', async () => {
  const findings = await checkRule(
    shadowableResult,
    withoutCompanion(`quote!(Result<A, B>); ${RESULT}\nquote!(Result<C, D>) ${RESULT}`, {
      items: `impl Input { fn other(&self) { quote!(Result<A, B>); } } ${RESULT}`,
    }),
  );
  expect(findings.map(({ message }) => message.split(' ')[0])).toEqual(['`labelled`', '`labelled`', '`other`']);
  expect(findings.map(({ cause }) => cause === findings[0].cause)).toEqual([true, true, false]);
});

describe('the fix', () => {
  const UNSAFE = { unsafe: true };
  const typed = (type: string, options: Options = {}) => withCompanion(`quote!(let _:${type};)`, options);
  const ALIAS = 'pub type Result<T, E = Error> = core::result::Result<T, E>;';
  const HIDDEN = {
    ...NO_STD,
    companion: 'extern crate alloc;\n#[doc(hidden)] pub mod rt { pub use arena; pub use alloc::vec::Vec; }',
  };

  test.each([
    [shadowableResult, 'Result<A, B>', ' ::core::result::Result<A, B>', { companion: ALIAS }],
    [shadowableResult, 'Result<A, B>', ' ::std::result::Result<A, B>', { edition: '2015' }],
    [leakedDependency, ' ::std::fmt::Error', ' ::core::fmt::Error', NO_STD],
  ])('safely mends %#', (rule, before, after, options) => {
    const crate = (type: string) =>
      typed(type, options).replace(
        'use quote::{',
        'edition' in options ? 'extern crate quote;\nextern crate syn;\n$&' : '$&',
      );
    return checkFix(rule, crate(before), crate(after));
  });

  test.each([
    [shadowableResult, ' Result<A, B>', ' ::core::result::Result<A, B>', { companion: 'pub enum Result<T, E> {}' }],
    [unqualifiedGeneratedPath, ' &dyn Label', ' &dyn ::demo::Label', LABEL],
    [unqualifiedGeneratedPath, ' Deep', ' ::demo::a::Deep', { companion: 'pub mod a { pub struct Deep; }' }],
    [unqualifiedGeneratedPath, ' HashMap<K, V>', ' ::std::collections::HashMap<K, V>', {}],
    [unqualifiedGeneratedPath, ' AtomicU8', ' ::core::sync::atomic::AtomicU8', NO_STD],
    [unqualifiedGeneratedPath, ' Arc<T>', ' ::std::sync::Arc<T>', {}],
    [leakedDependency, ' ::arena::Slots', ' ::demo::rt::arena::Slots', HIDDEN],
    [leakedDependency, ' Vec<T>', ' ::demo::rt::Vec<T>', HIDDEN],
  ])('unsafely mends %#', (rule, before, after, options) =>
    checkFix(rule, typed(before, options), typed(after, options), UNSAFE),
  );

  test('is unsafe for tokens with a span of the caller', () => {
    const crate = (type: string) => withoutCompanion(`quote_spanned!(span => let _: ${type}<A, B>;)`);
    return checkFix(shadowableResult, crate('Result'), crate('::core::result::Result'), UNSAFE);
  });

  test('adds a hidden re-export to the companion', () => {
    const module = '#[doc(hidden)]\npub mod __private {\n    pub use ::arena;\n}';
    const after = typed(' ::demo::__private::arena::Slots', { companion: `pub struct A;\n\n${module}` });
    return checkFix(leakedDependency, typed(' arena::Slots', { companion: 'pub struct A;' }), after, UNSAFE);
  });

  test.each([
    [
      'two items of that name',
      typed(` Deep ${BARE}\n`, { companion: 'pub mod a { pub struct Deep; }\npub mod b { pub struct Deep; }' }),
    ],
    [
      'a name that a wrapper takes as an identifier',
      withCompanion(`macro_rules! bound { ($name:ident) => { quote!(T: $name) }; }\nbound!(Label) ${BARE}`, LABEL),
    ],
  ])('is not offered for %s', async (_title, text) => {
    const [finding] = await checkRule(unqualifiedGeneratedPath, text);
    expect(finding.fixes).toEqual([]);
  });
});

describe('a derive that an exported macro applies', () => {
  const applying = (extra = '', before = '') =>
    exported('m', `${before} #[derive($crate::kit::Labelled)] ${extra} pub struct S;`);
  const ABSOLUTE = 'quote!(impl ::kit::Label for #name {})';
  const RELATIVE = 'quote!(impl kit::Label for #name {})';
  const IMPORT = 'use $crate::kit;';

  test.each([
    ['names its companion', `${applying()} ${LEAK}`, ABSOLUTE],
    ['loads its companion', `${applying()} ${LEAK}`, 'quote!(extern crate kit as _kit;)'],
    ['is not served by an import, with an absolute path', `${applying('', IMPORT)} ${LEAK}`, ABSOLUTE],
    ['is served by an import, with a relative one', applying('', IMPORT), RELATIVE],
    ['is told where the crate is', applying('#[label(crate = "demo::kit")]'), ABSOLUTE],
    ['names only core', applying(), 'quote!(impl ::core::marker::Copy for #name {})'],
  ])('%s', (_title, source, body) => checkRule(leakedDependency, withForeignDerive(source, body)));

  test("is not blamed for another macro's output", () =>
    checkRule(
      leakedDependency,
      withForeignDerive(
        applying(),
        'quote!()',
        `#[proc_macro] pub fn other(_: TokenStream) -> TokenStream { ${ABSOLUTE} }`,
      ),
    ));
});
