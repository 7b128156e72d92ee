/** Cargo's version requirements, which differ from npm's in spelling only: commas, and a caret by default. */
import rcompare from 'semver/functions/rcompare.js';
import satisfies from 'semver/functions/satisfies.js';
import valid from 'semver/functions/valid.js';

const PLAIN_VERSION = /^(\d+)\.(\d+)\.(\d+)$/;
const PLAIN_REQUIREMENT = /^\^?(\d+(?:\.\d+){0,2})$/;

/** With no requirement, anything fits, pre-releases too. */
export function fits(version: string, requirement: string | undefined): boolean {
  // Nearly always so, and compiling the library's patterns is a fortieth of a small crate's run.
  if (requirement === undefined || requirement === `=${version}`) return true;
  const [have, least] = [PLAIN_VERSION.exec(version), PLAIN_REQUIREMENT.exec(requirement)];
  if (have && least) return fitsCaret(have.slice(1).map(Number), least[1].split('.').map(Number));
  const comparators = requirement.replace(/\s/g, '').split(',');
  return satisfies(version, comparators.map(text => (/^\d[^*xX]*($|[-+])/.test(text) ? `^${text}` : text)).join(' '));
}

export function highestFitting<T extends { readonly version: string }>(
  candidates: readonly T[],
  requirement: string | undefined,
): T | undefined {
  return candidates
    .filter(({ version }) => (PLAIN_VERSION.test(version) || valid(version) !== null) && fits(version, requirement))
    .sort((a, b) => rcompare(a.version, b.version))
    .at(0);
}

/** The first part that differs must be higher, and come after the requirement's first that is not zero. */
function fitsCaret(version: readonly number[], least: readonly number[]): boolean {
  const differing = least.findIndex((part, at) => part !== version[at]);
  return differing < 0 || (version[differing] > least[differing] && least.slice(0, differing).some(part => part > 0));
}
