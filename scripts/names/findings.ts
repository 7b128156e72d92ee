/** The findings of the name rules, from the library in this process: a proof lints hundreds of times. */
import { relative } from 'node:path';
import { NAME_RULES } from '../../src/engine/rules/name-nodes.js';
import { lint } from '../../src/index.js';
import type { Reported } from '../corpus/run-linter.js';

/** Those of every rule, for the package in `directory`, with paths relative to it. */
export async function findingsIn(directory: string): Promise<Reported[]> {
  const { results } = await lint({ cwd: directory, paths: ['Cargo.toml'] });
  return results.flatMap(({ filePath, messages }) =>
    messages.map(({ ruleId, severity, message, line, column }) => ({
      file: relative(directory, filePath),
      line,
      column,
      rule: ruleId,
      isError: severity === 2,
      message,
    })),
  );
}

/** Whether the finding says that rustc rejects a name or a macro on its line. */
export function claimsFailure({ rule }: Reported): boolean {
  return rule === 'cfg-gated-macro' || (NAME_RULES.includes(rule) && rule !== 'cfg-unused-import');
}
