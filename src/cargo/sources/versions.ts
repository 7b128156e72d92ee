/** Cargo's version requirements, which differ from npm's in spelling only: commas, and a caret by default. */
import rcompare from 'semver/functions/rcompare.js';
import satisfies from 'semver/functions/satisfies.js';
import valid from 'semver/functions/valid.js';

/** With no requirement, anything fits, pre-releases too. */
export function fits(version: string, requirement: string | undefined): boolean {
  if (requirement === undefined) return true;
  const comparators = requirement.replace(/\s/g, '').split(',');
  return satisfies(version, comparators.map(text => (/^\d[^*xX]*($|[-+])/.test(text) ? `^${text}` : text)).join(' '));
}

export function highestFitting<T extends { readonly version: string }>(
  candidates: readonly T[],
  requirement: string | undefined,
): T | undefined {
  return candidates
    .filter(({ version }) => valid(version) !== null && fits(version, requirement))
    .sort((a, b) => rcompare(a.version, b.version))
    .at(0);
}
