/** What must hold of any source: the written cases with their tokens shuffled or spaced out, and random crates. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchRules } from '../../src/expand/matcher.js';
import { compileRules } from '../../src/expand/rules.js';
import { transcribe } from '../../src/expand/transcriber.js';
import { lint, type LintOptions } from '../../src/index.js';
import { lex } from '../../src/syntax/lex/lexer.js';
import { itemContents, outline, type OutlineNode } from '../../src/syntax/outline.js';
import { Kind, type TokenRange } from '../../src/syntax/tokens.js';
import { readCases } from '../support/cases.js';
import { createCrate, parseCase } from '../support/crate.js';
import { runs } from '../support/seeds.js';
import { createHost, randomCrate } from './random-crate.js';

const CASES = readCases().map(([, text]) => text);
const isRust = (name: string) => name.endsWith('.rs');
const SOURCES = CASES.flatMap(text =>
  [...parseCase(text).files].flatMap(([name, source]) => (isRust(name) ? [source] : [])),
);

const PIECES =
  `$ $( )* ),+ $x $x:expr $x:tt \${ ! # #[ #![ :: < > >> => = ; , | .. ' " r#" /* */ /// \\ ( ) [ ] { } () {} \n é 🦀
  macro_rules! macro mod use as pub fn impl extern crate self super let if else match cfg( cfg_attr( include! cfg_select!`.split(
    ' ',
  );
const mutations = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...PIECES)), {
  minLength: 1,
  maxLength: 6,
});

/** Each mutation replaces up to two words or marks with a piece. */
function mutate(source: string, changes: [number, number, string][]): string {
  const parts = source.split(/(?<=\W)\b|(?=[^\w\s])/u);
  for (const [at, removed, piece] of changes) parts.splice(at % (parts.length + 1), removed, `${piece} `);
  return parts.join('');
}

function flatten(nodes: readonly OutlineNode[]): OutlineNode[] {
  return nodes.flatMap(node => [
    node,
    ...flatten(node.type === 'call' ? [] : node.type === 'item' ? itemContents(node) : node.children),
  ]);
}

function isBalanced({ tokens, start, end }: TokenRange): boolean {
  let index = start;
  for (; index < end; index = tokens.next(index)) {
    const kind = tokens.kind(index);
    const isGroup = kind === Kind.Open || kind === Kind.Fragment;
    if (kind === Kind.Close) return false;
    if (isGroup && !(tokens.kind(tokens.next(index) - 1) === Kind.Close && isBalanced(tokens.inside(index))))
      return false;
  }
  return index === end;
}

async function findings(options: LintOptions) {
  const { results } = await lint({ preset: 'strict', ...options });
  return results.flatMap(({ filePath, messages }) => messages.map(message => ({ filePath, ...message })));
}

test('the lexer, the outline, the matcher and the transcriber give whole trees on mutated source', () => {
  const property = fc.property(fc.constantFrom(...SOURCES), mutations, (source, changes) => {
    const { tokens } = lex(mutate(source, changes));
    const nodes = flatten(outline(tokens.all(), 'items'));
    const inputs = nodes.flatMap(node => (node.type === 'call' ? [tokens.inside(node.group)] : []));
    const ranges = [tokens.all(), ...inputs];
    for (const node of nodes) {
      if (node.type !== 'item' || node.shape.kind !== 'macro-rules') continue;
      const { rules, fault } = compileRules(tokens, node.shape.head, node.shape.body, false);
      for (const input of fault ? [] : [tokens.all(), ...inputs]) {
        const match = matchRules(rules, input, 2021);
        const output = match && transcribe(match, 1, 0);
        if (typeof output === 'object') ranges.push(output.all());
      }
    }
    return ranges.every(isBalanced);
  });
  fc.assert(property, runs(3000, 300_000));
});

test('every rule and fix copes with a mutated crate', () => {
  const property = fc.asyncProperty(fc.constantFrom(...CASES), fc.nat(), mutations, async (text, choice, changes) => {
    const crate = createCrate(text);
    const names = [...crate.files.keys()].filter(isRust);
    const name = names[choice % names.length];
    crate.write(name, mutate(crate.read(name), changes));
    for (const { line, column } of await findings({ cwd: crate.directory }))
      expect(Math.min(line, column)).toBeGreaterThan(0);
  });
  return fc.assert(property, runs(100, 5000));
});

test('comments and white space between tokens change no finding', () => {
  const filler = fc.constantFrom('', ' ', '\t', '\n', '\r\n', ' /* m!() /* " */ { */', ' // macro_rules! m {\n');
  const property = fc.asyncProperty(
    fc.constantFrom(...CASES),
    fc.array(filler, { minLength: 3 }),
    async (text, fillers) => {
      const crate = createCrate(text);
      const overlay: Record<string, string> = {};
      for (const [name, source] of crate.files) {
        const { tokens, fault } = lex(source);
        // A suppression comment goes by lines.
        if (!isRust(name) || fault || source.includes('macroscope-')) continue;
        const starts = [0, ...Array.from({ length: tokens.length }, (_, index) => tokens.position(index))];
        overlay[crate.path(name)] = starts
          .map((start, at) => source.slice(start, starts[at + 1]) + fillers[at % fillers.length])
          .join('');
      }
      const gist = async (options: LintOptions) =>
        (await findings({ cwd: crate.directory, ...options })).map(({ filePath, ruleId, messageId }) => [
          filePath,
          ruleId,
          messageId,
        ]);
      expect(await gist({ overlay })).toEqual(await gist({}));
    },
  );
  return fc.assert(property, runs(60, 3000));
});

async function expectSecondRunToChangeNothing(options: LintOptions): Promise<void> {
  const { changes } = await lint(options);
  const overlay = Object.fromEntries(changes.map(({ filePath, output }) => [filePath, output]));
  expect((await lint({ ...options, overlay })).changes).toEqual([]);
}

test('a second run of all fixes changes nothing in a random crate', () => {
  const host = createHost();
  const property = fc.asyncProperty(randomCrate, crate => {
    host.take(crate);
    return expectSecondRunToChangeNothing({ cwd: host.directory, fix: 'unsafe' });
  });
  return fc.assert(property, runs(15, 2000));
});

test('a second run of all fixes changes nothing in a written case', () => {
  const property = fc.asyncProperty(fc.constantFrom(...CASES), text =>
    expectSecondRunToChangeNothing({ cwd: createCrate(text).directory, fix: 'unsafe', preset: 'strict' }),
  );
  return fc.assert(property, runs(30, 1000));
});

const OPTIONS = Array.from({ length: 24 }, (_, at) => at);
const HUGE = `all(any(${OPTIONS.map(at => `p${at}`).join()}), any(${OPTIONS.map(at => `all(p${at}, q${at})`).join()}))`;

test('a cycle of re-exports under a condition past its limit ends', async () => {
  const { directory } = createCrate(`#[cfg(${HUGE})] pub mod m { pub use super::*; }
mod elsewhere { macro_rules! x { () => {} } pub(crate) use x; }
x!{}`);
  const found = await findings({ cwd: directory, preset: 'recommended' });
  expect(found.map(({ ruleId }) => ruleId)).toEqual(['macro-not-in-scope']);
});

test('a call under a condition past its limit may use any macro of its name', async () => {
  const { directory } = createCrate(`#[cfg(not(${HUGE}))] x!{}
#[cfg(${HUGE})] #[macro_export] macro_rules! x { () => {} }
mod elsewhere { macro_rules! x { () => {} } }`);
  expect(await findings({ cwd: directory, preset: 'recommended' })).toEqual([]);
});

test('an export under a condition past its limit gets a notice, and no hygiene finding', async () => {
  const { directory } = createCrate(`pub fn f() {}
#[cfg_attr(${HUGE}, macro_export)] macro_rules! x { () => { crate::f() } }`);
  const { results, notices } = await lint({ cwd: directory });
  expect(results.flatMap(({ messages }) => messages)).toEqual([]);
  expect(notices).toEqual([expect.stringContaining('conditions outgrow the limit')]);
});

