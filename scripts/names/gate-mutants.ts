/** Corpus crates with one `#[cfg(feature = "..")]` dropped. Shares no code with the linter. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { parse } from 'smol-toml';
import { digestOf } from '../corpus/cache.js';
import type { CorpusCrate } from '../corpus/crates.js';
import type { Mutant } from '../corpus/mutants.js';
import { blank, RustText } from '../corpus/rust-text.js';

const FEATURE = String.raw`\s*feature\s*=\s*"[^"]*"\s*`;
const FEATURE_GATE = new RegExp(String.raw`^#!?\[cfg\((?:${FEATURE}|(any|all)\((?:${FEATURE},?)+\s*\))\)\]$`);

/** Only gates that the default features pass, so the default build of a mutant compiles just what it did. */
export function gateMutants(crate: CorpusCrate, seed: string, count: number): Mutant[] {
  const defaults = defaultFeatures(crate);
  const holdsByDefault = (attribute: string): boolean => {
    const match = FEATURE_GATE.exec(attribute);
    const isOn = [...attribute.matchAll(/"([^"]*)"/g)].map(([, feature]) => defaults.has(feature));
    return match !== null && (match[1] === 'any' ? isOn.includes(true) : !isOn.includes(false));
  };
  return readdirSync(join(crate.directory, 'src'), { recursive: true, encoding: 'utf8' })
    .filter(name => name.endsWith('.rs'))
    .flatMap(name => {
      const file = `src/${name.replaceAll(sep, '/')}`;
      const source = new RustText(readFileSync(join(crate.directory, file), 'utf8'));
      return source
        .find(/#!?\[cfg\([^\]]*\]/g)
        .filter(({ start, end }) => holdsByDefault(source.text.slice(start, end)))
        .map(range => ({
          rank: digestOf([seed, crate.id, file, range.start]),
          kind: 'drop a gate',
          file,
          line: source.lineOf(range.start),
          mutate: () => blank(source.text, range),
        }));
    })
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .slice(0, count);
}

function defaultFeatures({ directory }: CorpusCrate): Set<string> {
  const { features = {} } = parse(readFileSync(join(directory, 'Cargo.toml'), 'utf8')) as {
    features?: Partial<Record<string, string[]>>;
  };
  const found = new Set(['default']);
  for (const feature of found) for (const entry of features[feature] ?? []) found.add(entry.split('/')[0]);
  return found;
}
