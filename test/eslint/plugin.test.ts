import { ESLint, type Linter } from 'eslint';
import { expect, onTestFinished, test, vi } from 'vitest';
import { checkCommand } from '../../src/cli/check/command.js';
import { parsePlainLine } from '../../src/cli/plain-line.js';
import macroscope from '../../src/eslint/plugin.js';
import { Session } from '../../src/resolve/session.js';
import { readCases } from '../support/cases.js';
import { flagsOf } from '../support/check.js';
import { runCli } from '../support/cli.js';
import { createCrate, parseCase, type Crate } from '../support/crate.js';

const TWO_FILES = `
//- src/lib.rs
#[macro_use] mod macros;
fn f() { m!(); }
//- src/macros.rs
macro_rules! m { () => {} }
`;

function eslintIn({ directory: cwd }: Crate, config: Linter.Config = {}, fix = false) {
  // Some cases `include!` a `.in` file.
  const overrideConfig = [{ ...macroscope.configs.recommended, files: ['**/*.{rs,in}'], ...config }];
  return new ESLint({ cwd, overrideConfigFile: true, overrideConfig, fix });
}

const summary = (results: ESLint.LintResult[]) =>
  results.flatMap(result => result.messages.map(({ line, ruleId }) => `${line} ${ruleId}`));

function spyOn<T extends object>(object: T, method: string) {
  const spy = vi.spyOn(object as Record<string, () => unknown>, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

const isOnePackage = (text: string) =>
  ![...parseCase(text).files.keys()].some(name => /^(?!\.\.).+\/Cargo\.toml$/.test(name));

/** ESLint has no way to give cargo's flags. */
const isNarrowed = (text: string) => /^\/\/ flags: .*--(\S*features|target|cfg)/m.test(text);

test.each(readCases().filter(([, text]) => isOnePackage(text) && !isNarrowed(text)))(
  'ESLint and the command agree on %s',
  async (_name, text) => {
    spyOn(process, 'emitWarning').mockImplementation(() => {});
    const crate = createCrate(text);
    const { flags } = parsePlainLine(checkCommand, flagsOf(crate))!;
    const rules = Object.fromEntries(
      crate
        .header('rules')
        .flatMap(list => list.split(' '))
        .map(name => [`macroscope/${name}`, 'warn' as const]),
    );
    const preset = macroscope.configs[flags.preset ?? 'strict'];
    const config = {
      rules: { ...preset.rules, ...rules },
      languageOptions: { ...preset.languageOptions, model: flags.model },
    };
    const plain = (results: ESLint.LintResult[]) =>
      results
        .flatMap(({ filePath, messages }) =>
          messages.map(({ ruleId, severity, message, line, column, endLine, endColumn, fix, suggestions }) =>
            JSON.stringify([
              filePath,
              line,
              column,
              endLine,
              endColumn,
              ruleId?.replace('macroscope/', ''),
              severity,
              message,
              fix,
              suggestions?.map(each => [each.desc, each.fix]),
            ]),
          ),
        )
        .sort();
    const command = await runCli(crate.directory, ['--format=json', '--preset=strict', ...flagsOf(crate)]);
    expect(plain(await eslintIn(crate, config).lintFiles('.'))).toEqual(plain(JSON.parse(command.stdout)));
  },
);

test('ESLint reports and fixes a .rs file', async () => {
  const crate = createCrate('');
  const content = '\uFEFFpub fn f() {}\r\n#[macro_export]\r\nmacro_rules! m { () => { crate::f() } }\r\n';
  crate.write('src/lib.rs', content);
  expect(summary(await eslintIn(crate).lintFiles('.'))).toEqual(['3 macroscope/missing-dollar-crate']);
  const fixed = await eslintIn(crate, {}, true).lintFiles('.');
  await ESLint.outputFixes(fixed);
  expect(summary(fixed)).toEqual([]);
  expect(crate.read('src/lib.rs')).toBe(content.replace('crate::', '$crate::'));
});

test('built and vendored files are passed over, also by a second config for every .rs file', async () => {
  const foreign = ['target/debug/build/x/out/a.rs', 'out/a.rs', 'vendor/x/src/lib.rs', 'third/x/src/lib.rs'];
  const crate = createCrate('//- src/lib.rs\nmod target;\n//- src/target/mod.rs\nabsent!();\n');
  for (const path of foreign) crate.write(path, 'absent!();');
  for (const path of ['out/CACHEDIR.TAG', 'third/x/Cargo.toml', 'third/x/.cargo-checksum.json']) crate.write(path, '');
  const own = { files: ['**/*.rs'], rules: { 'macroscope/unused-macro': 'error' } } satisfies Linter.Config;
  const overrideConfig = [macroscope.configs.recommended, own];
  const warn = spyOn(process, 'emitWarning');
  const results = await new ESLint({ cwd: crate.directory, overrideConfigFile: true, overrideConfig }).lintFiles('.');
  expect(summary(results)).toEqual(['1 macroscope/undefined-macro']);
  expect(warn).not.toHaveBeenCalled();
});

test('a package is analysed once for all its files, and again when another file changes', async () => {
  const analyse = spyOn(Session.prototype, 'analyse');
  const crate = createCrate(TWO_FILES);
  const eslint = eslintIn(crate);
  expect(summary([...(await eslint.lintFiles('.')), ...(await eslint.lintFiles('.'))])).toEqual([]);
  expect(analyse).toHaveBeenCalledTimes(1);
  crate.write('src/macros.rs', '');
  expect(summary(await eslint.lintFiles('src/lib.rs'))).toContain('2 macroscope/undefined-macro');
});

test('unsaved text is honoured, and then forgotten', async () => {
  const crate = createCrate(TWO_FILES);
  const eslint = eslintIn(crate);
  const unsaved = await eslint.lintText('fn f() { m!(); }\n#[macro_use] mod macros;\n', { filePath: 'src/lib.rs' });
  expect(summary(unsaved)).toContain('1 macroscope/use-before-definition');
  expect(summary(await eslint.lintFiles('.'))).toEqual([]);
});

test("our comments and ESLint's both silence, and stale ones are reported", async () => {
  const crate = createCrate(`
fn f() {
    a!(); // macroscope-disable-line undefined-macro
    // eslint-disable-next-line macroscope/undefined-macro -- why
    b!();
    // macroscope-disable-line undefined-macro
    // eslint-disable-line macroscope/undefined-macro
}`);
  expect(summary(await eslintIn(crate).lintFiles('.'))).toEqual(['5 macroscope/unused-suppression', '6 null']);
});

test('macroscope.toml supplies the model and the ignored files', async () => {
  const files = '//- src/lib.rs\nmod old;\nm!();\nmacro_rules! m { () => {} }\n//- src/old.rs\nabsent!();\n';
  const crate = createCrate(`${files}//- macroscope.toml\nmodel = "path"\nignore = ["src/old.rs"]\n`);
  expect(summary(await eslintIn(crate).lintFiles('.'))).toEqual([]);
});

test('a bad manifest is a fatal message, and a file in no crate earns a warning', async () => {
  const [result] = await eslintIn(createCrate('//- src/lib.rs\n//- Cargo.toml\n[package\n')).lintFiles('.');
  expect(result.messages).toMatchObject([{ fatal: true, message: expect.stringContaining('Cargo.toml:1') }]);
  const warn = spyOn(process, 'emitWarning').mockImplementation(() => {});
  await eslintIn(createCrate('//- src/lib.rs\n//- src/stray.rs\n')).lintFiles('.');
  expect(warn.mock.calls).toEqual([[expect.stringContaining('stray.rs belongs to no crate')]]);
});
