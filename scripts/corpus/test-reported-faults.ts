/**
 * `npm run test:reported-faults -- [CRATE...]`
 *
 * Lints releases whose users publicly reported a macro fault, and looks for a finding of the default rules at each.
 */
import { release } from './releases.js';
import { describe, lint } from './run-linter.js';
import { fail } from './verdicts.js';

/** The release, the place of its fault, and the rule whose kind of fault it is. */
const FAULTS: readonly (readonly [pin: string, file: string, line: number, rule: string])[] = [
  ['cargo-outdated@0.5.1', 'src/macros.rs', 17, 'unresolved-name'],
  ['fundsp@0.23.0', 'src/resample.rs', 102, 'cfg-gated-macro'],
  ['garde_derive@0.9.1', 'src/lib.rs', 120, 'shadowable-result'],
  ['handlebars@4.3.6', 'src/macros.rs', 57, 'shadowable-result'],
  ['interactive-clap-derive@0.3.1', 'src/derives/interactive_clap/methods/input_arg.rs', 37, 'leaked-dependency'],
  ['mem_dbg-derive@0.1.6', 'src/lib.rs', 295, 'caller-cfg'],
  ['pe-unwind-info@0.2.3', 'src/x86_64.rs', 10, 'duplicate-name'],
  ['rustbus@0.7.0', 'src/wire/variant_macros.rs', 353, 'unreachable-crate-path'],
  ['strong_id@0.2.0', 'src/lib.rs', 473, 'shadowable-result'],
  ['taplo@0.5.3', 'src/formatter/mod.rs', 37, 'cfg-gated-macro'],
  ['tcl_derive@0.1.0', 'src/lib.rs', 47, 'leaked-dependency'],
  ['teloxide-macros@0.6.3', 'src/lib.rs', 106, 'unqualified-generated-path'],
  ['uom@0.36.0', 'src/quantity.rs', 323, 'caller-cfg'],
];

const ALLOWED_MISSES = 2;

const filters = process.argv.slice(2);
const faults = FAULTS.filter(([pin]) => filters.length === 0 || filters.includes(pin.split('@')[0]));
let found = 0;
for (const [pin, file, line, rule] of faults) {
  const findings = lint(release(pin).directory);
  const finding = findings.find(
    each => each.file.replaceAll('\\', '/') === file && each.line === line && each.rule === rule,
  );
  if (finding) {
    found++;
    console.log(`${pin} ${describe(finding)}`);
  } else console.log(`MISS ${pin}: no ${rule} at ${file}:${line}`);
}
console.log(`${found} of ${faults.length} faults are reported`);
if (faults.length - found > ALLOWED_MISSES) fail(`more than ${ALLOWED_MISSES} faults are missed`);
