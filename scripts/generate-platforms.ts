/** `npm run generate:platforms`: writes the table of which `cfg` holds on which target. */
import { writeFileSync } from 'node:fs';
import { generatedHeader, rustcPrint } from './rustc.js';

const KEPT = /^(unix|windows|target_(os|family|arch|env|abi|vendor|endian|pointer_width|has_atomic)=.*)$/;

/** Code tests the system far more often than the processor, and a run of neighbouring rows is a small condition. */
const ORDER = [/^unix$/, /^target_vendor=apple$/, /^target_os=/, /^target_env=/, /^target_arch=/];

const atomsByTriple = new Map(
  rustcPrint('target-list')
    .split('\n')
    .map(triple => [triple, rustcPrint('cfg', '--target', triple).replaceAll('"', '').split('\n')]),
);
const triples = [...atomsByTriple.keys()].sort((left, right) => (sortKeyOf(left) < sortKeyOf(right) ? -1 : 1));
const atoms = [...new Set([...atomsByTriple.values()].flat())].filter(atom => KEPT.test(atom)).sort();
const specifications = JSON.parse(rustcPrint('all-target-specs-json', '-Zunstable-options')) as Record<
  string,
  { metadata: { std: boolean | null; host_tools: boolean | null; tier: number | null }; 'need-explicit-cpu'?: boolean }
>;
const rows = atoms.map(atom => `  '${atom}': '${encode(triple => atomsByTriple.get(triple)?.includes(atom))}',`);

writeFileSync(
  new URL('../src/cfg/platforms.generated.ts', import.meta.url),
  `${generatedHeader('generate:platforms')}
export const PLATFORM_TRIPLES: readonly string[] = [
${triples.map(triple => `  '${triple}',`).join('\n')}
];

/** The triples that have each atom. Hex digit \`i\` covers triples \`4i\` to \`4i + 3\`, the lowest bit first. */
export const PLATFORM_CFGS: Readonly<Record<string, string>> = {
${rows.join('\n')}
};

/** The triples known to have no \`std\`, in the same encoding. */
export const PLATFORMS_WITHOUT_STD: string = '${encode(triple => specifications[triple].metadata.std === false)}';

/** The triples on which the compiler runs. */
export const PLATFORMS_WITH_HOST_TOOLS: string = '${encode(triple => specifications[triple].metadata.host_tools === true)}';

/** The triples of tiers 1, 2 and 3, less those for which \`--target\` is not enough. */
export const PLATFORMS_BY_TIER: readonly string[] = [
${[1, 2, 3].map(tier => `  '${encode(triple => tierOf(triple) === tier)}',`).join('\n')}
];
`,
);

function tierOf(triple: string): number | null {
  const { metadata, 'need-explicit-cpu': needsProcessor } = specifications[triple];
  return needsProcessor ? null : metadata.tier;
}

function sortKeyOf(triple: string): string {
  const own = atomsByTriple.get(triple) ?? [];
  return [...ORDER.map(pattern => own.find(atom => pattern.test(atom)) ?? '~'), triple].join(' ');
}

function encode(holdsFor: (triple: string) => boolean | undefined): string {
  const digits = new Array<number>(Math.ceil(triples.length / 4)).fill(0);
  for (const [index, triple] of triples.entries()) if (holdsFor(triple)) digits[index >> 2] |= 1 << (index % 4);
  return digits.map(digit => digit.toString(16)).join('');
}
