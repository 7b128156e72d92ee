/**
 * Platforms as conditions.
 *
 * Invariant: the first variables spell a row of rustc's target table in binary. So `target_os = "linux"` implies
 * `unix` and excludes `windows` with no rule saying so, and no condition on platforms outgrows the table.
 */
import { ALWAYS, NEVER, type Bdd, type Condition, type Variable } from './bdd.js';
import { PLATFORM_CFGS, PLATFORM_TRIPLES, PLATFORMS_WITHOUT_STD } from './platforms.generated.js';

export const PLATFORM_VARIABLES = Math.ceil(Math.log2(PLATFORM_TRIPLES.length));

export const DEFAULT_PLATFORMS: readonly string[] = [
  'x86_64-unknown-linux-gnu',
  'x86_64-pc-windows-msvc',
  'aarch64-apple-darwin',
];

export function isKnownPlatform(triple: string): boolean {
  return PLATFORM_TRIPLES.includes(triple);
}

export class Platforms {
  private readonly options = new Map<string, Condition>();

  constructor(private readonly bdd: Bdd) {}

  /** `undefined` for an option that no platform in the table sets. */
  option(name: string, value: string | undefined): Condition | undefined {
    const key = value === undefined ? name : `${name}=${value}`;
    if (!Object.hasOwn(PLATFORM_CFGS, key)) return undefined;
    const condition = this.options.get(key) ?? this.fromRows(row => hasRow(PLATFORM_CFGS[key], row));
    this.options.set(key, condition);
    return condition;
  }

  triple(triple: string): Condition {
    return this.fromRows(row => PLATFORM_TRIPLES[row] === triple);
  }

  withoutStd(): Condition {
    return this.fromRows(row => hasRow(PLATFORMS_WITHOUT_STD, row));
  }

  /** What is left of the condition on one platform. */
  restrict(condition: Condition, triple: string): Condition {
    const row = PLATFORM_TRIPLES.indexOf(triple);
    const bit = (variable: Variable): Condition => ((row >> (PLATFORM_VARIABLES - 1 - variable)) & 1 ? ALWAYS : NEVER);
    return this.bdd.substitute(condition, variable => (variable < PLATFORM_VARIABLES ? bit(variable) : undefined));
  }

  /** A platform on which the condition can hold. */
  example(condition: Condition): string | undefined {
    const variables = this.bdd.witness(condition, () => 1)?.filter(variable => variable < PLATFORM_VARIABLES);
    const row = variables?.reduce((sum, variable) => sum + (1 << (PLATFORM_VARIABLES - 1 - variable)), 0);
    return row === undefined ? undefined : PLATFORM_TRIPLES[row % PLATFORM_TRIPLES.length];
  }

  /** Numbers past the table's end repeat its first rows, so that every value of the variables is a real platform. */
  private fromRows(has: (row: number) => boolean, variable: Variable = 0, prefix = 0): Condition {
    if (variable === PLATFORM_VARIABLES) return has(prefix % PLATFORM_TRIPLES.length) ? ALWAYS : NEVER;
    const low = this.fromRows(has, variable + 1, 2 * prefix);
    return this.bdd.choose(this.bdd.variable(variable), this.fromRows(has, variable + 1, 2 * prefix + 1), low);
  }
}

function hasRow(digits: string, row: number): boolean {
  return ((parseInt(digits[row >> 2] ?? '0', 16) >> (row & 3)) & 1) === 1;
}
