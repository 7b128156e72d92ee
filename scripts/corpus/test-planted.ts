/**
 * `npm run test:planted -- [CRATE...] [--seed TEXT] [--modules N]`
 *
 * Plants calls that cannot resolve in random modules of real crates, and counts those that are reported. This finds
 * where unseen code excuses too much. A planted name is defined nowhere in reach, so it takes no build to judge.
 */
import { readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { parseArgs } from 'node:util';
import { rules } from '../../rules/index.js';
import { analyse, lint, type PackageMacros } from '../../src/index.js';
import { digestOf } from './cache.js';
import { corpusCrates, type CorpusCrate } from './crates.js';
import { release } from './releases.js';
import { SCOPE_RULES } from './run-linter.js';
import { fail, percent } from './verdicts.js';

const MIN_REPORTED_SHARE = 0.98;

/** Beside the corpus: releases that have `#[macro_use] extern crate` of these, or a glob over generated code. */
const HOSTS: Readonly<Record<string, string>> = {
  'cbindgen@0.29.4': 'serde log syn quote',
  'clap@2.34.0': 'bitflags',
  'criterion-plot@0.5.0': 'itertools',
  'docopt@0.8.3': 'serde_derive lazy_static',
  'dotenv@0.10.1': 'error_chain',
  'fundsp@0.23.0': 'typenum',
  'getrandom@0.2.12': 'cfg_if',
  'handlebars@4.5.0': 'serde_json pest_derive',
  'hdrhistogram@7.6.0': 'nom',
  'rusty-fork@0.3.1': 'quick_error',
  'tokio-io@0.1.13': 'futures',
  'url@1.7.2': 'matches',
};

const STANDARD_MACROS = [
  'assert_eq',
  'debug_assert',
  'format_args',
  'matches',
  'unimplemented',
  'unreachable',
  'writeln',
];
const HIDDEN_MACRO = 'kept_in_its_module';
/** Generated code may define a name that is like no other, so that kind is counted and not held to the share. */
const KINDS = ['out of scope', 'misspelt, standard', 'misspelt, in use', 'like no other'] as const;

const OTHER_RULES_OFF = Object.fromEntries(
  rules.flatMap(({ name }) => (SCOPE_RULES.has(name) ? [] : [[name, 'off' as const]])),
);

type Kind = (typeof KINDS)[number];

interface Planted {
  readonly kind: Kind;
  readonly name: string;
  readonly path: string;
  readonly line: number;
}

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: 'string', default: '1' }, modules: { type: 'string', default: '6' } },
});

const tallies = new Map(KINDS.map(kind => [kind, { planted: 0, reported: 0 }]));
for (const crate of subjects()) {
  const { overlay, calls } = plant(crate, (await analyse({ cwd: crate.directory })).packages[0]);
  const { results } = await lint({ cwd: crate.directory, overlay, rules: OTHER_RULES_OFF });
  for (const { kind, name, path, line } of calls) {
    const messages = results.find(result => result.filePath === path)?.messages ?? [];
    const isReported = messages.some(each => each.line === line && each.severity === 2 && SCOPE_RULES.has(each.ruleId));
    const tally = tallies.get(kind) as { planted: number; reported: number };
    tally.planted++;
    if (isReported) tally.reported++;
    else console.log(`missed: ${crate.id} ${relative(crate.directory, path)}, ${kind}: ${name}!`);
  }
}

console.table(Object.fromEntries(tallies));
const held = [...tallies].filter(([kind]) => kind !== 'like no other').map(([, tally]) => tally);
const planted = held.reduce((sum, tally) => sum + tally.planted, 0);
const reported = held.reduce((sum, tally) => sum + tally.reported, 0);
console.log(`reported ${reported} of ${planted} out-of-scope and misspelt calls (${percent(reported, planted)})`);
if (reported < planted * MIN_REPORTED_SHARE) fail('Too many planted calls were missed.');

function subjects(): CorpusCrate[] {
  const isHost = (filter: string): boolean => Object.keys(HOSTS).some(pin => pin.startsWith(`${filter}@`));
  const hosts = Object.keys(HOSTS).filter(pin => filters.length === 0 || filters.includes(pin.split('@')[0]));
  const pinned = filters.filter(filter => !isHost(filter));
  return [...(filters.length === 0 || pinned.length > 0 ? corpusCrates(pinned) : []), ...hosts.map(release)];
}

/** All of a crate's calls are planted at once, each in a block of its own at the end of a file. */
function plant(
  crate: CorpusCrate,
  { files, calls: written }: PackageMacros,
): { overlay: Record<string, string>; calls: Planted[] } {
  const random = (...key: string[]): number => parseInt(digestOf([options.seed, crate.id, ...key]).slice(0, 8), 16);
  const texts = new Map(files.map(path => [path, readFileSync(path, 'utf8')]));
  const words = new Set([...texts.values()].flatMap(text => text.match(/\w+/g) ?? []));
  const nameOf = (path: string): string => relative(crate.directory, path).replaceAll(sep, '/');
  const modules = files
    .filter(path => nameOf(path).startsWith('src/'))
    .sort((a, b) => random(nameOf(a)) - random(nameOf(b)))
    .slice(0, Number(options.modules));

  const overlay: Record<string, string> = {};
  const append = (path: string, line: string): number => {
    overlay[path] = `${overlay[path] ?? texts.get(path)}\n${line}`;
    return overlay[path].split('\n').length;
  };
  append(join(crate.directory, 'src', 'lib.rs'), `mod planted { macro_rules! ${HIDDEN_MACRO} { () => {}; } }`);
  const calls = modules.flatMap(path => {
    const misspelt = (names: readonly string[]): string | undefined => {
      const slips = [...new Set(names)].flatMap(slipsOf).filter(slip => !words.has(slip));
      return slips.at(random(nameOf(path), 'slip') % slips.length);
    };
    const inUse = written.filter(
      call => call.filePath === path && call.definitions.length > 0 && /^\w{4,}$/.test(call.name),
    );
    const names = [HIDDEN_MACRO, misspelt(STANDARD_MACROS), misspelt(inUse.map(call => call.name)), 'zugzwang'];
    return KINDS.flatMap((kind, index): Planted[] => {
      const name = names[index];
      return name === undefined ? [] : [{ kind, name, path, line: append(path, `const _: () = { ${name}!(); };`) }];
    });
  });
  return { overlay, calls };
}

/** With two neighbours swapped, a letter lost, or a letter doubled. */
function slipsOf(name: string): string[] {
  return [...name].slice(0, -1).flatMap((letter, at) => {
    const [before, next, after] = [name.slice(0, at), name[at + 1], name.slice(at + 2)];
    const slips = [before + next + letter + after, before + letter + after, before + letter + next + next + after];
    return slips.filter(slip => slip !== name && /^[a-z_]/i.test(slip));
  });
}
