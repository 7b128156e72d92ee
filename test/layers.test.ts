import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/cases.js';

/** The table of docs/architecture.md, from the top down. */
const layers = [
  ...readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8').matchAll(/^\| (`(?:src|rules)\/[^|]*)\|/gm),
].map(([, cell]) => [...cell.matchAll(/`([^`]+?)(?:\.ts)?`/g)].map(([, folder]) => folder));

function layerOf(path: string) {
  const name = relative(ROOT, path).replaceAll('\\', '/');
  return layers.findIndex(folders => folders.some(folder => name.startsWith(folder)));
}

test('every source file is in a documented layer, and imports only from that layer and those below', () => {
  const files = ['src', 'rules'].flatMap(folder =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter(name => name.endsWith('.ts'))
      .map(name => join(ROOT, folder, name)),
  );
  const upward = files.flatMap(file =>
    [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']+\.js)'/g)]
      .filter(([, target]) => layerOf(join(dirname(file), target)) < layerOf(file))
      .map(([, target]) => `${relative(ROOT, file)} imports ${target}`),
  );
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter(file => layerOf(file) < 0)).toEqual([]);
  expect(upward).toEqual([]);
});