test("an import that is expanded under a condition past its limit proves no name to be the crate's", async () => {
  const { directory } = createCrate(`#[macro_export] macro_rules! z { () => { pub(crate) use y; } }
#[cfg_attr(${HUGE}, macro_use)] pub mod m { macro_rules! y { () => {} } }
#[cfg(not(${HUGE}))] z!{}`);
  expect(await findings({ cwd: directory, preset: 'recommended' })).toEqual([]);
});

test('a call with several meanings past the limit may declare what any of them does', async () => {
  const { directory } = createCrate(`macro_rules! z { () => { macro_rules! x { () => {} } } }
#[cfg(unix)] macro_rules! z { () => { macro_rules! x { () => {} } } }
#[cfg(all(${HUGE}, not(${HUGE})))] macro_rules! z { () => {} }
#[cfg(all(${HUGE}, not(${HUGE})))] macro_rules! z { () => {} }
#[macro_use] mod m { z!{} }
x!{}`);
  const found = await findings({ cwd: directory, preset: 'recommended' });
  expect(found.filter(({ line }) => line > 4)).toEqual([]);
});

test('a condition past its limit adds no finding', () => {
  const host = createHost();

  const property = fc.asyncProperty(randomCrate, async crate => {
    const places = async (lines: readonly string[]) => {
      host.take({ ...crate, lines });
      return (await findings({ cwd: host.directory, preset: 'recommended' })).map(({ line }) => line);
    };
    const known = await places(crate.lines);
    const same = `all(feature = "b", any(${HUGE}, not(${HUGE})))`;
    const found = await places(crate.lines.map(line => line.replaceAll('feature = "b"', same)));
    expect(found.filter(line => !known.includes(line))).toEqual([]);
  });
  return fc.assert(property, runs(5, 300));
});
