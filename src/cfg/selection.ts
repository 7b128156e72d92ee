/** Which configurations the check of a package is about: all that matter, or those that cargo's flags name. */
import { InputError } from '../base/input-error.js';
import { parseCfgOption } from '../cargo/build-settings.js';
import { unlessInvalid } from '../cargo/toml-file.js';
import type { BuildSettings, CfgOption, Package, PackageGraph } from '../cargo/types.js';
import { canBeHost, DEFAULT_PLATFORMS, isKnownPlatform, lacksStd, type UnlistedPlatform } from './platforms.js';
import { platformOfFile, platformOfTriple, rejectSlip } from './unlisted-platforms.js';

export interface RequestedConfiguration {
  readonly features: readonly string[];
  readonly allFeatures: boolean;
  readonly noDefaultFeatures: boolean;
  /** One `--target`, or several. */
  readonly target?: string | readonly string[];
  readonly cfgs: readonly string[];
}

/** The platforms of one crate. */
export interface CratePlatforms {
  /** Those on which a fault that occurs only sometimes is worth reporting. */
  readonly checked: readonly string[];
  /** Those for which cargo may build when given no `--target`; none when the user gave one. */
  readonly plain: readonly string[];
}

const HOST = 'host-tuple';

export class Selection {
  readonly platforms: readonly string[];
  /** Where build scripts and procedural macros may run. */
  readonly hosts: readonly string[];
  /** Those of `platforms`, and of `build.target`, that the table lacks. */
  readonly unlisted: UnlistedPlatform[] = [];
  /** The options of `--cfg`. */
  readonly options: readonly CfgOption[];
  readonly settings: BuildSettings;
  private readonly flagged: readonly string[];
  private readonly configured: readonly string[] | undefined;
  private readonly buildTargets: readonly string[];

  constructor(
    private readonly graph: PackageGraph,
    private readonly owner: Package,
    platforms: readonly string[] | undefined,
    readonly requested: RequestedConfiguration | undefined,
  ) {
    const plainHosts = requested ? [hostPlatform()] : DEFAULT_PLATFORMS;
    this.options = requested?.cfgs.map(parseFlag) ?? [];
    this.settings = graph.buildSettingsOf(owner);
    this.flagged = [requested?.target ?? []].flat().map(name => this.named(name));
    this.configured = requested ? undefined : platforms?.map(name => this.named(name));
    // A name in Cargo's config is cargo's to judge.
    this.buildTargets = this.settings.targets.flatMap(name =>
      name === HOST ? plainHosts : (unlessInvalid(() => this.named(name)) ?? this.add(platformOfTriple(name))),
    );
    this.platforms = firstFilled(this.flagged, this.configured, this.buildTargets, plainHosts);
    this.hosts = firstFilled(requested ? [] : this.platforms.filter(canBeHost), plainHosts);
  }

  /** Whether cargo is given a target, and so keeps `rustflags` from what it builds for the host. */
  get isCrossBuild(): boolean {
    return this.flagged.length + this.buildTargets.length > 0;
  }

  /** Whether a plain build is for a platform with no `std`. */
  get defaultsToBareMetal(): boolean {
    return this.flagged.length === 0 && this.buildTargets.some(lacksStd);
  }

  platformsOf({ isForHost, needsStd }: { isForHost: boolean; needsStd: boolean }): CratePlatforms {
    if (isForHost) return { checked: this.hosts, plain: this.hosts };
    if (this.flagged.length > 0) return { checked: this.flagged, plain: [] };
    // A firmware's workspace has its tools beside it, which are built for the host in spite of `build.target`.
    const possible = this.buildTargets.filter(triple => !needsStd || !lacksStd(triple));
    return {
      checked: firstFilled(this.configured, possible, this.hosts),
      plain: firstFilled(this.buildTargets, this.hosts),
    };
  }

  private named(name: string): string {
    if (name === HOST) return hostPlatform();
    if (isKnownPlatform(name)) return name;
    if (name.endsWith('.json')) {
      const { path, specification } = this.graph.readTargetFile(this.owner, name);
      return this.add(platformOfFile(path, specification));
    }
    rejectSlip(name);
    return this.add(platformOfTriple(name));
  }

  private add(platform: UnlistedPlatform): string {
    this.unlisted.push(platform);
    return platform.name;
  }
}

function firstFilled(...lists: (readonly string[] | undefined)[]): readonly string[] {
  return lists.find(list => list !== undefined && list.length > 0) ?? [];
}

function parseFlag(text: string): CfgOption {
  const option = parseCfgOption(text);
  if (!option) throw new InputError(`--cfg takes \`name\` or \`name="value"\`, not \`${text}\``);
  return option;
}

function hostPlatform(): string {
  const architecture = process.arch === 'arm64' ? 'aarch64' : 'x86_64';
  const system =
    process.platform === 'darwin'
      ? 'apple-darwin'
      : process.platform === 'win32'
        ? 'pc-windows-msvc'
        : 'unknown-linux-gnu';
  return `${architecture}-${system}`;
}
