import { appendFileSync, existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SourceFile } from '../../src/base/source-file.js';
import { cacheDirectory, CacheFolder } from '../../src/engine/cache/folder.js';
import { fromBytes, toBytes } from '../../src/engine/cache/serialise.js';
import { temporaryDirectory } from '../support/crate.js';
import { CachedWorkspace } from './support.js';

async function filled(): Promise<CachedWorkspace> {
  const workspace = new CachedWorkspace();
  expect((await workspace.check()).reused).toBe(0);
  return workspace;
}

test.each([
  ['ws/README.md', 4],
  ['ws/crates/app/src/main.rs', 3],
  ['ws/common.rs', 2],
  ['ws/crates/base/src/macros.rs', 0],
])('after an edit to %s, %i of the four packages come from the cache', async (path, reused) => {
  const workspace = await filled();
  appendFileSync(join(workspace.top, path), '\npub struct Added;\n');
  expect((await workspace.check()).reused).toBe(reused);
  expect((await workspace.check()).reused).toBe(4);
});

test('results outlast a run on one package, and an edit that is undone', async () => {
  const workspace = await filled();
  workspace.apply({ kind: 'replace', path: 'ws/crates/tool/src/lib.rs', version: 1 });
  expect((await workspace.check(['-p', 'tool'])).reused).toBe(0);
  workspace.apply({ kind: 'replace', path: 'ws/crates/tool/src/lib.rs', version: 0 });
  expect((await workspace.check()).reused).toBe(4);
});

test('another build, or a variable that was consulted, reuses nothing', async () => {
  const workspace = await filled();
  expect((await workspace.check([], { UNRELATED: 'yes' })).reused).toBe(4);
  expect((await workspace.check([], { CARGO_HOME: workspace.top })).reused).toBe(0);
  writeFileSync(workspace.build.bundle, 'two build');
  expect((await workspace.check()).reused).toBe(0);
});

test('--no-cache neither reads nor writes it', async () => {
  const workspace = new CachedWorkspace();
  await workspace.uncached();
  expect(existsSync(workspace.cache)).toBe(false);
  await workspace.check();
  expect((await workspace.check(['--no-cache'])).reused).toBe(0);
});

test.each<[string, (bytes: Buffer) => Buffer]>([
  ['empty', () => Buffer.alloc(0)],
  ['cut short', bytes => bytes.subarray(0, bytes.length >> 1)],
  ['changed in a message', bytes => Buffer.from(bytes.toString('latin1').replace('omega', 'omeGa'), 'latin1')],
])('a file that is %s is a miss, and is replaced', async (_, damage) => {
  const workspace = await filled();
  const path = join(workspace.cache, readdirSync(workspace.cache)[0]);
  writeFileSync(path, damage(readFileSync(path)));
  expect(await workspace.check()).toEqual({ report: await workspace.uncached(), reused: 0 });
  expect((await workspace.check()).reused).toBe(4);
});

test('a cache that cannot be written goes unremarked', async () => {
  const workspace = new CachedWorkspace();
  workspace.cache = join(workspace.build.bundle, 'below a file');
  expect(await workspace.check()).toEqual({ report: await workspace.uncached(), reused: 0 });
});

test('runs that overlap leave one whole file', async () => {
  const workspace = new CachedWorkspace();
  const runs = await Promise.all([[], ['-p', 'mid'], []].map(args => workspace.check([...args, '--jobs=2'])));
  expect(runs[0].report).toEqual(await workspace.uncached());
  expect(readdirSync(workspace.cache)).toHaveLength(1);
  expect((await workspace.check(['-p', 'mid'])).reused).toBe(1);
});

test.each([
  ['files', { files: 2, bytes: Infinity }],
  ['bytes', { files: Infinity, bytes: 2_500 }],
])('past the bound on %s the file used longest ago goes, and never a stranger', (_, bounds) => {
  const directory = temporaryDirectory();
  writeFileSync(join(directory, 'notes.txt'), Buffer.alloc(5_000));
  const folder = new CacheFolder(directory, bounds);
  for (const key of ['a', 'b']) folder.write(key, Buffer.alloc(1_000));
  for (const name of readdirSync(directory)) utimesSync(join(directory, name), 1, 1);
  folder.read('a');
  folder.write('c', Buffer.alloc(1_000));
  expect(['a', 'b', 'c'].filter(key => folder.read(key))).toEqual(['a', 'c']);
  expect(readdirSync(directory)).toContain('notes.txt');
});

test.each<[NodeJS.Platform, NodeJS.ProcessEnv, string | undefined]>([
  ['linux', { HOME: '/h' }, '/h/.cache/macroscope'],
  ['linux', { HOME: '/h', XDG_CACHE_HOME: '/x' }, '/x/macroscope'],
  ['linux', { HOME: '/h', XDG_CACHE_HOME: 'x', MACROSCOPE_CACHE_DIR: '' }, '/h/.cache/macroscope'],
  ['linux', { HOME: '.' }, undefined],
  ['darwin', { HOME: '/h' }, '/h/Library/Caches/macroscope'],
  ['win32', { LOCALAPPDATA: 'C:\\L' }, 'C:\\L\\macroscope'],
])('on %s with %j the folder is %s', (platform, env, directory) => {
  expect(cacheDirectory(env, '/project', platform)).toBe(directory);
});

test('files come back as files, and any other class is refused', () => {
  const file = new SourceFile('/a.rs', '\uFEFFa\nb');
  const back = fromBytes<Map<string, SourceFile[]>>(toBytes(new Map([['files', [file, file]]]))).get('files') ?? [];
  expect([back[0] === back[1], back[0].hasByteOrderMark, back[0].lineText(2)]).toEqual([true, true, 'b']);
  expect(() => toBytes({ findings: [new (class Scope {})()] })).toThrow(/holds a Scope/);
});
