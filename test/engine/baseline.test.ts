import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findingsIn, runCli } from '../support/cli.js';
import { createCrate } from '../support/crate.js';

const USE = ['--baseline', 'known.json'];
const UPDATE = [...USE, '--update-baseline'];
const CRATE = `
//- src/lib.rs
mod other;
fn f() {
    a!();
}
//- src/other.rs
fn f() { b!(); }
`;

async function accepted() {
  const crate = createCrate(CRATE);
  expect(await runCli(crate.directory, UPDATE)).toMatchObject({
    status: 0,
    stderr: 'Recorded 2 findings in known.json.\n',
  });
  return crate;
}

test('accepted findings stay hidden when their lines move, from any folder', async () => {
  const crate = await accepted();
  crate.write('src/lib.rs', '// new\r\nmod other;\r\nfn f() {\r\n  {\r\n\t\ta!();\r\n  }\r\n}\r\n');
  expect(await findingsIn(crate.directory, USE)).toEqual([]);
  expect(await findingsIn(crate.path('src'), ['--baseline', '../known.json'])).toEqual([]);
});

test('a new fault is reported, even a copy of an accepted one', async () => {
  const crate = await accepted();
  crate.write('src/lib.rs', 'mod other;\nfn f() {\n    c!();\n    a!();\n    a!();\n}\n');
  expect(await findingsIn(crate.directory, USE)).toEqual([
    'src/lib.rs:3 error undefined-macro',
    'src/lib.rs:5 error undefined-macro',
  ]);
});

test('an update keeps the entries of files that it did not check, until they are gone', async () => {
  const crate = await accepted();
  const files = () => JSON.parse(crate.read('known.json')).findings.map((entry: { file: string }) => entry.file);
  crate.write('src/lib.rs', 'mod other;\n');
  await runCli(crate.directory, ['src/lib.rs', ...UPDATE]);
  expect(files()).toEqual(['src/other.rs']);
  crate.write('src/lib.rs', '');
  rmSync(crate.path('src/other.rs'));
  await runCli(crate.directory, UPDATE);
  expect(files()).toEqual([]);
});

test.each([
  ['<<<<<<< HEAD', 'cannot read the baseline'],
  ['null', 'not a macroscope baseline'],
  ['{"version":1,"findings":[{"file":"a"}]}', 'not a macroscope baseline'],
  ['{"version":2}', 'the baseline has version 2'],
])('%s is refused, and not overwritten', async (content, message) => {
  const crate = createCrate(CRATE);
  crate.write('known.json', content);
  expect(await runCli(crate.directory, UPDATE)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`known.json: ${message}`),
  });
  expect(crate.read('known.json')).toBe(content);
});

test('a missing baseline is an error that says how to make one', async () => {
  expect(await runCli(createCrate(CRATE).directory, USE)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--update-baseline'),
  });
});
