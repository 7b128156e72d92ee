/** `macroscope explain RULE`: the rule's page, which ships in the package. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rules } from '../../../rules/index.js';
import { InputError } from '../../base/input-error.js';
import { unknownName } from '../../base/unknown-name.js';
import { packageDirectory } from '../../engine/installation.js';
import { unusedSuppression } from '../../engine/silencing/suppressions.js';
import type { Terminal } from '../terminal.js';

/** With no name, lists the rules. */
export function explainRule(name: string | undefined, { stdout }: Terminal): number {
  const all = [...rules, unusedSuppression];
  const names = all.map(rule => rule.name);
  if (name === undefined) {
    const width = Math.max(...names.map(each => each.length));
    for (const { name, meta } of all)
      stdout.write(`${name.padEnd(width)}  ${meta.docs.level.padEnd(6)}  ${meta.docs.description}\n`);
    return 0;
  }
  // ESLint prints a rule with its plugin's name before it.
  const bareName = name.replace(/^macroscope\//, '');
  if (!names.includes(bareName)) throw new InputError(unknownName('rule', name, names));
  stdout.write(readFileSync(join(packageDirectory, 'docs', 'rules', `${bareName}.md`), 'utf8'));
  return 0;
}
