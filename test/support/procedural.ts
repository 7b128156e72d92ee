/** Workspaces with a procedural-macro crate, in the format of the cases. */
import { manifest as packageTable } from './crate.js';

const manifest = (name: string, rest: string, edition?: string) => `${packageTable(name, edition)}${rest}\n`;

const QUOTE = `//- ../quote/Cargo.toml
${manifest('quote', '')}//- ../quote/src/lib.rs
#[macro_export]
macro_rules! quote { ($($token:tt)*) => { ::core::stringify!($($token)*) }; }
#[macro_export]
macro_rules! quote_spanned { ($span:expr => $($token:tt)*) => { $crate::quote!($($token)*) }; }
//- ../syn/Cargo.toml
${manifest('syn', '[dependencies]\nquote = { path = "../quote" }')}//- ../syn/src/lib.rs
pub use quote;
#[macro_export]
macro_rules! parse_quote { ($($token:tt)*) => { $crate::quote::quote!($($token)*) }; }
//- ../arena/Cargo.toml
${manifest('arena', '')}//- ../arena/src/lib.rs
pub struct Slots;
`;

export interface Options {
  /** The companion's source after `pub use demo_macros::*;`, and its inner attributes. */
  companion?: string;
  attributes?: string;
  /** The `[features]` of the companion and of the macro crate. */
  features?: string;
  macroFeatures?: string;
  /** More of the macro crate's source. */
  items?: string;
  edition?: string;
}

/** The source of a macro crate whose derive `Labelled` runs the statements. */
export function macroSource(body: string, items = ''): string {
  return `use quote::{quote, quote_spanned};
use syn::parse_quote;
#[proc_macro_derive(Labelled, attributes(label))]
pub fn labelled(input: TokenStream) -> TokenStream {
${body}
}
${items}
`;
}

function macroManifest(name: string, up: string, { macroFeatures = '', edition }: Options): string {
  const dependencies = ['quote', 'syn'].map(each => `${each} = { path = "${up}/${each}" }`).join('\n');
  return manifest(
    name,
    `[lib]\nproc-macro = true\n[dependencies]\n${dependencies}\n[features]\n${macroFeatures}`,
    edition,
  );
}

/** `demo` depends on `arena`, and re-exports the macros of `demo-macros`. */
export function withCompanion(body: string, options: Options = {}): string {
  const { companion = '', attributes = '', features = '', items } = options;
  const dependencies = 'demo-macros = { path = "macros" }\narena = { path = "../arena" }';
  return `//- Cargo.toml
${manifest('demo', `[workspace]\n[dependencies]\n${dependencies}\n[features]\n${features}`)}//- src/lib.rs
${attributes}
${companion.includes('demo_macros') ? '' : 'pub use demo_macros::*;'}
${companion}
//- macros/Cargo.toml
${macroManifest('demo-macros', '../..', options)}//- macros/src/lib.rs
${macroSource(body, items)}${QUOTE}`;
}

/** `kit-derive` alone. */
export function withoutCompanion(body: string, options: Options = {}): string {
  return `//- Cargo.toml\n${macroManifest('kit-derive', '..', options)}//- src/lib.rs\n${macroSource(body, options.items)}${QUOTE}`;
}

/** `demo` depends on `kit`, which re-exports a derive that runs the statements. */
export function withForeignDerive(source: string, body: string, items?: string): string {
  return `//- Cargo.toml
${manifest('demo', '[dependencies]\nkit = { path = "../kit" }')}//- src/lib.rs
pub use kit;
${source}
//- ../kit/Cargo.toml
${manifest('kit', '[dependencies]\nstamper = { path = "../stamper" }')}//- ../kit/src/lib.rs
pub use stamper::*;
pub trait Label {}
//- ../stamper/Cargo.toml
${macroManifest('stamper', '..', {})}//- ../stamper/src/lib.rs
${macroSource(body, items)}${QUOTE}`;
}
