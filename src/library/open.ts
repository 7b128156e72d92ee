import { resolve } from 'node:path';
import { rules } from '../../rules/index.js';
import { diskFileSystem, withOverlay } from '../base/file-system.js';
import { InputError } from '../base/input-error.js';
import { configurationOf } from '../engine/config/cargo-flags.js';
import { openProject, type Project } from '../engine/project.js';
import { engineRule } from './create-rule.js';
import type { LintOptions } from './types.js';

/** From the library's options to the engine's. `notices` tells what discovery passed over. */
export async function open(options: LintOptions): Promise<{ project: Project; cwd: string; notices: string[] }> {
  const cwd = resolve(options.cwd ?? '.');
  const texts = new Map(Object.entries(options.overlay ?? {}).map(([path, text]) => [resolve(cwd, path), text]));
  const allRules = [...rules, ...(options.customRules ?? []).map(engineRule)];
  const repeated = allRules.find((rule, index) => allRules.findIndex(other => other.name === rule.name) < index);
  if (repeated) throw new InputError(`two rules are named \`${repeated.name}\``);
  const notices: string[] = [];
  const project = await openProject(
    {
      ...options,
      cwd,
      configuration: configurationOf(options),
      fileSystem: withOverlay(diskFileSystem, texts),
      onSkip: notice => notices.push(notice),
    },
    allRules,
  );
  return { project, cwd, notices };
}
