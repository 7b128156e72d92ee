/**
 * The crates that the output names only for an input that already uses them:
 *
 *     match name { "NaiveDate" => quote!(::chrono::NaiveDate::from_num_days(#days)), .. }
 *
 * A caller whose field is a `NaiveDate` has `chrono`.
 */
import { codeSet } from '../../syntax/codes.js';
import { stringValue } from '../../syntax/literals.js';
import { identText } from '../../syntax/paths.js';
import { Kind, spell } from '../../syntax/tokens.js';
import type { Output } from './output.js';

const TESTS_BEFORE = codeSet(Kind.Punctuation, '== |');
const TESTS_AFTER = codeSet(Kind.Punctuation, '=> |');
const IS_IDENT = spell(Kind.Identifier, 'is_ident');

export function cratesOfInputTypes({ crate, pieces }: Output): Set<string> {
  const tested = new Set<string | undefined>();
  for (const { tokens } of crate.files.keys()) {
    for (let index = 0; index < tokens.length; index++) {
      const isTested =
        tokens.kind(index) === Kind.Literal &&
        (TESTS_BEFORE.has(tokens.code(index - 1)) ||
          TESTS_AFTER.has(tokens.code(index + 1)) ||
          tokens.code(index - 2) === IS_IDENT);
      if (isTested) tested.add(stringValue({ tokens, start: index, end: index + 1 }));
    }
  }
  const isTestedType = (name: string): boolean => /^\p{Lu}/u.test(name) && tested.has(name);
  const paths = pieces.flatMap(piece => piece.paths.map(({ path }) => path.segments.map(identText)));
  return new Set(paths.filter(([, ...rest]) => rest.some(isTestedType)).map(([first]) => first));
}
