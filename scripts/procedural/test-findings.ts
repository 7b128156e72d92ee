/**
 * `npm run test:procedural -- [CRATE...]`
 *
 * Lints widely used procedural-macro crates with their companions, and holds each cause that the rules about the caller's
 * view report to its label.
 */
import { groupBy } from '../../src/base/groups.js';
import { describe, lint } from '../corpus/run-linter.js';
import { fail, percent } from '../corpus/verdicts.js';
import { LABELS } from './labels.js';
import { PINNED } from './pinned.js';
import { macroWorkspace } from './workspaces.js';

const RULES = ['shadowable-result', 'unqualified-generated-path', 'leaked-dependency', 'caller-cfg'];

const filters = process.argv.slice(2);
const pinned = PINNED.filter(([pin]) => filters.length === 0 || filters.includes(pin.split('@')[0]));
const counts = { output: { causes: 0, worth: 0 }, companions: { causes: 0, worth: 0 } };
const unused = new Set(LABELS);

for (const pins of pinned) {
  const { directory, macros } = macroWorkspace(pins);
  const findings = lint(directory).filter(({ rule }) => RULES.includes(rule));
  for (const [first] of groupBy(findings, ({ cause }) => cause).values()) {
    const [owner] = first.cause.split(' ');
    const name = first.message.split('`')[1];
    const label = LABELS.find(each => each.package === owner && each.names.split(' ').includes(name));
    const count = owner === macros ? counts.output : counts.companions;
    count.causes++;
    if (label?.isWorthFixing) count.worth++;
    if (label) unused.delete(label);
    else fail(`no label for ${describe(first)}`);
  }
}
for (const label of filters.length === 0 ? unused : []) fail(`${label.package}: nothing is reported in ${label.names}`);
console.log(`${pinned.length} procedural-macro crates`);
for (const [where, { causes, worth }] of Object.entries(counts))
  console.log(`${where}: ${causes} causes, ${worth} worth fixing (${percent(worth, causes)})`);
