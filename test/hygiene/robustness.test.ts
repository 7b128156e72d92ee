import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lintProject } from '../../src/engine/lint.js';
import { openCrate } from '../support/check.js';
import { createCrate } from '../support/crate.js';
import { exported } from '../support/hygiene.js';

const WORDS = (
  "$crate :: crate self super own Own other ! < > >> << | || , ; : = => -> & # . .. @ + * 'a 1 $a $t $e $($r)* let if else " +
  'match for in fn impl struct enum mod use where as dyn pub const type trait extern unsafe macro_rules m0 cfg derive _'
).split(' ');

const { trees } = fc.letrec<{ tree: string; trees: string }>(tie => ({
  trees: fc.array(tie('tree'), { maxLength: 9 }).map(parts => parts.join(' ')),
  tree: fc.oneof(
    { maxDepth: 3 },
    { weight: 5, arbitrary: fc.constantFrom(...WORDS) },
    fc.tuple(fc.constantFrom('()', '[]', '{}'), tie('trees')).map(([[open, close], inside]) => open + inside + close),
  ),
}));

test('any tokens can be read, and only the crate names among them are reported', async () => {
  const macros = fc
    .sample(trees, { seed: 1, numRuns: 3000 })
    .map((body, index) => exported(`m${index}`, body, '$a:ident $t:tt $e:expr, $($r:tt)*'));
  const crate = createCrate(
    `// flags: --preset=strict\n//- src/lib.rs\npub fn own() {}\npub struct Own;\n${macros.join('\n')}`,
  );
  const { findings } = lintProject(await openCrate(crate));
  const messages = findings.filter(({ rule }) => rule === 'missing-dollar-crate').map(({ message }) => message);
  expect(messages.length).toBeGreaterThan(0);
  expect(messages.filter(message => !/names `[^`]*\b(own|Own|m0)\b/.test(message))).toEqual([]);
});
