/**
 * ESLint asks about one file at a time; the analysis is of a whole package.
 *
 * Invariant: a package is analysed once for all of its files, and again only when a file that was read has changed,
 * or when ESLint holds text that is not on disk.
 */
import { withOverlay } from '../base/file-system.js';
import { groupBy } from '../base/groups.js';
import { SourceFile } from '../base/source-file.js';
import { Cargo } from '../cargo/cargo.js';
import { packageOfFile } from '../cargo/discover.js';
import { isBuiltOrVendored } from '../cargo/project-files.js';
import { ConfigLoader } from '../engine/config/config.js';
import type { Settings } from '../engine/config/settings.js';
import { createAnalyser, type Member } from '../engine/project.js';
import { NAME_COLLECTORS } from '../engine/rules/name-nodes.js';
import { collectNodes, NODE_TYPES, type RustNode } from '../engine/rules/nodes.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import { WatchedFileSystem } from './watched-file-system.js';

/** ESLint goes through files roughly in order, so a few packages are enough, and memory stays flat. */
const MAX_KEPT_PACKAGES = 16;

/** Asking the disk about everything for every file would be quadratic, so a large project is asked once a second. */
const ALWAYS_WATCHED = 500;
const WATCH_INTERVAL_MS = 1000;

/** The nodes of each file that the package loads. */
type NodesByPath = ReadonlyMap<string, NodeSource>;

/** The nodes of the name rules are worked out only if one of those is on. */
export type NodeSource = (withNames: boolean) => readonly RustNode[];

export type FileNodes = NodeSource | 'ignored' | 'stray';

let current: DiskState | undefined;

export function nodesOf(file: SourceFile, settings: Settings, ruleNames: readonly string[]): FileNodes {
  if (!current?.serves(file.path, settings)) current = new DiskState(settings, ruleNames);
  return current.nodesOf(file);
}

/** What is known of the disk at one time. */
class DiskState {
  private readonly disk = new WatchedFileSystem();
  private readonly cargo = new Cargo(this.disk);
  private readonly analyse = createAnalyser({ fileSystem: this.disk, graph: this.cargo, configuration: undefined });
  private readonly loader: ConfigLoader;
  private readonly packages = new Map<Member['package'], NodesByPath>();
  private readonly askedPaths = new Set<string>();
  private watchedAt = performance.now();

  constructor(
    private readonly settings: Settings,
    private readonly ruleNames: readonly string[],
  ) {
    this.loader = new ConfigLoader(this.cargo, ruleNames, settings);
  }

  serves(path: string, settings: Settings): boolean {
    if (JSON.stringify(settings) !== JSON.stringify(this.settings)) return false;
    // A file that comes up again starts a new run.
    const isNewRun = this.askedPaths.has(path);
    if (isNewRun) this.askedPaths.clear();
    if (!isNewRun && this.disk.size > ALWAYS_WATCHED && performance.now() - this.watchedAt < WATCH_INTERVAL_MS)
      return true;
    this.watchedAt = performance.now();
    return !this.disk.hasChanged();
  }

  nodesOf(file: SourceFile): FileNodes {
    const { path } = file;
    this.askedPaths.add(path);
    if (isBuiltOrVendored(this.disk, path)) return 'ignored';
    const isSaved =
      this.disk.kind(path) === 'file' && new SourceFile(path, this.disk.read(path).toString()).text === file.text;
    if (!isSaved) return this.unsavedNodesOf(file);

    const pkg = packageOfFile(this.cargo, path);
    const config = this.loader.configOf(pkg);
    if (config.ignores(path)) return 'ignored';
    const nodes = this.packages.get(pkg) ?? nodesByPath(this.analyse({ package: pkg, config }));
    this.packages.delete(pkg);
    this.packages.set(pkg, nodes);
    if (this.packages.size > MAX_KEPT_PACKAGES) this.packages.delete([...this.packages.keys()][0]);
    return nodes.get(path) ?? 'stray';
  }

  /** Nothing is kept: the next keystroke, or the next pass of `--fix`, brings other text. */
  private unsavedNodesOf({ path, text }: SourceFile): FileNodes {
    const fileSystem = withOverlay(this.disk, new Map([[path, text]]));
    const cargo = new Cargo(fileSystem);
    const pkg = packageOfFile(cargo, path);
    const config = new ConfigLoader(cargo, this.ruleNames, this.settings).configOf(pkg);
    if (config.ignores(path)) return 'ignored';
    const analyse = createAnalyser({ fileSystem, graph: cargo, configuration: undefined });
    return nodesByPath(analyse({ package: pkg, config })).get(path) ?? 'stray';
  }
}

function nodesByPath(analysis: PackageAnalysis): NodesByPath {
  const collect = (ofNames: boolean): Map<string, RustNode[]> => {
    const types = NODE_TYPES.filter(type => type in NAME_COLLECTORS === ofNames);
    return groupBy(
      types.flatMap(type => collectNodes(analysis, type)),
      node => node.span.file.path,
    );
  };
  const ofMacros = collect(false);
  let ofNames: Map<string, RustNode[]> | undefined;
  const sourceFor =
    (path: string): NodeSource =>
    withNames => [...(ofMacros.get(path) ?? []), ...((withNames && (ofNames ??= collect(true)).get(path)) || [])];
  return new Map(analysis.files.map(({ path }) => [path, sourceFor(path)]));
}
