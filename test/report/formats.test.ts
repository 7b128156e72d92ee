import Ajv from 'ajv';
import { ESLint } from 'eslint';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lintProject } from '../../src/engine/lint.js';
import { openProject } from '../../src/engine/project.js';
import { createRule, report } from '../../src/engine/rules/create-rule.js';
import { FORMAT_NAMES, FORMATS } from '../../src/report/formats/index.js';
import { printable } from '../../src/report/text.js';
import { runCli } from '../support/cli.js';
import { createCrate, type Crate } from '../support/crate.js';
import { cargoCheck, lacks } from '../support/tools.js';

/** Its text is fixed here, so that rewording a real rule changes no test of a format. */
const ruleSaying = (message: string) =>
  createRule({
    name: 'sample',
    meta: {
      type: 'problem',
      docs: { description: 'Reports every call', level: 'error' },
      messages: { found: '{{message}}' },
    },
    create: context => ({
      MacroCall: ({ span }) =>
        report(context, {
          span,
          messageId: 'found',
          data: { message },
          help: 'Finish it.',
          related: [{ span: { ...span, start: 0, end: 2 }, label: 'in this function' }],
          fixes: () => [
            { title: 'Panic', safety: 'safe', edits: [{ span, text: 'panic' }] },
            { title: 'Give up', safety: 'unsafe', edits: [{ span, text: 'unreachable' }] },
          ],
        }),
    }),
  });

async function render(format: keyof typeof FORMATS, { directory: cwd }: Crate, message = 'Not done, 100%.') {
  const project = await openProject({ cwd }, [ruleSaying(message)]);
  return (await FORMATS[format]())({
    ...lintProject(project),
    project,
    cwd,
    root: cwd,
    hasColour: false,
    isQuiet: false,
  });
}

const SIMPLE = 'fn f() {\n    todo!();\n}\n';
const jsonLines = (text: string) =>
  text
    .trim()
    .split('\n')
    .map(line => JSON.parse(line));

test('pretty shows the source, the related place, the way out and a summary', async () => {
  expect(await render('pretty', createCrate(SIMPLE))).toBe(`error[sample]: Not done, 100%.
 --> src/lib.rs:2:5
  |
2 |     todo!();
  |     ^^^^
  |
 ::: src/lib.rs:1:1
  |
1 | fn f() {
  | -- in this function
  |
  = help: Finish it.
  = fix: Panic

1 error and 0 warnings in 1 file. Fixable: 1 with \`--fix\`.
For more about a rule, run \`macroscope explain sample\`.
`);
});

test('pretty underlines the right cells after tabs and wide characters, and cuts a long line', async () => {
  expect(await render('pretty', createCrate('fn f() {\n\t"名前e\u0301"; todo!();\n}'))).toContain(
    `2 |     "名前e\u0301"; todo!();\n  | ${' '.repeat(13)}^^^^\n`,
  );
  const padding = '1;'.repeat(5000);
  const [source, marks] = (await render('pretty', createCrate(`fn f() {${padding}todo!();${padding}}`)))
    .split('\n')
    .slice(3);
  expect(source).toMatch(/^1 \| \.\.\..{204}\.\.\.$/);
  expect(marks.indexOf('^')).toBe(source.indexOf('todo'));
});

test('short and github take one line for a finding', async () => {
  expect(await render('short', createCrate(SIMPLE))).toBe(
    'src/lib.rs:2:5: error[sample]: Not done, 100%. Finish it.\n',
  );
  expect(await render('github', createCrate(SIMPLE))).toBe(
    '::error file=src/lib.rs,line=2,endLine=2,col=5,endColumn=9,title=macroscope (sample)::' +
      'src/lib.rs:2:5: Not done, 100%25. Finish it.%0Asrc/lib.rs:1:1: in this function\n',
  );
});

test("json is ESLint's result array, which ESLint's own formatter reads", async () => {
  const crate = createCrate(SIMPLE);
  const results = JSON.parse(await render('json', crate));
  const message = {
    ruleId: 'sample',
    severity: 2,
    message: 'Not done, 100%. Finish it.',
    ...{ line: 2, column: 5, endLine: 2, endColumn: 9 },
    fix: { range: [13, 17], text: 'panic' },
    suggestions: [{ desc: 'Give up', fix: { range: [13, 17], text: 'unreachable' } }],
    related: [{ filePath: crate.path('src/lib.rs'), line: 1, message: 'in this function' }],
  };
  expect(results).toMatchObject([
    { filePath: crate.path('src/lib.rs'), errorCount: 1, fixableErrorCount: 1, messages: [message] },
  ]);
  expect(await (await new ESLint().loadFormatter('stylish')).format(results)).toContain(
    '1 problem (1 error, 0 warnings)',
  );
});

