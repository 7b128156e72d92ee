/** `macroscope --init`. Invariant: it creates one file, and that holds only the preset and feature constraints. */
import { writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { rules } from '../../../rules/index.js';
import { diskFileSystem } from '../../base/file-system.js';
import { InputError } from '../../base/input-error.js';
import { relativePath } from '../../base/relative-path.js';
import { ancestorsOf, MANIFEST_NAME } from '../../cargo/paths.js';
import { repositoryOf } from '../../cargo/repository.js';
import { CONFIG_FILE } from '../../engine/config/config.js';
import { openProject } from '../../engine/project.js';
import { printable } from '../../report/text.js';
import { checkCommand, type CheckFlags } from '../check/command.js';
import { showProgress } from '../check/progress.js';
import { lineOf, type Line } from '../command.js';
import type { Terminal } from '../terminal.js';
import { configText, entriesFor, type Entry } from './config-text.js';
import { infer } from './infer.js';

const MAX_LISTED = 8;
const HARMLESS_FLAGS = ['no-cache', 'jobs'];

export async function init({ operands, flags }: Line<CheckFlags>, terminal: Terminal): Promise<number> {
  const plain: Record<string, unknown> = { ...lineOf(checkCommand, [], {}).flags, init: true };
  const unfit = Object.entries(flags).find(
    ([name, value]) => !HARMLESS_FLAGS.includes(name) && String(value) !== String(plain[name]),
  );
  if (unfit) throw new InputError(`--init cannot be combined with --${unfit[0]}`);
  const { cwd, env } = terminal;
  const directory = directoryFor(operands, cwd);
  const path = join(directory, CONFIG_FILE);
  const shown = relativePath(cwd, path);
  if (diskFileSystem.kind(path)) throw new InputError(`${shown} exists already, and --init never overwrites it`);

  const project = await openProject({ cwd, env, paths: [relativePath(cwd, directory) || '.'] }, rules);
  const { onPackage, erase } = showProgress(terminal, project.members.length);
  const { found, passedOver } = await infer(project, onPackage).finally(erase);
  const entries = entriesFor(
    found,
    project.members.map(member => member.package),
  );
  try {
    writeFileSync(path, configText(entries), { flag: 'wx' });
  } catch (error) {
    throw new InputError(`cannot write ${shown}: ${(error as Error).message}`);
  }

  const overruled = project.members.filter(({ config }) => config.preset === 'strict').length > 0;
  const lines = [
    `Wrote ${shown}, with \`preset = "focused"\`: it reports what can break your users, or a build that you run every day.`,
    ...(overruled ? ['Other configuration names the preset "strict". The one that is nearer to a package wins.'] : []),
    '',
    ...inferredLines(entries),
    ...(passedOver.length > 0 ? ['', 'Not carried over:', ...passedOver.map(text => `  ${text}`)] : []),
    '',
    ...nextSteps(relativePath(repositoryOf(diskFileSystem, directory) ?? directory, directory)),
  ];
  terminal.stdout.write(lines.map(line => `${printable(line)}\n`).join(''));
  return 0;
}

/** The folder that is named or, from inside a package such as in its `src`, the package's own. */
function directoryFor(operands: readonly string[], cwd: string): string {
  if (operands.length > 1) throw new InputError('--init takes one folder at most');
  const [operand = '.'] = operands;
  const named = resolve(cwd, operand);
  const folder = named === join(dirname(named), MANIFEST_NAME) ? dirname(named) : named;
  if (diskFileSystem.kind(folder) !== 'directory')
    throw new InputError(`${operand}: --init takes a folder or a ${MANIFEST_NAME}`);
  const top = repositoryOf(diskFileSystem, folder);
  const isLast = (each: string): boolean => each === top || diskFileSystem.kind(join(each, MANIFEST_NAME)) === 'file';
  const above = [...ancestorsOf(folder)].find(isLast);
  return above !== undefined && diskFileSystem.kind(join(above, MANIFEST_NAME)) ? above : folder;
}

function inferredLines(entries: readonly Entry[]): string[] {
  if (entries.length === 0) return ['The project shows no feature constraints, so every set of features is checked.'];
  return [
    'Inferred these feature constraints. Builds that break one are not checked, so delete any that is wrong:',
    ...entries.flatMap(({ constraint: { kind, features }, reason }) => {
      const more = features.length > MAX_LISTED ? ` and ${features.length - MAX_LISTED} more` : '';
      return [`  ${kind}: ${features.slice(0, MAX_LISTED).join(', ')}${more}`, `    ${reason}`];
    }),
  ];
}

/** Hooks and CI jobs start at the top of the repository, and `folder` is the way from there. */
function nextSteps(folder: string): string[] {
  const path = folder === '' ? '' : ` ${shellWord(folder)}`;
  const manifest = folder === '' ? '' : ` --manifest-path ${shellWord(`${folder}/${MANIFEST_NAME}`)}`;
  return [
    'To check each commit, save this as .git/hooks/pre-commit and make it executable:',
    '',
    '    #!/bin/sh',
    `    exec macroscope --staged --quiet${path}`,
    '',
    'In CI, run these. On GitHub, add `--format github` for annotations.',
    '',
    `    cargo fetch${manifest}`,
    `    macroscope --require-sources${path}`,
  ];
}

function shellWord(text: string): string {
  return /^[\w./][\w./-]*$/.test(text) ? text : `'./${text.replaceAll("'", "'\\''")}'`;
}
