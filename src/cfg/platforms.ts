/**
 * Platforms as conditions.
 *
 * Invariant: the first variables spell a row of rustc's target table in binary. So `target_os = "linux"` implies
 * `unix` and excludes `windows` with no rule saying so, and no condition on platforms outgrows the table. A
 * platform that the table lacks gets one of the numbers past its end.
 */
import { InputError } from '../base/input-error.js';
import { memoize } from '../base/memoize.js';
import { ALWAYS, NEVER, type Bdd, type Condition, type Variable } from './bdd.js';
import {
  PLATFORM_CFGS,
  PLATFORM_TRIPLES,
  PLATFORMS_BY_TIER,
  PLATFORMS_WITH_HOST_TOOLS,
  PLATFORMS_WITHOUT_STD,
} from './platforms.generated.js';

export const PLATFORM_VARIABLES = Math.ceil(Math.log2(PLATFORM_TRIPLES.length));

export const DEFAULT_PLATFORMS: readonly string[] = [
  'x86_64-unknown-linux-gnu',
  'x86_64-pc-windows-msvc',
  'aarch64-apple-darwin',
];

/** The options that the table has. */
const PLATFORM_OPTION = /^(unix|windows|target_(os|family|arch|env|abi|vendor|endian|pointer_width|has_atomic))$/;

/** Within a tier, `x86_64-unknown-freebsd` and `wasm32-unknown-unknown` are what people install. */
const BEST_KNOWN = /^x86_64-|-unknown$/;

export interface UnlistedPlatform {
  /** As `--target` takes it. */
  readonly name: string;
  /** The `X` of a `[target.X]` table for it. */
  readonly tableKey: string;
  /** All the values of each option that is known. Any other may have any value. */
  readonly options: ReadonlyMap<string, readonly string[]>;
}

export function isKnownPlatform(triple: string): boolean {
  return PLATFORM_TRIPLES.includes(triple);
}

/** Whether the compiler runs there. */
export function canBeHost(triple: string): boolean {
  return hasRow(PLATFORMS_WITH_HOST_TOOLS, PLATFORM_TRIPLES.indexOf(triple));
}

export function lacksStd(triple: string): boolean {
  return hasRow(PLATFORMS_WITHOUT_STD, PLATFORM_TRIPLES.indexOf(triple));
}

export class Platforms {
  private readonly options = new Map<string, Condition>();
  private readonly triples = new Map<string, Condition>();
  private readonly unlisted: UnlistedPlatform[] = [];
  private readonly names = [...PLATFORM_TRIPLES];

  /** `open` gives the variable of an option whose value the table does not tell. */
  constructor(
    private readonly bdd: Bdd,
    private readonly open: (name: string, value: string | undefined) => Condition,
  ) {}

  /** Before any condition is made. */
  add(platform: UnlistedPlatform): void {
    if (this.names.includes(platform.name)) return;
    if (this.names.length === 2 ** PLATFORM_VARIABLES)
      throw new InputError('too many targets that rustc does not list');
    this.unlisted.push(platform);
    this.names.push(platform.name);
  }

  /** `undefined` for an option that no platform sets. */
  option(name: string, value: string | undefined): Condition | undefined {
    const key = value === undefined ? name : `${name}=${value}`;
    const isListed = Object.hasOwn(PLATFORM_CFGS, key);
    if (!isListed && (this.unlisted.length === 0 || !PLATFORM_OPTION.test(name))) return undefined;
    let condition = this.options.get(key);
    if (condition !== undefined) return condition;
    condition = isListed ? this.fromRows(row => hasRow(PLATFORM_CFGS[key], row)) : this.open(name, value);
    for (const platform of this.unlisted) {
      const holds = platform.options.get(keyOf(name))?.includes(value ?? name);
      const there = holds === undefined ? this.open(name, value) : holds ? ALWAYS : NEVER;
      condition = this.bdd.choose(this.triple(platform.name), there, condition);
    }
    this.options.set(key, condition);
    return condition;
  }

