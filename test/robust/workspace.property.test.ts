/** A package's result may depend on what it reads, and never on which packages were checked before it. */
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rules } from '../../rules/index.js';
import type { Edit } from '../../src/base/edit.js';
import { SourceFile } from '../../src/base/source-file.js';
import { lintPackage } from '../../src/engine/lint-package.js';
import { lintProject } from '../../src/engine/lint.js';
import { createAnalyser, openProject, type Project } from '../../src/engine/project.js';
import { createCrate, manifest, type Crate } from '../support/crate.js';
import { runs } from '../support/seeds.js';
import { DEPENDENCY, randomCrate } from './random-crate.js';

const NAMES = ['p0', 'p1', 'p2'];
const FEATURES = ['a', 'b', 'c'];
const WORKSPACE = `//- Cargo.toml\n[workspace]\nmembers = ["p*"]\nresolver = "2"\n`;

const randomMember = fc.record({
  crate: randomCrate,
  /** Which of the packages before it is its `dep`. */
  dependency: fc.nat(NAMES.length),
  enabled: fc.subarray(FEATURES),
  forwarded: fc.shuffledSubarray(FEATURES, { minLength: FEATURES.length }),
  /** Either of two features shows a fault, so the advice has a choice to make. */
  rivals: fc.shuffledSubarray(FEATURES, { minLength: 2, maxLength: 2 }),
  needsAbsentCrate: fc.boolean(),
});

test('a workspace has the findings of its packages checked one at a time, in any order', () => {
  const host = createCrate(WORKSPACE);
  host.write('base/Cargo.toml', `${manifest('base')}[features]\na = []\nb = []\nc = []\n`);
  host.write('base/src/lib.rs', DEPENDENCY);
  const members = fc.array(randomMember, { minLength: NAMES.length, maxLength: NAMES.length });
  const order = fc.shuffledSubarray(NAMES, { minLength: NAMES.length });
  const property = fc.asyncProperty(members, order, async (drawn, names) => {
    for (const [at, { crate, dependency, enabled, forwarded, rivals, needsAbsentCrate }] of drawn.entries()) {
      const used = ['base', ...NAMES][dependency % (at + 1)];
      const tables = [
        '[features]',
        ...FEATURES.map((feature, index) => `${feature} = ["dep/${forwarded[index]}"]`),
        '[dependencies]',
        `dep = { package = "${used}", path = "../${used}", features = ${JSON.stringify(enabled)} }`,
        `absent${at} = "1"`,
      ];
      const lines = [
        `#[cfg(any(${rivals.map(feature => `feature = "${feature}"`).join()}))] fn rivals() { self::missing!(); }`,
        ...crate.lines,
        needsAbsentCrate ? `fn far() { ::absent${at}::m!(); }` : '',
      ];
      host.write(`${NAMES[at]}/Cargo.toml`, manifest(NAMES[at], crate.edition) + tables.join('\n'));
      host.write(`${NAMES[at]}/src/lib.rs`, lines.join('\n'));
    }
    await expectIndependence(host, names);
  });
  return fc.assert(property, runs(15, 1000));
});

describe('what one package does to the conditions does not reach the next', () => {
  test('the order of its features', async () => {
    const host = createCrate(`${WORKSPACE}
//- p0/Cargo.toml\n${manifest('p0')}[dependencies]\np1 = { path = "../p1" }
//- p0/src/lib.rs
pub fn f() { p1::m!(); }
//- p1/Cargo.toml\n${manifest('p1')}[features]\na = []\nb = []
//- p1/src/lib.rs
#[macro_export] macro_rules! m { () => {} }
pub fn f() { #[cfg(any(feature = "a", feature = "b"))] missing!(); }
#[cfg(feature = "b")] pub fn g() {}`);
    expect(await expectIndependence(host, ['p0', 'p1'])).toEqual([expect.stringContaining('--features b')]);
  });

  test('the limit on steps that it has strained', async () => {
    const options = (count: number, prefix: string) => Array.from({ length: count }, (_, index) => prefix + index);
    // With all the `x` before all the `y`, this takes two to the power of `count` nodes.
    const pairs = (count: number, x: string, y: string) =>
      `all(any(${options(count, y)}), any(${options(count, x)}), any(${options(count, '').map(i => `all(${x}${i}, ${y}${i})`)}))`;
    const heavy = options(9, 'h').map(name => `#[cfg(${pairs(17, `${name}x`, `${name}y`)})] fn ${name}() {}`);
    const host = createCrate(`${WORKSPACE}
//- p0/Cargo.toml\n${manifest('p0')}
//- p0/src/lib.rs\n${heavy.join('\n')}
//- p1/Cargo.toml\n${manifest('p1')}
//- p1/src/lib.rs
#[cfg(not(${pairs(14, 'x', 'y')}))] pub fn f() { missing!(); }`);
    expect(await expectIndependence(host, ['p0', 'p1'])).toEqual([expect.stringContaining('`missing`')]);
  });
});

/** Returns the workspace's messages. */
async function expectIndependence(host: Crate, order: readonly string[]): Promise<string[]> {
  const open = (paths: string[]) => openProject({ cwd: host.directory, paths, preset: 'strict' }, rules);
  const alone: Plain[] = [];
  for (const name of order) alone.push(...resultsOf(await open([join(host.directory, name)])));

  const workspace = await open([]);
  const members = order.flatMap(name => workspace.members.filter(member => member.package.name === name));
  expect(resultsOf({ ...workspace, members })).toEqual(alone);

  // Two packages may find one fault in the body of a macro that they share, and it is reported once.
  const { findings } = lintProject(await open([]));
  const separate = alone.flatMap(result => result.findings);
  const places = (all: Plain['findings']) => new Set(all.map(({ rule, span }) => JSON.stringify([rule, span])));
  expect(separate).toEqual(expect.arrayContaining(plain(findings)));
  expect(places(plain(findings))).toEqual(places(separate));
  return findings.map(finding => finding.message);
}

interface Plain {
  readonly findings: { readonly rule: string; readonly span: unknown }[];
}

function resultsOf(project: Project): Plain[] {
  const analyse = createAnalyser(project);
  return project.members.map(member => plain(lintPackage(analyse(member), member, rules, { countsCalls: true })));
}

/** A file is known by its path, and an edit by its span and its text. */
function plain<Result>(value: unknown): Result {
  const text = JSON.stringify(value, (key, part) => {
    if (key === 'edits') return part.map(({ span, text }: Edit) => ({ span, text }));
    return part instanceof SourceFile ? part.path : part;
  });
  return JSON.parse(text);
}
