/** The `cargo check` that builds a configuration. It is for people to read: decisions rest on the fields. */
import type { BuildConfiguration } from './build-configuration.js';

export function cargoCommand(configuration: BuildConfiguration): string {
  const { target, features, triple, isTest, cfgs } = configuration;
  const words = ['cargo check -p', configuration.package];
  if (target.kind !== 'lib' && target.kind !== 'build-script') words.push(`--${target.kind}`, target.name);
  else if (isTest) words.push('--lib');
  if (isTest) words.push('--profile test');
  if (configuration.isRelease) words.push(isTest ? '--config profile.test.debug-assertions=false' : '--release');
  if (configuration.hasAllFeatures) words.push('--all-features');
  if (!configuration.hasDefaultFeatures) words.push('--no-default-features');
  if (features.length > 0) words.push('--features', features.join(','));
  const rustflags = cfgs.map(({ name, value }) => `--cfg=${name}${value === undefined ? '' : `="${value}"`}`);
  if (rustflags.length > 0) words.push(`--config 'build.rustflags=${JSON.stringify(rustflags)}'`);
  if (triple !== undefined) words.push('--target', triple);
  return words.join(' ');
}
