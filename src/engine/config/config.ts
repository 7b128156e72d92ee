/**
 * The configuration of a package.
 *
 * Invariant: layers apply from the outside in, and a later one wins. They are the tables of each directory from the
 * repository's root down to the package, and then the caller's own settings.
 */
import { dirname, isAbsolute, join } from 'node:path';
import picomatch from 'picomatch';
import { memoize } from '../../base/memoize.js';
import { relativePath } from '../../base/relative-path.js';
import type { Cargo } from '../../cargo/cargo.js';
import { MANIFEST_NAME } from '../../cargo/paths.js';
import { readToml, type Table } from '../../cargo/toml-file.js';
import type { Package } from '../../cargo/types.js';
import type { Rule } from '../rules/create-rule.js';
import { checkSettings, readConfigTable } from './config-table.js';
import type { Model, RuleSetting, RuleSettings, Settings } from './settings.js';

const CONFIG_FILE = 'macroscope.toml';

type PathTest = (path: string) => boolean;

export interface Layer extends Settings {
  readonly ignores?: PathTest;
  readonly overrides?: readonly { readonly matches: PathTest; readonly rules: RuleSettings }[];
}

export class Config {
  readonly model: Model | undefined;
  readonly platforms: readonly string[] | undefined;
  private readonly isStrict: boolean;

  constructor(private readonly layers: readonly Layer[]) {
    this.model = layers.findLast(layer => layer.model)?.model;
    this.platforms = layers.findLast(layer => layer.platforms)?.platforms;
    this.isStrict = layers.findLast(layer => layer.preset)?.preset === 'strict';
  }

  ignores(path: string): boolean {
    return this.layers.some(layer => layer.ignores?.(path));
  }

  /** With no `path`, the setting where no override applies. */
  settingOf(rule: Rule, path?: string): RuleSetting {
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
  private readonly manifestLayers = new Map<string, readonly Layer[]>();
  private readonly ownLayer: Layer;

  constructor(
    private readonly cargo: Cargo,
    private readonly ruleNames: readonly string[],
    settings: Settings,
  ) {
    this.ownLayer = checkSettings(settings, ruleNames);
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
    return memoize(this.fileLayers, directory, () => {
      const { fileSystem } = this.cargo;
      const isTop = dirname(directory) === directory || fileSystem.kind(join(directory, '.git')) !== undefined;
      const outer = isTop ? [] : this.filesDownTo(dirname(directory));
      const path = join(directory, CONFIG_FILE);
      return fileSystem.kind(path) === 'file' ? [...outer, this.layerOf(readToml(fileSystem, path))] : outer;
    });
  }

  /** Few manifests have our table; those are read again, so that a fault gets its line. */
  private tableIn(metadata: unknown, section: string, directory: string): readonly Layer[] {
    if (!Object.hasOwn(metadata ?? {}, 'macroscope')) return [];
    return memoize(this.manifestLayers, `${section} ${directory}`, () => {
      const manifest = readToml(this.cargo.fileSystem, join(directory, MANIFEST_NAME));
      const table = manifest.table(section)?.table('metadata')?.table('macroscope');
      return table ? [this.layerOf(table)] : [];
    });
  }

  private layerOf(table: Table): Layer {
    const { ignore, overrides, ...settings } = readConfigTable(table, this.ruleNames);
    return {
      ...settings,
      ignores: pathTest(ignore, table.directory),
      overrides: overrides.map(({ files, rules }) => ({ matches: pathTest(files, table.directory), rules })),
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
