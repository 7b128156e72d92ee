/** An earlier commit of this project, built under `.corpus`. */
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CORPUS_DIRECTORY, PROJECT_DIRECTORY } from '../corpus/crates.js';

export interface BuiltCommit {
  readonly hash: string;
  readonly directory: string;
}

export function builtCommit(revision: string): BuiltCommit {
  const git = (...args: string[]): Buffer => execFileSync('git', args, { cwd: PROJECT_DIRECTORY, maxBuffer: Infinity });
  const hash = git('rev-parse', '--verify', `${revision}^{commit}`).toString().trim();
  const directory = join(CORPUS_DIRECTORY, 'commits', hash);
  if (existsSync(directory)) return { hash, directory };
  const staging = `${directory}-${process.pid}`;
  mkdirSync(staging, { recursive: true });
  try {
    execFileSync('tar', ['-x'], { cwd: staging, input: git('archive', hash) });
    execSync('npm ci --ignore-scripts --no-audit --no-fund && npm run build', { cwd: staging });
    renameSync(staging, directory);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return { hash, directory };
}

/** Every rule has a page, in every release. */
export function ruleNamesIn(projectDirectory: string): string[] {
  return readdirSync(join(projectDirectory, 'docs', 'rules')).map(page => basename(page, '.md'));
}
