/** The `cargo check` that builds a configuration. It is for people to read: decisions rest on the fields. */
import { shellWord } from '../../base/shell-word.js';
import type { BuildConfiguration } from './build-configuration.js';

export function cargoCommand(configuration: BuildConfiguration): string {
  const { triple, isForHost } = configuration;
  const words = cargoArguments(configuration).map(word => (/^[\w.=,@:#/+-]+$/.test(word) ? word : shellWord(word)));
  // No flag changes the host, so that is left to a comment.
  return ['cargo', ...words, ...(isForHost && triple !== undefined ? ['# on', shellWord(triple)] : [])].join(' ');
}

/** Unquoted, for running it. */
export function cargoArguments(configuration: BuildConfiguration): string[] {
  const { manifestPath, target, features, triple, isTest } = configuration;
  const words = ['check', '-p', configuration.package];
  if (manifestPath !== undefined) words.push('--manifest-path', manifestPath);
  for (const path of configuration.configFiles) words.push('--config', path);
  if (target.kind !== 'lib' && target.kind !== 'build-script') words.push(`--${target.kind}`, target.name);
  else if (isTest) words.push('--lib');
  words.push(...profileFlags(configuration));
  if (configuration.hasAllFeatures) words.push('--all-features');
  if (!configuration.hasDefaultFeatures) words.push('--no-default-features');
  if (features.length > 0) words.push('--features', features.join(','));
  words.push(...cfgFlags(configuration));
  if (triple !== undefined && !configuration.isForHost) words.push('--target', triple);
  return words;
}

function profileFlags({ profile, isTest, isRelease }: BuildConfiguration): string[] {
  if (profile === 'dev') return [];
  if (profile !== undefined) return profile === 'release' ? ['--release'] : ['--profile', profile];
  const setting = ['--config', `profile.${isTest ? 'test' : 'dev'}.debug-assertions=${!isRelease}`];
  return isTest ? ['--profile', 'test', ...setting] : setting;
}

function cfgFlags({ cfgs, hasTargetRustflags }: BuildConfiguration): string[] {
  const rustflags = cfgs.map(({ name, value }) => `--cfg=${name}${value === undefined ? '' : `="${value}"`}`);
  const table = hasTargetRustflags ? 'target."cfg(all())"' : 'build';
  return cfgs.length > 0 ? ['--config', `${table}.rustflags=${JSON.stringify(rustflags)}`] : [];
}
