/** Each rule's documented examples, in ESLint's own harness. The marks give the lines, and the command gives the rest. */
import { RuleTester, type Linter } from 'eslint';
import { describe, expect, test } from 'vitest';
import macroscope from '../../src/eslint/plugin.js';
import type { FileResult, Message, TextFix } from '../../src/report/result-types.js';
import { checkCommand } from '../../src/cli/check/command.js';
import { parsePlainLine } from '../../src/cli/plain-line.js';
import { flagsOf } from '../support/check.js';
import { runCli } from '../support/cli.js';
import { createCrate } from '../support/crate.js';
import { examplesUnder, readPage } from '../support/pages.js';

// A crate lasts only as long as the test that makes it, so the harness runs its cases at once.
RuleTester.describe = RuleTester.it = (_name, body) => body();

describe.each(Object.entries(macroscope.rules!))('%s', (name, rule) => {
  test.each(['Wrong', 'Right'])('gives in RuleTester what its page shows under "%s"', async heading => {
    for (const example of examplesUnder(heading, readPage(`docs/rules/${name}.md`))) {
      const crate = createCrate(example);
      const flags = [...flagsOf(crate), `--rule=${name}=warn`];
      const results: FileResult[] = JSON.parse((await runCli(crate.directory, ['--format=json', ...flags])).stdout);
      const cases = results.map(({ filePath, messages }) => {
        const file = [...crate.files.keys()].find(each => crate.path(each) === filePath)!;
        const own = messages.filter(message => message.ruleId === name);
        const marked = crate.marks.filter(mark => mark.rules.includes(name) && mark.place.startsWith(`${file}:`));
        expect(new Set(own.map(({ line }) => `${file}:${line}`))).toEqual(new Set(marked.map(mark => mark.place)));
        return { filename: filePath, code: crate.read(file), messages: own };
      });
      const invalid = cases.filter(({ messages }) => messages.length > 0);
      expect(invalid.length > 0).toBe(heading === 'Wrong');

      new RuleTester({
        plugins: { macroscope },
        language: 'macroscope/rust',
        languageOptions: { model: parsePlainLine(checkCommand, flags)!.flags.model },
        rules: name === 'unused-suppression' ? suppressibleRules() : {},
      }).run(name, rule, {
        valid: cases.filter(each => !invalid.includes(each)).map(({ filename, code }) => ({ filename, code })),
        invalid: invalid.map(({ filename, code, messages }) => ({
          filename,
          code,
          errors: messages.map(message => errorOf(message, code)),
          output: messages.some(({ fix }) => fix)
            ? applied(
                code,
                messages.flatMap(({ fix }) => fix ?? []),
              )
            : null,
        })),
      });
    }
  });
});

/** A comment is stale only if the rule that it names has run. */
function suppressibleRules(): Linter.Config['rules'] {
  return { ...macroscope.configs.recommended.rules, 'macroscope/unused-suppression': 'off' };
}

function errorOf({ message, line, column, endLine, endColumn, suggestions }: Message, code: string) {
  const outputs = suggestions?.map(({ desc, fix }) => ({ desc, output: applied(code, [fix]) }));
  return { message, line, column, endLine, endColumn, ...(outputs && { suggestions: outputs }) };
}

/** One pass, as ESLint makes it: a fix that touches an earlier one waits. */
function applied(code: string, fixes: readonly TextFix[]): string {
  let output = '';
  let done = -1;
  for (const { range, text } of fixes.toSorted((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1])) {
    if (range[0] <= done) continue;
    output += code.slice(Math.max(done, 0), range[0]) + text;
    done = range[1];
  }
  return output + code.slice(Math.max(done, 0));
}
