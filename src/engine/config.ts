/**
 * The configuration of a package.
 *
 * Invariant: layers apply from the outside in, and a later one wins. They are the tables of each directory from the
 * repository's root down to the package, and then the caller's own settings.
 */
import { dirname, isAbsolute, join } from 'node:path';
import picomatch from 'picomatch';
import { parse, TomlError } from 'smol-toml';
import type { Cargo } from '../cargo/cargo.js';
import type { Package } from '../cargo/model.js';
import type { FileSystem } from '../syntax/file-system.js';
import { InputError } from '../syntax/input-error.js';
import { type ConfigTable, isTable, parseConfigTable } from './config-table.js';
import type { Rule } from './create-rule.js';
import { relativePath } from './paths.js';
import type { Model, RuleSetting, RuleSettings, Settings } from './settings.js';

const CONFIG_FILE = 'macroscope.toml';

type PathTest = (path: string) => boolean;

export interface Layer extends Settings {
  readonly source: string;
  readonly ignores?: PathTest;
  readonly overrides?: readonly { readonly matches: PathTest; readonly rules: RuleSettings }[];
}

export class Config {
  readonly model: Model | undefined;
  readonly platforms: readonly string[] | undefined;
  private readonly isStrict: boolean;

  constructor(readonly layers: readonly Layer[]) {
    this.model = layers.findLast(layer => layer.model)?.model;
    this.platforms = layers.findLast(layer => layer.platforms)?.platforms;
    this.isStrict = layers.findLast(layer => layer.preset)?.preset === 'strict';
  }

  ignores(path: string): boolean {
    return this.layers.some(layer => layer.ignores?.(path));
  }

  /** With no `path`, the setting where no override applies. */
  settingOf(rule: Pick<Rule, 'name' | 'meta'>, path?: string): RuleSetting {
    const { level } = rule.meta.docs;
    let setting = level !== 'strict' ? level : this.isStrict ? 'warn' : 'off';
    for (const layer of this.layers) {
      setting = layer.rules?.[rule.name] ?? setting;
      for (const { matches, rules } of layer.overrides ?? []) {
        if (rule.name in rules && path !== undefined && matches(path)) setting = rules[rule.name];
      }
    }
    return setting;
  }

  /** Whether the rule may be on for some file. */
  needs(rule: Rule): boolean {
    const overrides = this.layers.flatMap(layer => layer.overrides ?? []);
    return this.settingOf(rule) !== 'off' || overrides.some(({ rules }) => (rules[rule.name] ?? 'off') !== 'off');
  }
}

/** Reads each directory's file and each workspace's table once, however many packages lie below. */
export class ConfigLoader {
  private readonly fileLayers = new Map<string, readonly Layer[]>();
  private readonly tableLayers = new Map<string, Layer>();
  private readonly ownLayer: Layer;

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly cargo: Cargo,
    private readonly ruleNames: readonly string[],
    { preset, rules, model, platforms }: Settings,
  ) {
    this.ownLayer = this.layerOf({ preset, rules, model, platforms }, 'options', '');
  }

  configOf(pkg: Package): Config {
    const metadata = this.cargo.metadataOf(pkg);
    const outer = this.filesDownTo(pkg.workspaceDirectory);
    return new Config([
      ...outer,
      ...this.tableIn(metadata.workspace, 'workspace', pkg.workspaceDirectory),
      ...this.filesDownTo(pkg.directory).filter(layer => !outer.includes(layer)),
      ...this.tableIn(metadata.package, 'package', pkg.directory),
      this.ownLayer,
    ]);
  }

  private filesDownTo(directory: string): readonly Layer[] {
    let layers = this.fileLayers.get(directory);
    if (layers) return layers;
    const isTop = dirname(directory) === directory || this.fileSystem.kind(join(directory, '.git')) !== undefined;
    layers = isTop ? [] : this.filesDownTo(dirname(directory));
    const path = join(directory, CONFIG_FILE);
    if (this.fileSystem.kind(path) === 'file') layers = [...layers, this.layerOf(this.readToml(path), path, directory)];
    this.fileLayers.set(directory, layers);
    return layers;
  }

  private tableIn(metadata: unknown, section: string, directory: string): Layer[] {
    if (!isTable(metadata) || metadata.macroscope === undefined) return [];
    const source = `${join(directory, 'Cargo.toml')}: [${section}.metadata.macroscope]`;
    const layer = this.tableLayers.get(source) ?? this.layerOf(metadata.macroscope, source, directory);
    this.tableLayers.set(source, layer);
    return [layer];
  }

  private readToml(path: string): unknown {
    try {
      return parse(new TextDecoder('utf-8', { fatal: true }).decode(this.fileSystem.read(path)));
    } catch (error) {
      const place = error instanceof TomlError ? `${path}:${error.line}:${error.column}` : path;
      throw new InputError(`${place}: ${(error as Error).message.split('\n')[0]}`);
    }
  }

  private layerOf(value: unknown, source: string, directory: string): Layer {
    const { ignore, overrides, ...settings }: ConfigTable = parseConfigTable(value, source, this.ruleNames);
    return {
      ...settings,
      source,
      ignores: pathTest(ignore, directory),
      overrides: overrides.map(({ files, rules }) => ({ matches: pathTest(files, directory), rules })),
    };
  }
}

/** Globs start at `directory`. One that names a folder covers what is in it, `!` makes an exception, and the last match wins. */
function pathTest(globs: readonly string[], directory: string): PathTest {
  if (globs.length === 0) return () => false;
  const tests = globs.map(glob => {
    const pattern = glob.replace(/^!?(\.?\/)?|\/$/g, '') || '**';
    return { isException: glob.startsWith('!'), matches: picomatch([pattern, `${pattern}/**`], { dot: true }) };
  });
  return path => {
    const inner = relativePath(directory, path);
    return !isAbsolute(inner) && tests.findLast(test => test.matches(inner))?.isException === false;
  };
}
