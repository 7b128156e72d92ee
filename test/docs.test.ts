import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rules } from '../rules/index.js';
import { commands } from '../src/cli/commands.js';
import { unusedSuppression } from '../src/engine/silencing/suppressions.js';
import { ROOT } from './support/cases.js';
import { checkCrate } from './support/check.js';
import { findingsIn, runCli } from './support/cli.js';
import { createCrate, manifest } from './support/crate.js';
import { codeBlocks, examplesUnder, readPage } from './support/pages.js';

const allRules = [...rules, unusedSuppression];
const pages = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter(name => name.endsWith('.md'))
  .map(name => `docs/${name.replaceAll('\\', '/')}`);

describe.each(allRules)('the page of $name', rule => {
  const page = () => readPage(`docs/rules/${rule.name}.md`);

  test('gives the reason, and is what `explain` prints', async () => {
    expect(page()).toMatch(new RegExp(`^# ${rule.name}\n.*\n## Why\n`, 's'));
    expect((await runCli(ROOT, ['explain', rule.name])).stdout).toBe(page());
  });

  test('says what the marks in its examples mean', () => {
    expect(page()).toContain('`//~` marks');
    expect(page().includes('`//- PATH` starts')).toBe(/^\/\/- /m.test(page()));
  });

  test('has wrong examples that are reported where they are marked', async () => {
    for (const example of examplesUnder('Wrong', page())) {
      const crate = createCrate(example);
      expect(crate.marks.flatMap(mark => mark.rules)).toContain(rule.name);
      await checkCrate(crate, [rule]);
    }
  });

  test('has right examples that are not reported', async () => {
    for (const example of examplesUnder('Right', page())) {
      const crate = createCrate(example);
      expect(crate.marks).toEqual([]);
      const findings = await checkCrate(crate, [rule]);
      expect(findings.filter(finding => finding.rule === rule.name)).toEqual([]);
    }
  });
});

test('the index of rules lists each one with its default, and no page is left over', () => {
  const rows = [...readPage('docs/rules.md').matchAll(/^\| \[`([\w-]+)`\]\S+ +\| (\w+)/gm)].map(
    match => `${match[1]} ${match[2]}`,
  );
  expect(rows.sort()).toEqual(allRules.map(rule => `${rule.name} ${rule.meta.docs.level}`).sort());
  expect(pages.filter(page => page.startsWith('docs/rules/')).sort()).toEqual(
    allRules.map(rule => `docs/rules/${rule.name}.md`).sort(),
  );
});

test('every link between pages leads somewhere, and the README lists every page', () => {
  for (const page of ['README.md', ...pages]) {
    const prose = readPage(page).replace(/```.*?```|`[^`\n]*`/gs, '');
    for (const [, target] of prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)) {
      expect.soft(existsSync(join(ROOT, dirname(page), target)), `${page} links to ${target}`).toBe(true);
    }
  }
  for (const page of pages.filter(name => !name.startsWith('docs/rules/')))
    expect.soft(readPage('README.md')).toContain(`(${page})`);
});

test('every flag is documented', () => {
  const manual = pages.map(readPage).join('\n');
  const flags = commands.flatMap(command => Object.keys(command.flags));
  expect(flags.filter(flag => !manual.includes(`--${flag}`))).toEqual([]);
});

test("the README's finding is what a crate with that release's fault gets", async () => {
  const [shown] = codeBlocks(readPage('README.md'), 'text');
  const [, line, code] = /^(\d+) \| (.*)$/m.exec(shown)!;
  const crate = createCrate(`//- Cargo.toml
${manifest('fundsp')}[features]
default = ["std"]
std = []
//- src/lib.rs
#![cfg_attr(all(not(feature = "std"), not(test)), no_std)]
mod resample;
//- src/resample.rs
fn new() -> Filter { Filter {${'\n'.repeat(Number(line) - 1)}${code}
} }`);
  expect((await runCli(crate.directory, [])).stdout).toContain(shown);
  expect(await findingsIn(ROOT, ['fixtures/demo'])).toHaveLength(3);
});

test('the examples of configuration are valid', async () => {
  const [file, manifestTable] = codeBlocks(readPage('docs/configuration.md'), 'toml');
  const crate = createCrate('macro_rules! idle { () => {} }');
  crate.write('macroscope.toml', file);
  expect(await findingsIn(crate.directory)).toEqual(['src/lib.rs:1 error unused-macro']);
  crate.write('Cargo.toml', crate.read('Cargo.toml') + manifestTable);
  expect(await findingsIn(crate.directory)).toEqual([]);
});