test('sarif is valid by the 2.1.0 schema', async () => {
  const load = createRequire(import.meta.url);
  const validate = new Ajv({ format: 'full', schemaId: 'auto' })
    .addMetaSchema(load('ajv/lib/refs/json-schema-draft-04.json'))
    .compile(load('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'));
  const crate = createCrate('#[path = "é #1.rs"] mod odd;');
  crate.write('src/é #1.rs', SIMPLE);
  const log = JSON.parse(await render('sarif', crate));
  const real = await runCli(createCrate('m!();\nmacro_rules! m { () => {} }').directory, ['--format', 'sarif']);
  for (const each of [log, JSON.parse(real.stdout), JSON.parse(await render('sarif', createCrate('')))]) {
    validate(each);
    expect(validate.errors).toBeNull();
  }
  expect(log.runs[0].results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: 'src/%C3%A9%20%231.rs', uriBaseId: '%SRCROOT%' },
    region: { startLine: 2, startColumn: 5, endLine: 2, endColumn: 9 },
  });
});

test('sarif has what GitHub needs: full descriptions, and a link to each related location', async () => {
  const { directory } = createCrate('m!();\nmacro_rules! m { () => {} }');
  const [{ tool, results }] = JSON.parse((await runCli(directory, ['--format', 'sarif'])).stdout).runs;
  for (const rule of tool.driver.rules) expect(rule.fullDescription.text).toContain(rule.shortDescription.text);
  const [{ id, message }] = results[0].relatedLocations;
  expect(results[0].message.text).toContain(`[${message.text}](${id})`);
});

test('fingerprints differ between twins, and survive moved lines, another checkout and a later release', async () => {
  const twins = 'fn f() {\n    todo!();\n    todo!();\n}\n';
  const issues = JSON.parse(await render('gitlab', createCrate(twins)));
  const moved = JSON.parse(
    await render('sarif', createCrate(`// new\n${twins.replaceAll('    ', '\t')}`), 'Reworded.'),
  );
  const prints = ['f853023f7d875d6d2d64bc86b475dc12', '4a4c1d9ea727a9134788767bc1c76f2f'];
  expect(issues.map((issue: { fingerprint: string }) => issue.fingerprint)).toEqual(prints);
  expect(moved.runs[0].results).toMatchObject(
    prints.map(print => ({ partialFingerprints: { 'macroscope/v1': print } })),
  );
  expect(issues[0]).toMatchObject({
    check_name: 'sample',
    severity: 'major',
    location: { path: 'src/lib.rs', lines: { begin: 2 } },
  });
});

test('in a CI job, paths start at the checkout', async () => {
  const { directory } = createCrate('absent!();');
  const top = join(directory, '..');
  expect((await runCli(directory, ['--format=github'], { env: { GITHUB_WORKSPACE: top } })).stdout).toContain(
    'file=demo/src/lib.rs,',
  );
  expect((await runCli(directory, ['--format=gitlab'], { env: { CI_PROJECT_DIR: top } })).stdout).toContain(
    '"path": "demo/src/lib.rs"',
  );
});

test('cargo-json carries suggestions, and ends as a build does', async () => {
  const [{ message }, last] = jsonLines(await render('cargo-json', createCrate(SIMPLE)));
  expect(last).toEqual({ reason: 'build-finished', success: false });
  expect(message.children).toMatchObject([
    { level: 'help', message: 'Finish it.', spans: [] },
    {
      message: 'Panic',
      spans: [
        { byte_start: 13, byte_end: 17, suggested_replacement: 'panic', suggestion_applicability: 'MachineApplicable' },
      ],
    },
    { message: 'Give up', spans: [{ suggestion_applicability: 'MaybeIncorrect' }] },
  ]);
});

test.skipIf(lacks('cargo'))("cargo-json has cargo's own fields and places", async () => {
  const crate = createCrate('');
  crate.write('src/lib.rs', '\uFEFF// é\r\npub fn f() { "😀"; nonesuch!(); }\r\n');
  const [theirs] = jsonLines(cargoCheck(crate.directory, ['--message-format=json']).stdout);
  const [ours] = jsonLines((await runCli(crate.directory, ['--format=cargo-json'])).stdout);
  expect(Object.keys(ours.message).sort()).toEqual(Object.keys(theirs.message).sort());
  expect({ ...ours, message: ours.message.spans[0] }).toEqual({ ...theirs, message: theirs.message.spans[0] });
});

test.skipIf(process.platform === 'win32').each(FORMAT_NAMES)(
  'in %s, a file name, a line or a message stays text',
  async format => {
    const odd = 'x\x1b[2J\x9b\u202e\r\n::notice::y,z ##[notice]';
    const crate = createCrate(`#[path = "x\\u{1b}[2J\\u{9b}\\u{202e}\\r\\n::notice::y,z ##[notice].rs"] mod odd;`);
    crate.write(`src/${odd}.rs`, 'fn f() { todo!(); } // \x1b[2J ##[notice]\r::notice::z\n');
    const text = await render(format, crate, odd);
    expect(text).toContain('notice');
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]|##\[/u);
    expect(text).not.toMatch(/^\s*::notice/m);
    if (format === 'github') expect(text).toMatch(/^::error file=[^,:]*,line=1,.*\n$/);
  },
);

test("a line that starts with a Rust path is left alone, and one that starts with a runner's command is not", () => {
  expect(['  ::core::mem::drop(x)', 'a ::error::b', '  ::Error file=a::b', '::add-mask::a'].map(printable)).toEqual([
    '  ::core::mem::drop(x)',
    'a ::error::b',
    '  \\u{3a}:Error file=a::b',
    '\\u{3a}:add-mask::a',
  ]);
});
