import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './cases.js';

/** `path` starts at the top of the repository. */
export function readPage(path: string): string {
  return readFileSync(join(ROOT, path), 'utf8');
}

export function codeBlocks(markdown: string, language: string): string[] {
  return [...markdown.matchAll(/^(`{3,})(\w*)\n(.*?)^\1$/gms)]
    .filter(match => match[2] === language)
    .map(match => match[3]);
}

export function examplesUnder(heading: string, page: string): string[] {
  const section = page.split(/^## /m).find(text => text.startsWith(`${heading}\n`)) ?? '';
  const examples = codeBlocks(section, 'rust');
  expect(examples, `examples under "${heading}"`).not.toEqual([]);
  return examples;
}
