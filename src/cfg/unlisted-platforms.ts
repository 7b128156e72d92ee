/** Platforms that the generated table lacks: a triple of a newer toolchain, or a target specification file. */
import { basename } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { InputError } from '../base/input-error.js';
import { PLATFORM_CFGS, PLATFORM_TRIPLES } from './platforms.generated.js';
import { hasRow, type UnlistedPlatform } from './platforms.js';

/** rustc's defaults for the keys of a specification. */
const SPECIFICATION_KEYS: Readonly<Record<string, readonly [key: string, fallback?: unknown]>> = {
  target_arch: ['arch'],
  target_pointer_width: ['target-pointer-width'],
  target_endian: ['target-endian', 'little'],
  target_os: ['os', 'none'],
  target_env: ['env', ''],
  target_abi: ['abi', ''],
  target_vendor: ['vendor', 'unknown'],
  target_family: ['target-family', []],
};

export function platformOfFile(path: string, specification: Readonly<Record<string, unknown>>): UnlistedPlatform {
  const options = new Map<string, string[]>();
  for (const [option, [key, fallback]] of Object.entries(SPECIFICATION_KEYS)) {
    const value = specification[key] ?? fallback;
    if (value !== undefined) options.set(option, [value].flat().map(String));
  }
  return { name: path, tableKey: basename(path, '.json'), options };
}

/** Only what holds on every listed triple of the same architecture, or the same system, is taken to hold. */
export function platformOfTriple(triple: string): UnlistedPlatform {
  const [architecture, ...rest] = triple.split('-');
  const systems = rest.flatMap(systemNamedBy);
  const system = systems.length === 1 ? PLATFORM_CFGS[`target_os=${systems[0]}`] : '';
  // WebAssembly is a family of its own, on any system.
  const isWasm = (name: string): boolean => name.startsWith('wasm');
  const options = new Map([
    ...sharedOptions(['target_arch', 'target_endian'], listed => listed.startsWith(`${architecture}-`)),
    ...sharedOptions(
      ['target_os', 'target_family'],
      (listed, row) => hasRow(system, row) && isWasm(listed) === isWasm(triple),
    ),
  ]);
  return { name: triple, tableKey: triple, options };
}

/** A triple that the table lacks may be new. Not so a word, or a listed triple with a slip in it. */
export function rejectSlip(triple: string): void {
  const parts = triple.split('-');
  const meant = PLATFORM_TRIPLES.find(listed => isSlipOf(parts, listed.split('-')));
  if (meant === undefined && /^[\w.]+(-[\w.]+)+$/.test(triple)) return;
  const hint = meant === undefined ? '`rustc --print target-list` lists them' : `did you mean \`${meant}\`?`;
  throw new InputError(`\`${triple}\` is not a target that rustc knows; ${hint}`);
}

/** New triples differ from old ones by a letter too, but in their first or last part: `gnuasan`, `gnumsan`. */
function isSlipOf(parts: readonly string[], listed: readonly string[]): boolean {
  if (parts[0] !== listed[0]) return false;
  if (parts.length !== listed.length)
    return parts.length < listed.length && parts.length > 1 && parts.every(part => listed.includes(part));
  const [last, listedLast] = [parts, listed].map(each => each[each.length - 1]);
  const lettersOf = (text: string): string => text.split('').sort().join('');
  const isEndAlike =
    lettersOf(last) === lettersOf(listedLast) || (distance(last, listedLast) === 1 && last.length < listedLast.length);
  return isEndAlike && distance(parts.join('-'), listed.join('-')) <= 2;
}

function systemNamedBy(part: string): string[] {
  const system = part === 'darwin' ? 'macos' : part.replace(/eabi(hf)?$/, '');
  return system !== 'unknown' && `target_os=${system}` in PLATFORM_CFGS ? [system] : [];
}

function sharedOptions(
  names: readonly string[],
  isAlike: (listed: string, row: number) => boolean,
): [string, string[]][] {
  const rows = PLATFORM_TRIPLES.flatMap((listed, row) => (isAlike(listed, row) ? row : []));
  return names.flatMap((name): [string, string[]][] => {
    const keys = Object.keys(PLATFORM_CFGS).filter(key => key.startsWith(`${name}=`));
    const somewhere = keys.filter(key => rows.some(row => hasRow(PLATFORM_CFGS[key], row)));
    const isShared = rows.length > 0 && somewhere.every(key => rows.every(row => hasRow(PLATFORM_CFGS[key], row)));
    return isShared ? [[name, somewhere.map(key => key.slice(name.length + 1))]] : [];
  });
}
