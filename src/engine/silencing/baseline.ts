/**
 * A file of accepted findings.
 *
 * Invariant: an entry holds no line number, so it survives moved lines; and it counts, so a new copy of an old
 * fault is still reported.
 */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { writeWhole } from '../fixing/write-files.js';
import type { LintResult } from '../lint.js';
import { identityOf, keyOf, type Identity } from './identity.js';

const VERSION = 1;

interface Entry extends Identity {
  readonly count: number;
}

export class Baseline {
  private readonly directory: string;
  private readonly entries: readonly Entry[];

  constructor(
    private readonly path: string,
    { mayBeAbsent = false } = {},
  ) {
    this.directory = dirname(path);
    if (existsSync(path)) this.entries = readEntries(path);
    else if (mayBeAbsent) this.entries = [];
    else throw new InputError(`${path}: no such baseline; create it with --update-baseline`);
  }

  hideKnown(result: LintResult): LintResult {
    const allowances = new Map(this.entries.map(entry => [keyOf(entry), entry.count]));
    const findings = result.findings.filter(finding => {
      const key = keyOf(identityOf(finding, this.directory));
      const budget = allowances.get(key) ?? 0;
      allowances.set(key, budget - 1);
      return budget <= 0;
    });
    return { ...result, findings };
  }

  /** Replaces the entries of the files that were checked. Others stay while their file exists, so shards can share a baseline. */
  update({ findings, files }: LintResult): void {
    const checked = new Set(files);
    const kept = this.entries.filter(({ file }) => {
      const path = resolve(this.directory, file);
      return !checked.has(path) && existsSync(path);
    });
    const entries = new Map(kept.map(entry => [keyOf(entry), entry]));
    for (const finding of findings) {
      const identity = identityOf(finding, this.directory);
      const key = keyOf(identity);
      entries.set(key, { ...identity, count: (entries.get(key)?.count ?? 0) + 1 });
    }
    const sorted = [...entries.keys()].sort().map(key => entries.get(key));
    writeWhole(this.path, `${JSON.stringify({ version: VERSION, findings: sorted }, null, 2)}\n`);
  }
}

function readEntries(path: string): Entry[] {
  let version: unknown, findings: unknown;
  try {
    ({ version, findings } = Object(JSON.parse(new TextDecoder().decode(readFileSync(path)))));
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
