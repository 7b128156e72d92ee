/** Whose hidden items a crate may use: those of its own project. */
import { test } from 'vitest';
import rule from '../../rules/hidden-api-use.js';
import { checkRule } from '../support/check.js';
import { manifest } from '../support/crate.js';
import { exported } from '../support/hygiene.js';

const using = (name: string, folder: string, { workspace = '', mark = '' }) => `//- Cargo.toml
${manifest('demo')}${workspace}
[dependencies]
dep = { package = "${name}", path = "${folder}" }
//- src/lib.rs
dep::__step!(); ${mark}
//- ${folder}/Cargo.toml
${manifest(name)}
//- ${folder}/src/lib.rs
#[doc(hidden)]
${exported('__step', '')}`;

test.each(['demo-core', 'demo_core'])('`%s` is of the family of `demo`', name =>
  checkRule(rule, using(name, '../dep', {})),
);

test.each(['demolish', 'core-demo'])('`%s` is another project', name =>
  checkRule(rule, using(name, '../dep', { mark: '//~ hidden-api-use' })),
);

test('a workspace is one project, whatever its members are called', () =>
  checkRule(rule, using('other', 'other', { workspace: '[workspace]' })));
