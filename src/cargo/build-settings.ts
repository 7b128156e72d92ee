/**
 * What Cargo's config, its variables and the profiles add to every build of a package.
 *
 * Invariant: a setting of the wrong type counts as unset. Cargo will say so itself, and no finding rests on it.
 */
import { resolve } from 'node:path';
import { baseOf, type CargoConfig, type Environment } from './config.js';
import { unlessInvalid, type Table } from './toml-file.js';
import type { BuildSettings, CfgOption, Package } from './types.js';

const BUILT_IN_PROFILES: ReadonlyMap<string, { parent?: string; hasAssertions?: boolean }> = new Map([
  ['dev', { hasAssertions: true }],
  ['release', { hasAssertions: false }],
  ['test', { parent: 'dev' }],
  ['bench', { parent: 'release' }],
]);

/** `root` is the root manifest of the package's workspace, the only one whose profiles count. */
export function readBuildSettings(owner: Package, root: Table | undefined, config: CargoConfig): BuildSettings {
  const profiles = [...config.tables, root].flatMap(table => unlessInvalid(() => table?.table('profile')) ?? []);
  const assertionsFor = (isForHost: boolean): Map<string, boolean> => {
    const names = new Set([...BUILT_IN_PROFILES.keys(), ...profiles.flatMap(table => table.keys)]);
    const overrides = [['package', owner.name], ...(isForHost ? [['build-override']] : []), []];
    return new Map([...names].map(name => [name, hasAssertions(name, overrides, profiles, config.env)]));
  };
  return {
    targets: unlessInvalid(() => readTargets(config)) ?? [],
    rustflags: unlessInvalid(() => readRustflags(config)) ?? { byPlatform: new Map(), otherwise: [] },
    debugAssertions: { target: assertionsFor(false), host: assertionsFor(true) },
  };
}

/** `name` or `name="value"`. A shell takes the quotes off, so they are optional. */
export function parseCfgOption(text: string): CfgOption | undefined {
  const match = /^\s*([\p{XID_Start}_]\p{XID_Continue}*)\s*(?:=\s*(?:"([^"]*)"|([^"\s]+))\s*)?$/u.exec(text);
  const [, name, quoted, bare] = (match ?? []) as (string | undefined)[];
  return name === undefined ? undefined : { name, value: quoted ?? bare };
}

function readTargets({ env, tables }: CargoConfig): string[] {
  if (env.CARGO_BUILD_TARGET) return [env.CARGO_BUILD_TARGET];
  const builds = tables.flatMap(table => table.table('build') ?? []).filter(table => table.get('target') !== undefined);
  // The lists of several files are joined; a string hides what lies further up.
  const counted = Array.isArray(builds.at(0)?.get('target')) ? builds : builds.slice(0, 1);
  return counted.flatMap(build =>
    listOf(build, 'target', text => [text]).map(name => (name.endsWith('.json') ? resolve(baseOf(build), name) : name)),
  );
}

/** The first source that has any flags is the only one: a variable, the matching `[target]` tables, or `[build]`. */
function readRustflags(config: CargoConfig): BuildSettings['rustflags'] {
  const { env } = config;
  const byPlatform = new Map<string, CfgOption[]>();
  const overriding =
    env.CARGO_ENCODED_RUSTFLAGS?.split('\x1f') ?? (env.RUSTFLAGS === undefined ? undefined : wordsOf(env.RUSTFLAGS));
  if (overriding) return { byPlatform, otherwise: optionsIn(overriding) };
  for (const [platform, table] of config.tablesNamed('target').flatMap(table => table.subtables())) {
    const flags = listOf(table, 'rustflags', wordsOf);
    if (flags.length > 0) byPlatform.set(platform, [...(byPlatform.get(platform) ?? []), ...optionsIn(flags)]);
  }
  const lists = config.tablesNamed('build').map(table => listOf(table, 'rustflags', wordsOf));
  return { byPlatform, otherwise: [...lists, wordsOf(env.CARGO_BUILD_RUSTFLAGS ?? '')].flatMap(optionsIn) };
}

/** What `--cfg` sets, and `-C debug-assertions`. */
function optionsIn(flags: readonly string[]): CfgOption[] {
  return flags.flatMap((flag, at) => {
    const argument = /^(--cfg|-C|--codegen)$/.test(flag) ? `${flag}=${flags[at + 1]}` : flag;
    if (/^(-C=?|--codegen=)debug[-_]assertions(=(y|yes|on|true))?$/.test(argument))
      return { name: 'debug_assertions', value: undefined };
    return (argument.startsWith('--cfg=') && parseCfgOption(argument.slice('--cfg='.length))) || [];
  });
}

/** `overrides` are the tables inside a profile that may decide, the strongest first. Each is inherited like any key. */
function hasAssertions(
  profile: string,
  overrides: readonly (readonly string[])[],
  tables: readonly Table[],
  env: Environment,
): boolean {
  const setting = (...keys: string[]): unknown =>
    env[['cargo', 'profile', ...keys].join('_').replaceAll('-', '_').toUpperCase()] ??
    tables.map(table => valueAt(table, keys)).find(value => value !== undefined);
  const lineage = new Set([profile]);
  for (const name of lineage) {
    const parent = BUILT_IN_PROFILES.get(name)?.parent ?? setting(name, 'inherits');
    if (typeof parent === 'string') lineage.add(parent);
  }
  const values = overrides.flatMap(keys => [...lineage].map(name => setting(name, ...keys, 'debug-assertions')));
  const defaults = [...lineage].map(name => BUILT_IN_PROFILES.get(name)?.hasAssertions);
  return [...values, ...defaults].map(String).find(value => value === 'true' || value === 'false') === 'true';
}

function valueAt(table: Table | undefined, [key, ...rest]: readonly string[]): unknown {
  if (rest.length === 0) return table?.get(key);
  return table?.isTable(key) ? valueAt(table.table(key), rest) : undefined;
}

/** An array of strings, or one string. */
function listOf(table: Table, key: string, split: (text: string) => string[]): string[] {
  const value = table.get(key);
  return typeof value === 'string' ? split(value) : (table.strings(key) ?? []);
}

function wordsOf(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}
