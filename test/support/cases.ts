import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');

/** The name and text of every case in fixtures/cases, or in one of its folders. */
export function readCases(folder = ''): [name: string, text: string][] {
  const directory = join(ROOT, 'fixtures/cases', folder);
  return readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .filter(name => name.endsWith('.case'))
    .sort()
    .map(name => [name, readFileSync(join(directory, name), 'utf8')]);
}
