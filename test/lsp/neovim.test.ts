/** A real client, set up as docs/editors.md says. */
import { execFileSync } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { builtCli } from '../support/built.js';
import { createCrate, temporaryDirectory } from '../support/crate.js';
import { codeBlocks, readPage } from '../support/pages.js';
import { lacks } from '../support/tools.js';

test.skipIf(process.platform === 'win32' || lacks('nvim'))('Neovim shows, fixes and explains a finding', () => {
  const crate = createCrate('');
  const lib = 'mod units;\r\npub fn size() -> u32 { /* é */ kib!(4) }\r\n';
  crate.write('src/lib.rs', lib);
  crate.write('src/units.rs', 'macro_rules! kib { ($n:expr) => { $n * 1024 }; }\n');

  const home = temporaryDirectory();
  const [current, older] = codeBlocks(readPage('docs/editors.md'), 'lua');
  writeFileSync(join(home, 'init.lua'), `if vim.lsp.config then\n${current}\nelse\n${older}\nend\n`);
  symlinkSync(builtCli(), join(home, 'macroscope'));
  const env = { HOME: home, PATH: home + delimiter + process.env.PATH, LANG: 'C.UTF-8' };
  const script = join(import.meta.dirname, 'neovim.lua');
  const args = ['--headless', '-n', '-i', 'NONE', '-u', join(home, 'init.lua'), 'src/lib.rs', '-S', script];
  const output = execFileSync('nvim', args, { cwd: crate.directory, env, encoding: 'utf8', stdio: 'pipe' });

  expect(JSON.parse(output)).toEqual({
    opened: ['kib'],
    fixed: [],
    hover: expect.stringContaining('defined at src/units.rs:1:14'),
    definition: crate.path('src/units.rs'),
    typed: ['absent'],
    configured: [],
  });
  expect(crate.read('src/lib.rs')).toBe(lib);
});