  /** Whether some platform that the table lacks may give the option any value. */
  isUncertain(name: string): boolean {
    return PLATFORM_OPTION.test(name) && this.unlisted.some(({ options }) => !options.has(keyOf(name)));
  }

  /** Where `[target.X]` applies, for an `X` that is a name. `undefined` for one that is not known. */
  named(key: string): Condition | undefined {
    const name = isKnownPlatform(key) ? key : this.unlisted.find(({ tableKey }) => tableKey === key)?.name;
    return name === undefined ? undefined : this.triple(name);
  }

  triple(triple: string): Condition {
    return memoize(this.triples, triple, () => this.fromRows(row => this.names[row] === triple));
  }

  withoutStd(): Condition {
    return this.fromRows(row => hasRow(PLATFORMS_WITHOUT_STD, row));
  }

  withHostTools(): Condition {
    return this.fromRows(row => hasRow(PLATFORMS_WITH_HOST_TOOLS, row));
  }

  /** The condition as code that is compiled for the host meets it. A build for any other platform runs on the first. */
  onHost(condition: Condition, hosts: readonly string[]): Condition {
    const isHost = this.fromRows(row => hosts.includes(this.names[row]));
    return this.bdd.choose(isHost, condition, this.restrict(condition, hosts[0]));
  }

  /** What is left of the condition on one platform. */
  restrict(condition: Condition, triple: string): Condition {
    const row = this.names.indexOf(triple);
    const isSet = (variable: Variable): boolean => ((row >> (PLATFORM_VARIABLES - 1 - variable)) & 1) === 1;
    return this.bdd.givenFirst(condition, PLATFORM_VARIABLES, isSet);
  }

  /** A platform on which the condition can hold: with the fewest other options, and then the best supported. */
  example(condition: Condition): string | undefined {
    const counts = new Map<Condition, number>();
    const optionsOn = (triple: string): number => {
      const rest = this.restrict(condition, triple);
      return memoize(counts, rest, () => this.bdd.witness(rest, () => 1)?.length ?? Infinity);
    };
    const needed = new Map(this.names.map(triple => [triple, optionsOn(triple)]));
    const fewest = Math.min(...needed.values());
    const [best] = this.names.filter(triple => needed.get(triple) === fewest).sort(bestSupportedFirst);
    return fewest === Infinity ? undefined : best;
  }

  /** Numbers past the table's end repeat its last row, so that every value of the variables is a real platform. */
  private fromRows(has: (row: number) => boolean, variable: Variable = 0, prefix = 0): Condition {
    const last = this.names.length - 1;
    const first = prefix << (PLATFORM_VARIABLES - variable);
    if (variable === PLATFORM_VARIABLES || first >= last) return has(Math.min(first, last)) ? ALWAYS : NEVER;
    const low = this.fromRows(has, variable + 1, 2 * prefix);
    const high = this.fromRows(has, variable + 1, 2 * prefix + 1);
    return low === high ? low : this.bdd.choose(this.bdd.variable(variable), high, low);
  }
}

function bestSupportedFirst(left: string, right: string): number {
  const [leftRank, rightRank] = [left, right].map(triple => {
    const row = PLATFORM_TRIPLES.indexOf(triple);
    const tier = PLATFORMS_BY_TIER.findIndex(rows => hasRow(rows, row));
    return 2 * (tier < 0 ? PLATFORMS_BY_TIER.length : tier) + (BEST_KNOWN.test(triple) ? 0 : 1);
  });
  return leftRank - rightRank || (left < right ? -1 : 1);
}

/** `unix` and `windows` are short for a family. */
function keyOf(name: string): string {
  return name === 'unix' || name === 'windows' ? 'target_family' : name;
}

export function hasRow(digits: string, row: number): boolean {
  return ((parseInt(digits[row >> 2] ?? '0', 16) >> (row & 3)) & 1) === 1;
}
