/** Assertions on what the linter says of a crate. An unmarked finding fails, so every test also guards against false ones. */
import { expect } from 'vitest';
import { rules } from '../../rules/index.js';
import { relativePath } from '../../src/base/relative-path.js';
import { lineOf } from '../../src/base/source-file.js';
import { checkCommand } from '../../src/cli/check/command.js';
import { parsePlainLine } from '../../src/cli/plain-line.js';
import { projectOptions } from '../../src/cli/project-options.js';
import { fromBytes, toBytes } from '../../src/engine/cache/serialise.js';
import { fullMessage, type Finding } from '../../src/engine/finding.js';
import { fixProject } from '../../src/engine/fixing/fix.js';
import { lintProject, type LintResult } from '../../src/engine/lint.js';
import { openProject, type Project } from '../../src/engine/project.js';
import type { Rule } from '../../src/engine/rules/create-rule.js';
import { runCli } from './cli.js';
import { createCrate, parseCase, wordsOf, type Crate } from './crate.js';

/**
 * Every `//~` line is reported, and nothing else is, by `rule` or as an error. Returns the findings of `rule`.
 * Await it: `test('…', () => checkRule(rule, '…'))`.
 */
export async function checkRule(rule: Rule, text: string): Promise<Finding[]> {
  const findings = await checkCrate(createCrate(text), [rule]);
  return findings.filter(finding => finding.rule === rule.name);
}

/**
 * Fixing `rule` alone turns `before` into `after`, which lists only the files that change; and a second run changes
 * nothing. With `unsafe`, plain `--fix` must leave the crate as it is. Returns the fixed crate.
 */
export async function checkFix(rule: Rule, before: string, after: string, { unsafe = false } = {}): Promise<Crate> {
  const crate = createCrate(before);
  const fix = async (allowsUnsafe: boolean) => {
    const lint = (project: Project) => {
      const result = lintProject(project);
      return { ...result, findings: result.findings.filter(finding => finding.rule === rule.name) };
    };
    return fixProject(await openCrate(crate, [rule]), { allowsUnsafe, lint });
  };
  if (unsafe) expect((await fix(false)).changes, 'the fix is unsafe').toEqual([]);
  await fix(unsafe);
  const expected = Object.fromEntries([...crate.files, ...parseCase(after).files]);
  expect(Object.fromEntries(Object.keys(expected).map(name => [name, crate.read(name)]))).toEqual(expected);
  expect((await fix(unsafe)).changes, 'a second run changes nothing').toEqual([]);
  return crate;
}

/**
 * Holds a crate to its marks, and to `// says:`, `// avoids:` and `// exit:`. Errors are judged, and so are the rules
 * that are given, marked, or in `// rules:`.
 */
export async function checkCrate(crate: Crate, given: readonly Rule[] = []): Promise<Finding[]> {
  // By way of bytes, as the command's findings go.
  const { findings } = fromBytes<LintResult>(toBytes(lintProject(await openCrate(crate, given))));
  const judged = new Set([
    ...given.map(rule => rule.name),
    ...wordsOf(crate, 'rules'),
    ...crate.marks.flatMap(mark => mark.rules),
  ]);
  const found = findings
    .filter(finding => finding.severity === 'error' || judged.has(finding.rule))
    .map(finding => ({
      rule: finding.rule,
      message: fullMessage(finding),
      place: `${relativePath(crate.directory, finding.span.file.path)}:${lineOf(finding.span)}`,
    }));
  const meets = (finding: (typeof found)[number], mark: Crate['marks'][number]) =>
    finding.place === mark.place && mark.rules.includes(finding.rule);
  expect([
    ...crate.marks
      .filter(mark => !found.some(each => meets(each, mark)))
      .map(mark => `missed ${mark.rules.join('|')} at ${mark.place}`),
    ...found
      .filter(each => !crate.marks.some(mark => meets(each, mark)))
      .map(each => `unexpected ${each.rule} at ${each.place}: ${each.message}`),
  ]).toEqual([]);
  const messages = found.map(each => each.message).join('\n');
  for (const text of crate.header('says')) expect(messages).toContain(text);
  for (const text of crate.header('avoids')) expect(messages).not.toContain(text);
  for (const code of crate.header('exit')) {
    const { status, stderr } = await runCli(crate.directory, ['check', ...flagsOf(crate)]);
    expect(status, stderr).toBe(Number(code));
  }
  return [...findings];
}

/** Opens the crate as `macroscope check` would, with its `// flags:` and `// rules:`, and with `given` switched on. */
export function openCrate(crate: Crate, given: readonly Rule[] = []): Promise<Project> {
  const dormant = given.filter(rule => !['error', 'warn'].includes(rule.meta.docs.level));
  const flags = [...flagsOf(crate), ...dormant.map(rule => `--rule=${rule.name}=warn`)];
  const line = parsePlainLine(checkCommand, flags);
  if (!line) throw new Error(`bad flags: ${flags.join(' ')}`);
  return openProject(projectOptions(line, { cwd: crate.directory, env: process.env }), [
    ...new Set([...rules, ...given]),
  ]);
}

/** The arguments of `macroscope check` that the crate's header asks for. */
export function flagsOf(crate: Crate): string[] {
  return [...wordsOf(crate, 'rules').map(name => `--rule=${name}=warn`), ...wordsOf(crate, 'flags')];
}
