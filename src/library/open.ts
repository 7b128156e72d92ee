import { resolve } from 'node:path';
import { rules } from '../../rules/index.js';
import { diskFileSystem, withOverlay } from '../base/file-system.js';
import { InputError } from '../base/input-error.js';
import { configurationOf } from '../engine/config/cargo-flags.js';
import { openProject, type Project } from '../engine/project.js';
import type { Rule } from '../engine/rules/create-rule.js';
import type { CustomRule, LintOptions } from './types.js';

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

function engineRule(rule: CustomRule): Rule {
  if (isRule(rule)) return rule;
  throw new InputError(`the rule \`${rule.name}\` was not made by \`createRule\``);
}

/** By its shape, since it may come from another copy of this package. */
function isRule(rule: object): rule is Rule {
  return typeof Object(rule).meta?.docs?.level === 'string';
}
