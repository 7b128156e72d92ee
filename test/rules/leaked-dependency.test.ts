import { describe, test } from 'vitest';
import rule from '../../rules/leaked-dependency.js';
import { checkFix, checkRule } from '../support/check.js';
import { exported, withAbsent, withDependency, withFeatures } from '../support/hygiene.js';

const MARK = '//~ leaked-dependency';
const DEPENDENCY = `pub struct Thing;\n${exported('thing', '')}`;

test.each([
  ['an imported item', withDependency(`use dep::Thing;\n${exported('m', 'Thing')} ${MARK}`, DEPENDENCY)],
  [
    'a renamed extern crate',
    withDependency(`extern crate dep as d;\n${exported('m', 'd::Thing')} ${MARK}`, DEPENDENCY),
  ],
  [
    'a derive of an absent dependency',
    withAbsent('serde', `${exported('m', '#[derive(serde::Serialize)] struct _S;')} ${MARK}`),
  ],
  [
    'a crate named like the macro, in edition 2015',
    `// edition: 2015\n//- src/lib.rs\nextern crate re;\n${exported('re', '::re::new()')} ${MARK}`,
  ],
  ['a type of the std prelude in a no_std crate', `#![no_std]\n${exported('m', 'Box::new(1)')} ${MARK}`],
])('reports %s', (_title, text) => checkRule(rule, text));

test.each([
  ['a crate that this one does not depend on', exported('m', '::serde::Serialize')],
  [
    'std where the crate has it',
    withFeatures('std = []', `#![no_std]\n#[cfg(feature = "std")]\n${exported('m', '::std::vec![]')}`),
  ],
  ['an extern crate in the expansion', `#![no_std]\n${exported('m', '{ extern crate alloc; alloc::vec![] }')}`],
  [
    'a module that the expansion imports',
    withDependency(`pub use dep;\n${exported('m', '{ use $crate::dep; dep::Thing }')}`, DEPENDENCY),
  ],
])('is silent on %s', (_title, text) => checkRule(rule, text));

describe('the fix', () => {
  test('uses a re-export that is there', () => {
    const crate = (path: string) => withDependency(`pub mod rt { pub use dep; }\n${exported('m', path)}`, DEPENDENCY);
    return checkFix(rule, crate('::dep::Thing'), crate('$crate::rt::dep::Thing'));
  });

  test("adds one under an optional dependency's feature", () => {
    const crate = (path: string, rest = '') =>
      withDependency(`#[cfg(feature = "dep")]\n${exported('m', path)}\n${rest}`, DEPENDENCY, {
        options: ', optional = true',
      });
    const support = '\n#[doc(hidden)]\npub mod __private {\n    #[cfg(feature = "dep")]\n    pub use ::dep;\n}\n';
    return checkFix(rule, crate('dep::thing!()'), crate('$crate::__private::dep::thing!()', support), { unsafe: true });
  });

  test('reaches vec! through alloc', () => {
    const crate = (call: string, rest = '') => `#![no_std]\nextern crate alloc;\n${exported('m', call)}\n${rest}`;
    const support = '\n#[doc(hidden)]\npub mod __private {\n    pub extern crate alloc;\n}\n';
    return checkFix(rule, crate('vec![]'), crate('$crate::__private::alloc::vec![]', support), { unsafe: true });
  });

  test('takes core for std where they are the same', () => {
    const crate = (root: string) => `#![no_std]\n${exported('m', `${root}::mem::drop(std::io::stdin())`)}`;
    return checkFix(rule, crate('std'), crate('::core'));
  });
});
