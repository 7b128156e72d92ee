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
import { sharesRepository } from '../../cargo/repository.js';
import { readToml, type Table } from '../../cargo/toml-file.js';
import type { Package } from '../../cargo/types.js';
import type { FeatureConstraint } from '../../cfg/constraints.js';
import type { Rule } from '../rules/create-rule.js';
import { checkSettings, readConfigTable } from './config-table.js';
import { checkNames, constraintsOn, packagesBelow, type FeatureTable } from './feature-tables.js';
import type { Model, Preset, RuleSetting, RuleSettings, Settings } from './settings.js';

export const CONFIG_FILE = 'macroscope.toml';

type PathTest = (path: string) => boolean;

export interface Layer extends Settings {
  readonly ignores?: PathTest;
  readonly overrides?: readonly { readonly matches: PathTest; readonly rules: RuleSettings }[];
  readonly baseline?: string;
  readonly features?: readonly FeatureTable[];
}

export class Config {
  readonly model: Model | undefined;
  readonly platforms: readonly string[] | undefined;
  readonly preset: Preset;
  /** The path of the baseline. */
  readonly baseline: string | undefined;

  constructor(
    private readonly layers: readonly Layer[],
    /** For the package itself, and for its dependencies: their constraints bind it as their `compile_error!`s do. */
    readonly constraintsOf: (pkg: Package) => readonly FeatureConstraint[] = () => [],
  ) {
    this.model = layers.findLast(layer => layer.model)?.model;
    this.platforms = layers.findLast(layer => layer.platforms)?.platforms;
    this.preset = layers.findLast(layer => layer.preset)?.preset ?? 'recommended';
    this.baseline = layers.findLast(layer => layer.baseline)?.baseline;
  }

  /** Whether a file or a manifest's table has any say in it. */
  get isWritten(): boolean {
    return this.layers.some(layer => layer.ignores);
  }

  /** It has the same configurations analysed, but ignores nothing and sets no rule. */
  withDefaultRules(): Config {
    return new Config([{ model: this.model, platforms: this.platforms }], this.constraintsOf);
  }

  ignores(path: string): boolean {
    return this.layers.some(layer => layer.ignores?.(path));
  }

  /** With no `path`, the setting where no override applies. */
  settingOf(rule: Rule, path?: string): RuleSetting {
    const { level, focusedLevel } = rule.meta.docs;
    let setting: RuleSetting = level !== 'strict' ? level : this.preset === 'strict' ? 'warn' : 'off';
    if (this.preset === 'focused') setting = focusedLevel ?? setting;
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
  private readonly constraints = new Map<Package, readonly FeatureConstraint[]>();
  private readonly checkedTables = new Set<FeatureTable>();
  private readonly ownLayer: Layer;

  constructor(
    private readonly cargo: Cargo,
    private readonly ruleNames: readonly string[],
    settings: Settings,
  ) {
    this.ownLayer = checkSettings(settings, ruleNames);
  }

  configOf(pkg: Package): Config {
    // A fault in them is reported now, and not in the middle of an analysis.
    this.constraintsOf(pkg);
    return new Config([...this.layersOf(pkg), this.ownLayer], other =>
      other === pkg || sharesRepository(this.cargo.fileSystem, pkg, other) ? this.constraintsOf(other) : [],
    );
  }

  private constraintsOf(pkg: Package): readonly FeatureConstraint[] {
    return memoize(this.constraints, pkg, () => {
      const layers = this.layersOf(pkg);
      const [own] = this.tableIn(this.cargo.metadataOf(pkg).package, 'package', pkg.directory);
      for (const layer of pkg.manifestPath === undefined ? [] : layers) {
        for (const each of layer.features?.filter(table => !this.checkedTables.has(table)) ?? []) {
          checkNames(each, layer === own ? [pkg] : packagesBelow(this.cargo, each.table.directory, pkg));
          this.checkedTables.add(each);
        }
      }
      return constraintsOn(
        pkg,
        layers.flatMap(layer => layer.features ?? []),
      );
    });
  }

  private layersOf(pkg: Package): Layer[] {
    const metadata = this.cargo.metadataOf(pkg);
    const outer = this.filesDownTo(pkg.workspaceDirectory);
    return [
      ...outer,
      ...this.tableIn(metadata.workspace, 'workspace', pkg.workspaceDirectory),
      ...this.filesDownTo(pkg.directory).filter(layer => !outer.includes(layer)),
      ...this.tableIn(metadata.package, 'package', pkg.directory),
    ];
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
