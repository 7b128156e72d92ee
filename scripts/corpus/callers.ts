/** Calls of corpus crates' macros, by path, that a hygiene error says must fail. */

export interface Caller {
  /** `NAME-VERSION`. */
  readonly crate: string;
  readonly code: string;
  readonly features?: readonly string[];
  /** For a path under a narrower `cfg` than its macro, which has no fix: the features that it needs. The default ones are off. */
  readonly worksWith?: readonly string[];
}

export const CALLERS: readonly Caller[] = [
  { crate: 'typenum-1.16.0', code: 'pub type Pair = typenum::tarr![typenum::U1, typenum::U2];' },
  { crate: 'typenum-1.16.0', code: 'pub type Pair = typenum::tarr![typenum::U1, typenum::U2,];' },
  { crate: 'serde_json-0.9.10', code: 'pub fn f() -> serde_json::Value { serde_json::json!({ "a": [1, null] }) }' },
  {
    crate: 'combine-4.6.10',
    code: `use combine::{Parser, token};
      pub fn f() -> bool { combine::choice!(token('a'), token('b')).parse("a").is_ok() }`,
  },
  { crate: 'nom-3.2.1', code: 'pub fn f(input: &[u8]) -> nom::IResult<&[u8], &[u8]> { nom::is_not!(input, "a") }' },
  { crate: 'nom-3.2.1', code: 'pub fn f(input: &[u8]) -> nom::IResult<&[u8], &[u8]> { nom::tag!(input, "a") }' },
  { crate: 'nom-3.2.1', code: 'pub fn f(input: &str) -> nom::IResult<&str, &str> { nom::tag_s!(input, "a") }' },
  { crate: 'hyper-0.10.16', code: 'hyper::header! { (Trace, "X-Trace") => [String] }' },
  { crate: 'diesel-1.4.8', code: 'diesel::static_cond! { if a == a { pub struct Same; } }' },
  { crate: 'diesel-1.4.8', code: 'diesel::no_arg_sql_function!(pi, diesel::sql_types::Double);' },
  {
    crate: 'ppv-lite86-0.2.21',
    code: 'use ppv_lite86::Machine; ppv_lite86::dispatch!(m, M, { fn f(x: u32) { let _ = (m, x); } });',
  },
  {
    crate: 'ppv-lite86-0.2.21',
    code: 'use ppv_lite86::Machine; ppv_lite86::dispatch_light128!(m, M, { fn f(x: u32) { let _ = (m, x); } });',
  },
  {
    crate: 'ppv-lite86-0.2.21',
    code: 'use ppv_lite86::Machine; ppv_lite86::dispatch_light256!(m, M, { fn f(x: u32) { let _ = (m, x); } });',
  },
  {
    crate: 'winnow-1.0.5',
    code: `pub fn f(input: &mut &str) -> winnow::Result<(char,)> { use winnow::Parser; winnow::seq!('a').parse_next(input) }`,
    worksWith: ['parser'],
  },
  {
    crate: 'async-std-1.13.2',
    code: 'pub async fn f() { async_std::print!("a").await; }',
    features: ['std', 'unstable'],
    worksWith: ['default'],
  },
];
