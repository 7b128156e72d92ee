/** Findings and manifests in a form that is short enough to write out in a test. */
import { lineOf, textOf, type Span } from '../../src/base/source-file.js';
import type { Finding } from '../../src/engine/finding.js';
import type { Rule } from '../../src/engine/rules/create-rule.js';
import { checkFix, checkRule } from './check.js';
import { manifest, parseCase } from './crate.js';

/** The crate's one finding, with each place as `line:text`. */
export async function onlyFinding(rule: Rule, text: string) {
  const findings = await checkRule(rule, text);
  if (findings.length !== 1) throw new Error(`expected one finding, not ${findings.length}`);
  const [{ span, message, help, related, fixes }]: Finding[] = findings;
  const at = (place: Span) => `${lineOf(place)}:${textOf(place)}`;
  return {
    at: at(span),
    message,
    help,
    related: related.map(({ span, label }) => `${at(span)} ${label}`),
    fixes: fixes.map(({ safety, title }) => `${safety}: ${title}`),
  };
}

/** As `checkFix`, for a crate in which `«old|new»` marks each change. */
export function checkRewrite(rule: Rule, text: string, options?: { unsafe: boolean }) {
  const [before, after] = ['$1', '$2'].map(side => text.replace(/«([^|]*)\|([^»]*)»/g, side));
  const sections = [...parseCase(after).files].map(([name, content]) => `//- ${name}\n${content}`);
  return checkFix(rule, before, sections.join(''), options);
}

/** A package with more in its manifest. `source` starts in src/lib.rs. */
export function withManifest(tables: string, source: string, edition?: string): string {
  return `//- Cargo.toml\n${manifest('demo', edition)}${tables}\n//- src/lib.rs\n${source}\n`;
}

/** The files of a package beside the crate. */
export function dependency(name: string, source: string, tables = ''): string {
  return `//- ../${name}/Cargo.toml\n${manifest(name)}${tables}\n//- ../${name}/src/lib.rs\n${source}\n`;
}

export const M = 'macro_rules! m { () => { 1 }; }';
export const N = 'macro_rules! n { () => { 2 }; }';
export const CALL = 'pub const A: u32 = m!();';
export const WRAP = 'macro_rules! wrap { ($($item:item)*) => { $($item)* }; }';
export const FEATURES = '[features]\na = []\nb = []';

/** The package depends on `dep`, which exports `m` and `n`. */
export function withDep(source: string, edition?: string): string {
  const exports = `#[macro_export] ${M}\n#[macro_export] ${N}`;
  return withManifest('[dependencies]\ndep = { path = "../dep" }', source, edition) + dependency('dep', exports);
}

/** The package depends on `codegen`, whose procedural macros are `generate!`, `#[derive(Shape)]` and `#[traced]`. */
export function withProceduralMacros(source: string): string {
  const macros = `use proc_macro::TokenStream;
#[proc_macro] pub fn generate(input: TokenStream) -> TokenStream { input }
#[proc_macro_derive(Shape)] pub fn shape(_: TokenStream) -> TokenStream { TokenStream::new() }
#[proc_macro_attribute] pub fn traced(_: TokenStream, item: TokenStream) -> TokenStream { item }`;
  return (
    withManifest('[dependencies]\ncodegen = { path = "../codegen" }', source) +
    dependency('codegen', macros, '[lib]\nproc-macro = true')
  );
}
