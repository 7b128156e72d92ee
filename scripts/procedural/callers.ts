/** Callers that a finding in a pinned crate says will fail. Each depends on the companion alone. */

export interface Caller {
  /** The macro crate, and the function of it that the finding names. */
  readonly macros: string;
  readonly generator: string;
  /** The companion's features, which replace its default ones. */
  readonly features: readonly string[];
  readonly code: string;
}

const ALIAS = 'type Result<T> = core::result::Result<T, ()>;';

const scroll = (derive: string, generator: string): Caller => ({
  macros: 'scroll_derive',
  generator,
  features: ['derive'],
  code: `#![no_std]\n#[derive(scroll::${derive})] #[repr(C)] pub struct Header<T> { pub size: T }`,
});

const zerovec = (generator: string, item: string): Caller => ({
  macros: 'zerovec-derive',
  generator,
  features: ['derive', 'alloc'],
  code: `${ALIAS}\n${item}`,
});

export const CALLERS: readonly Caller[] = [
  {
    macros: 'argh_derive',
    generator: 'impl_arg_info_enum',
    features: ['help'],
    code: `pub struct Plugin;
impl argh::DynamicSubCommand for Plugin {
    fn commands() -> &'static [&'static argh::CommandInfo] { &[] }
    fn try_redact_arg_values(_: &[&str], _: &[&str]) -> Option<Result<Vec<String>, argh::EarlyExit>> { None }
    fn try_from_args(_: &[&str], _: &[&str]) -> Option<Result<Self, argh::EarlyExit>> { None }
}
/// Commands.
#[derive(argh::ArgsInfo)] #[argh(subcommand)]
pub enum Command { #[argh(dynamic)] Plugin(Plugin) }`,
  },
  {
    macros: 'borsh-derive',
    generator: 'declaration',
    features: ['unstable__schema'],
    code: `#![no_std]
extern crate alloc;
use alloc::string::ToString;
#[derive(borsh::BorshSchema)] pub struct Pair<T>(T, T);`,
  },
  scroll('Pread', 'impl_struct'),
  scroll('Pwrite', 'impl_try_into_ctx'),
  scroll('IOread', 'impl_cread_struct'),
  scroll('IOwrite', 'impl_into_ctx'),
  {
    macros: 'zeroize_derive',
    generator: 'derive_zeroize_impl',
    features: ['derive'],
    code: '#[derive(zeroize::Zeroize)] pub struct Secret<T> { key: T }',
  },
  zerovec('derive_impl', '#[derive(Clone, Copy, zerovec::ule::ULE)] #[repr(C, packed)] pub struct Pair(u8, u8);'),
  zerovec('derive_impl', '#[derive(zerovec::ule::VarULE)] #[repr(C, packed)] pub struct Name(u8, str);'),
  zerovec(
    'make_ule_enum_impl',
    `#[zerovec::make_ule(KindULE)] #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)] #[repr(u8)]
pub enum Kind { Low = 0, High = 1 }`,
  ),
  zerovec(
    'make_varule_impl',
    `#[zerovec::make_varule(EntryULE)] #[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry<'a> { rank: u8, name: &'a str }`,
  ),
];
