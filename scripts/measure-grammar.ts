/**
 * Holds the lexer, the matcher and the transcriber to the corpus, and shows how far below the limits it stays.
 *
 * The crates build, so every call of a macro by example should match a rule and transcribe. Calls that the linter skips
 * are expanded here too, one level deep. `--dependencies` adds each crate's direct dependencies.
 */
import { parseArgs } from 'node:util';
import { diskFileSystem } from '../src/base/file-system.js';
import { lineOf, type Span } from '../src/base/source-file.js';
import { Cargo } from '../src/cargo/cargo.js';
import { discover } from '../src/cargo/discover.js';
import type { Package } from '../src/cargo/types.js';
import { NEVER, TOO_COMPLEX, type Condition, type Variable } from '../src/cfg/bdd.js';
import { matchRules } from '../src/expand/matcher.js';
import { transcribe } from '../src/expand/transcriber.js';
import { certain } from '../src/resolve/contexts.js';
import type { Crate } from '../src/resolve/crate.js';
import { rulesOf } from '../src/resolve/macro-rules.js';
import { Session } from '../src/resolve/session.js';
import { walkFaultSpan } from '../src/resolve/spans.js';
import type { Call } from '../src/resolve/types.js';
import { lastIdent, pathText } from '../src/syntax/paths.js';
import type { Tokens } from '../src/syntax/tokens.js';
import { corpusCrates } from './corpus/crates.js';

const { values, positionals } = parseArgs({ options: { dependencies: { type: 'boolean' } }, allowPositionals: true });
const seen = new Set<string>();
const problems = new Set<string>();
const greatest = new Map<string, { value: number; where: string }>();
let callCount = 0;
let definitionCount = 0;

for (const { directory } of corpusCrates(positionals)) {
  const cargo = new Cargo(diskFileSystem, { env: process.env });
  const [{ package: root }] = await discover(cargo, ['Cargo.toml'], directory);
  const dependencies = values.dependencies ? root.dependencies.flatMap(entry => cargo.locate(root, entry) ?? []) : [];
  for (const owner of [root, ...dependencies])
    if (isNew(owner)) new Session(diskFileSystem, cargo).analyse(owner).crates.forEach(checkCrate);
}
for (const [what, { value, where }] of greatest) console.log(`${what}: ${value} (${where})`);
console.log(`${seen.size} packages, ${callCount} calls, ${definitionCount} definitions: ${problems.size} problems`);
process.exitCode = problems.size === 0 ? 0 : 1;

function isNew({ name, version }: Package): boolean {
  return seen.size < seen.add(`${name}-${version}`).size;
}

function checkCrate(crate: Crate): void {
  definitionCount += crate.definitions.length;
  for (const fault of crate.faults) {
    if (fault.kind === 'limit') report(walkFaultSpan(fault), fault.limit);
    if (fault.kind === 'file' || (fault.kind === 'definition' && certain(fault.context) !== NEVER))
      report(walkFaultSpan(fault), `malformed ${fault.kind}`);
  }
  for (const call of crate.calls) if (certain(call.context) !== NEVER) checkCall(crate, call);

  const record = (what: string, value: number): void => {
    if (value > (greatest.get(what)?.value ?? 0)) greatest.set(what, { value, where: crate.owner.name });
  };
  const recordNesting = (what: string, tokens: Tokens): void => {
    for (let depth = greatest.get(what)?.value ?? 0; tokens.nestsDeeperThan(depth);) record(what, ++depth);
  };
  record('steps of a crate', crate.budget.spent);
  record("percent of a crate's allowance", Math.ceil((100 * crate.budget.spent) / crate.budget.total));
  for (const [{ file, tokens }, loads] of crate.files) {
    record('characters in a file', file.text.length);
    record('loads of a file', loads);
    recordNesting('nesting in a file', tokens);
  }
  for (const module of crate.modules) record('nesting of modules', module.moduleDepth);
  for (const expansion of crate.expansions) {
    if (!expansion?.output) continue;
    record('depth of expansion', expansion.depth);
    record('tokens in an expansion', expansion.output.length);
    record('steps of a call', expansion.spent.work);
    recordNesting('nesting in an expansion', expansion.output);
  }
}

function checkCall(crate: Crate, { node, path, bindings, context, remaining, mayEmit }: Call): void {
  const fail = (cause: string): void => report(crate.spanOf(lastIdent(path)), `${pathText(path)}!: ${cause}`);
  if (context.condition === TOO_COMPLEX || remaining === TOO_COMPLEX) fail('its condition is too complex');
  const { configurations } = crate.session;
  const unsetCustom = (variable: Variable): Condition | undefined =>
    configurations.meaning(variable).kind === 'custom' ? NEVER : undefined;
  for (const { entity, condition } of bindings) {
    // A stand-in under `cfg(doc)` need not match the calls in function bodies, which rustdoc does not mind.
    if (bindings.length > 1 && crate.bdd.substitute(condition, unsetCustom) === NEVER) continue;
    if (node.type !== 'call' || entity.type !== 'macro' || (entity.form !== 'rules' && entity.form !== 'item'))
      continue;
    callCount++;
    // The walk has expanded it.
    if (mayEmit === 'nothing') continue;
    const match = matchRules(rulesOf(entity).rules, node.tokens.inside(node.group), entity.edition);
    const output = match ? transcribe(match, 1, 0) : 'no rule matches';
    if (typeof output === 'string') fail(output);
  }
}

function report(span: Span, cause: string): void {
  const problem = `${span.file.path}:${lineOf(span)} ${cause}`;
  if (problems.size < problems.add(problem).size) console.log(problem);
}
