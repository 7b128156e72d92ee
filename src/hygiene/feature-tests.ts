/** Reads the `feature = "x"` of a `cfg` predicate. */
import { T } from '../syntax/codes.js';
import { stringValue } from '../syntax/literals.js';
import type { TokenRange } from '../syntax/tokens.js';

export function featureTestsIn({ tokens, start, end }: TokenRange): TokenRange[] {
  const tests: TokenRange[] = [];
  for (let index = start; index + 2 < end; index++) {
    if (tokens.code(index) === T.feature && tokens.code(index + 1) === T.equals)
      tests.push({ tokens, start: index, end: tokens.next(index + 2) });
  }
  return tests;
}

/** `undefined` where the caller passes it. */
export function testedFeature(test: TokenRange): string | undefined {
  return stringValue({ ...test, start: test.start + 2 });
}
