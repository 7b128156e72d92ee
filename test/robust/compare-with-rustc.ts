/**
 * Holds the linter to rustc, line by line, in every configuration.
 *
 * One error can hide another from either of them. So the lines on which they agree are taken out and both are asked
 * again, until neither objects, or they have no line in common.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { lint } from '../../src/index.js';
import { createHost, DEPENDENCY, FEATURE_SETS, type RandomCrate } from './random-crate.js';

interface CompilerMessage {
  level: string;
  message: string;
  code: { code: string } | null;
  spans: { file_name: string; line_start: number; is_primary: boolean }[];
}

/** Either of the two may be blamed for a name that is defined twice. */
const DUPLICATE_CODES = ['E0252', 'E0255', 'E0428'];

export class RustcComparison {
  private readonly crate = createHost();
  /** rustup's stand-in would double the cost of each run. */
  private readonly rustc = join(execFileSync('rustc', ['--print=sysroot'], { encoding: 'utf8' }).trim(), 'bin/rustc');

  /** `rules` are more that count as errors. `isUnjudged` picks the errors of rustc's that the linter need not find. */
  constructor(
    private readonly rules: readonly string[],
    private readonly isUnjudged: (line: string, message: string) => boolean,
  ) {
    this.compile(DEPENDENCY, ['--crate-name=dep', '--edition=2021']);
  }

  /** The first disagreement, with the crate as it then stood. */
  async disagreement({ edition, lines }: RandomCrate): Promise<string | undefined> {
    this.crate.take({ edition, lines });
    const inSome = new Set<number>();
    for (const features of FEATURE_SETS) {
      for (const line of (await this.linterErrors(lines, features)).keys()) inSome.add(line);
      const problem = await this.disagreementIn([...lines], edition, features);
      if (problem) return problem;
    }
    const inAll = await this.linterErrors(lines, undefined);
    if (inAll.size === inSome.size && [...inSome].every(line => inAll.has(line))) return undefined;
    return describe(`one configuration at a time finds lines ${[...inSome].join()}`, lines, new Map(), inAll);
  }

  private async disagreementIn(lines: string[], edition: string, features: string[]): Promise<string | undefined> {
    for (;;) {
      const theirs = this.rustcErrors(lines, edition, features);
      const ours = await this.linterErrors(lines, features);
      if (theirs.size + ours.size === 0) return undefined;
      const unjudged = [...theirs].flatMap(([line, message]) => (this.isUnjudged(lines[line], message) ? line : []));
      const agreed = unjudged.length > 0 ? unjudged : [...theirs.keys()].filter(line => ours.has(line));
      // Imports that lead back to one another all fail, and either may blame any of them.
      const isImport = (line: number) => /\buse /.test(lines[line]);
      const isStuck = (line: number) =>
        /^unresolved|^cannot determine resolution for the import/.test(theirs.get(line) ?? '');
      if (agreed.length === 0 && [...ours.keys()].some(isImport))
        agreed.push(...[...theirs.keys()].filter(line => isImport(line) && isStuck(line)));
      if (agreed.length === 0)
        return describe(`edition ${edition}, features [${features.join()}]`, lines, theirs, ours);
      for (const line of agreed) lines[line] = lines[line].endsWith('{') ? `#[cfg(any())] ${lines[line]}` : '';
    }
  }

  /** By the line's index. */
  private async linterErrors(lines: readonly string[], features: string[] | undefined): Promise<Map<number, string>> {
    const overlay = { 'src/lib.rs': lines.join('\n') };
    const { results } = await lint({
      cwd: this.crate.directory,
      overlay,
      features,
      noDefaultFeatures: features && true,
    });
    const errors = results
      .flatMap(result => result.messages)
      .filter(({ severity, ruleId }) => severity === 2 || this.rules.includes(ruleId));
    // These look at exported macros from another crate, which rustc is not asked to do here.
    const own = errors.filter(({ ruleId }) => ruleId !== 'missing-dollar-crate' && ruleId !== 'unreachable-crate-path');
    return new Map(own.map(({ line, ruleId, message }) => [line - 1, `${ruleId}: ${message}`]));
  }

  private rustcErrors(lines: readonly string[], edition: string, features: string[]): Map<number, string> {
    const flags = [
      `--edition=${edition}`,
      '--extern=dep=libdep.rmeta',
      ...features.map(name => `--cfg=feature="${name}"`),
    ];
    const errors = new Map<number, string>();
    for (const { level, message, code, spans } of this.compile(lines.join('\n'), flags)) {
      const blamed = spans.filter(span => span.is_primary || DUPLICATE_CODES.includes(code?.code ?? ''));
      for (const span of level === 'error' ? blamed : []) errors.set(span.line_start - 1, message);
    }
    return errors;
  }

  private compile(input: string, flags: string[]): CompilerMessage[] {
    const common = ['--crate-type=lib', '--emit=metadata', '--error-format=json', '-Awarnings', '-'];
    const { stderr } = spawnSync(this.rustc, [...flags, ...common], {
      cwd: this.crate.directory,
      input,
      encoding: 'utf8',
    });
    return stderr.split('\n').flatMap(line => (line.startsWith('{') ? [JSON.parse(line) as CompilerMessage] : []));
  }
}

function describe(
  heading: string,
  lines: readonly string[],
  theirs: Map<number, string>,
  ours: Map<number, string>,
): string {
  const note = (who: string, text: string | undefined) => (text === undefined ? '' : ` // ${who}: ${text}`);
  const marked = lines.map((line, at) => line + note('rustc', theirs.get(at)) + note('macroscope', ours.get(at)));
  return [heading, ...marked.filter(Boolean)].join('\n');
}
