import satisfies from 'semver/functions/satisfies.js';
import { expect, test } from 'vitest';
import { fits } from '../../src/cargo/sources/versions.js';

const PARTS = [0, 1, 2];
const VERSIONS = PARTS.flatMap(major => PARTS.flatMap(minor => PARTS.map(patch => `${major}.${minor}.${patch}`)));

test("a plain requirement is the library's caret range", () => {
  const requirements = new Set(VERSIONS.flatMap(version => [version, version.slice(0, 3), version.slice(0, 1)]));
  for (const requirement of requirements) {
    const expected = VERSIONS.filter(version => satisfies(version, `^${requirement}`));
    expect(
      VERSIONS.filter(version => fits(version, requirement)),
      requirement,
    ).toEqual(expected);
  }
});
