/**
 * A file of accepted findings.
 *
 * Invariant: an entry holds no line number, so it survives moved lines; and it counts, so a new copy of an old
 * fault is still reported.
 */
import { dirname, resolve } from 'node:path';
import { groupBy } from '../../base/groups.js';
import { InputError } from '../../base/input-error.js';
import { ancestorsOf } from '../../cargo/paths.js';
import type { Finding } from '../finding.js';
import { writeWhole } from '../fixing/write-files.js';
import type { LintResult } from '../lint.js';
import type { Project } from '../project.js';
import { identityOf, keyOf, type Identity } from './identity.js';

const VERSION = 1;

interface Entry extends Identity {
  readonly count: number;
}

export interface BaselineOptions {
  /** An absolute path, to use in place of those that the configuration names. */
  readonly path?: string;
  readonly mayBeAbsent?: boolean;
}

/** The baselines of a run. There may be none, or one for each package. */
export class Baselines {
  private readonly baselines: readonly Baseline[];

  constructor(
    private readonly project: Project,
    private readonly options: BaselineOptions = {},
  ) {
    const paths = new Set(project.members.flatMap(({ config }) => options.path ?? config.baseline ?? []));
    this.baselines = [...paths].map(path => new Baseline(project, path, options.mayBeAbsent ?? false));
  }

  get isEmpty(): boolean {
    return this.baselines.length === 0;
  }

  hideKnown(result: LintResult): LintResult {
    return this.baselines.reduce((rest, baseline) => baseline.hideKnown(rest), result);
  }

  /** Records the findings. Returns the number in each baseline, and those whose package has none. */
  update({ findings, files }: LintResult): { recorded: Map<string, number>; left: Finding[] } {
    const byPath = groupBy(findings, ({ span }) => this.pathFor(span.file.path));
    for (const baseline of this.baselines) baseline.update(byPath.get(baseline.path) ?? [], files);
    const recorded = new Map(this.baselines.map(({ path }) => [path, byPath.get(path)?.length ?? 0]));
    return { recorded, left: byPath.get(undefined) ?? [] };
  }

  private pathFor(file: string): string | undefined {
    const { members } = this.project;
    const owners = [...ancestorsOf(file)].flatMap(folder => members.filter(each => each.package.directory === folder));
    return this.options.path ?? (owners.at(0) ?? members[0]).config.baseline;
  }
}

class Baseline {
  private readonly directory: string;
  private readonly entries: readonly Entry[];

  constructor(
    private readonly project: Project,
    readonly path: string,
    mayBeAbsent: boolean,
  ) {
    this.directory = dirname(path);
    if (project.fileSystem.kind(path)) this.entries = readEntries(project, path);
    else if (mayBeAbsent) this.entries = [];
    else throw new InputError(`${path}: no such baseline; create it with --update-baseline`);
  }

  hideKnown(result: LintResult): LintResult {
    const allowances = new Map(this.entries.map(entry => [keyOf(entry), entry.count]));
    const isNew = (finding: Finding): boolean => {
      const key = keyOf(identityOf(finding, this.directory));
      const budget = allowances.get(key) ?? 0;
      allowances.set(key, budget - 1);
      return budget <= 0;
    };
    const findings = result.findings.filter(isNew);
    const heldBack = result.heldBack.filter(isNew);
    const checked = new Set(result.files);
    const unspent = this.entries.filter(entry => (allowances.get(keyOf(entry)) ?? 0) > 0);
    const stale = unspent.filter(entry => !this.isKept(entry, checked) && this.hasRun(entry.rule)).length;
    const hidden = result.findings.length - findings.length;
    const before = result.baseline ?? { hidden: 0, stale: 0 };
    return { ...result, findings, heldBack, baseline: { hidden: before.hidden + hidden, stale: before.stale + stale } };
  }

  update(findings: readonly Finding[], files: readonly string[]): void {
    const checked = new Set(files);
    const entries = new Map(
      this.entries.filter(entry => this.isKept(entry, checked)).map(entry => [keyOf(entry), entry]),
    );
    for (const finding of findings) {
      const identity = identityOf(finding, this.directory);
      const key = keyOf(identity);
      entries.set(key, { ...identity, count: (entries.get(key)?.count ?? 0) + 1 });
    }
    const sorted = [...entries.keys()].sort().map(key => entries.get(key));
    writeWhole(this.path, `${JSON.stringify({ version: VERSION, findings: sorted }, null, 2)}\n`);
  }

  /** The entries of a file that was not checked stay while it exists, so shards can share a baseline. */
  private isKept({ file }: Entry, checked: ReadonlySet<string>): boolean {
    const path = resolve(this.directory, file);
    return !checked.has(path) && this.project.fileSystem.kind(path) !== undefined;
  }

  /** Under cargo's flags, an entry may be there for another configuration. */
  private hasRun(name: string): boolean {
    const { configuration, members, rules } = this.project;
    const rule = rules.find(each => each.name === name);
    return !configuration && rule !== undefined && members.some(({ config }) => config.needs(rule));
  }
}

function readEntries({ fileSystem }: Project, path: string): Entry[] {
  let version: unknown, findings: unknown;
  try {
    ({ version, findings } = Object(JSON.parse(new TextDecoder().decode(fileSystem.read(path)))));
  } catch (error) {
    throw new InputError(`${path}: cannot read the baseline: ${(error as Error).message}`);
  }
  if (version === VERSION && Array.isArray(findings) && findings.every(isEntry)) return findings;
  throw new InputError(
    typeof version === 'number' && version !== VERSION
      ? `${path}: the baseline has version ${version}, but this macroscope reads only version ${VERSION}`
      : `${path}: not a macroscope baseline: it needs \`version\`, and \`findings\` with file, rule, code and count`,
  );
}

function isEntry(value: unknown): value is Entry {
  const { file, rule, code, count } = Object(value);
  return [file, rule, code].every(text => typeof text === 'string') && Number.isInteger(count);
}
