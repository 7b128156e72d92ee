/** Which configurations a run is about: all that matter, or the one that cargo's flags name. */
import { InputError } from '../base/input-error.js';
import { DEFAULT_PLATFORMS, isKnownPlatform } from './platforms.js';

export interface RequestedConfiguration {
  readonly features: readonly string[];
  readonly allFeatures: boolean;
  readonly noDefaultFeatures: boolean;
  readonly target?: string;
  readonly cfgs: readonly string[];
}

export class Selection {
  readonly platforms: readonly string[];
  /** The options of `--cfg`. */
  readonly options: readonly { name: string; value: string | undefined }[];

  constructor(
    platforms: readonly string[] | undefined,
    readonly requested: RequestedConfiguration | undefined,
  ) {
    this.options = requested?.cfgs.map(parseOption) ?? [];
    this.platforms = requested ? [requested.target ?? hostPlatform()] : (platforms ?? DEFAULT_PLATFORMS);
    const unknown = this.platforms.find(triple => !isKnownPlatform(triple));
    if (unknown !== undefined)
      throw new InputError(`\`${unknown}\` is not a target that rustc knows; \`rustc --print target-list\` lists them`);
  }
}

function parseOption(text: string): { name: string; value: string | undefined } {
  // A shell takes the quotes off `--cfg feature="x"`, so they are optional.
  const match = /^\s*([\p{XID_Start}_]\p{XID_Continue}*)\s*(?:=\s*(?:"([^"]*)"|([^"\s]+))\s*)?$/u.exec(text);
  if (!match) throw new InputError(`--cfg takes \`name\` or \`name="value"\`, not \`${text}\``);
  const [, name, quoted, bare] = match as (string | undefined)[];
  return { name: name ?? '', value: quoted ?? bare };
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
