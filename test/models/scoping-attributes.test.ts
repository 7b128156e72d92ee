import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readCases } from '../support/cases.js';
import { checkCrate } from '../support/check.js';
import { createCrate, manifest, temporaryDirectory } from '../support/crate.js';

describe('with the source of the attribute absent, its name decides', () => {
  test.each(readCases('models/attributes'))('%s', async (_name, text) => {
    vi.stubEnv('CARGO_HOME', temporaryDirectory());
    onTestFinished(() => void vi.unstubAllEnvs());
    await checkCrate(createCrate(text));
  });
});

describe('with the source present, the crate that defines the attribute decides', () => {
  const withAttributeFrom = (name: string, code: string) =>
    createCrate(`//- Cargo.toml
${manifest('demo')}[dependencies]
helper = { package = "${name}", path = "../helper" }
//- src/lib.rs
${code}
//- ../helper/Cargo.toml
${manifest(name)}[lib]
proc-macro = true
//- ../helper/src/lib.rs
#[proc_macro_attribute]
pub fn macro_v(_: proc_macro::TokenStream, item: proc_macro::TokenStream) -> proc_macro::TokenStream { item }
`);
  const code = '#[helper::macro_v]\nmacro_rules! one { () => {} }\nmod child { one!(); }';

  test("macro-v's takes textual scope away", async () => {
    expect(await checkCrate(withAttributeFrom('macro-v', `${code} //~ macro-not-in-scope`))).toHaveLength(1);
  });

  test("another crate's attribute of that name does not", async () => {
    expect(await checkCrate(withAttributeFrom('lookalike', code))).toEqual([]);
  });
});
