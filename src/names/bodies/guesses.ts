/** What the screen guesses of the syntax around a token, since it reads no expression or type. */
import { codeSet, T } from '../../syntax/codes.js';
import type { Grammar } from '../../syntax/grammar/grammar.js';
import type { Name } from '../../syntax/names.js';
import { Kind, type TokenCode, type TokenRange, type Tokens } from '../../syntax/tokens.js';

const AFTER_PARAMETER = codeSet(Kind.Punctuation, ': , = >');
const ENDS_ATTRIBUTED = codeSet(Kind.Punctuation, ', ; | >');

/** No statement, arm, field or parameter ends before this. */
export function leastExtent(grammar: Grammar, start: number): number {
  const { tokens } = grammar;
  const statement = grammar.code(start) === T.let ? grammar.statement(start) : start;
  if (statement > start) return statement;
  let end = start;
  while (!grammar.isEnd(end) && !ENDS_ATTRIBUTED.has(grammar.code(end))) {
    const isBlock = grammar.code(end) === T.openBrace || tokens.kind(end) === Kind.Fragment;
    end = tokens.next(end);
    if (isBlock && grammar.code(end) !== T.fatArrow && grammar.code(end) !== T.else) break;
  }
  return end;
}

/** The words of a `let`'s pattern, of a parameter, or of a pattern's field. */
export function variablesAt(tokens: Tokens, start: number, end: number): Name[] {
  const isLet = tokens.code(start) === T.let;
  const colon = tokens.find(T.colon, start, end);
  const last = isLet
    ? Math.min(colon, tokens.find(T.equals, start, end))
    : end - start <= 4
      ? end
      : colon - start <= 2
        ? colon
        : start;
  const names: Name[] = [];
  for (let index = start; index < last; index++)
    if (tokens.isIdentifier(index) && tokens.kind(index + 1) !== Kind.Open) names.push(tokens.name(index));
  return names;
}

/** As `T` in `<T: Clone, U>`. */
export function listsAsParameter({ tokens, start, end }: TokenRange, code: TokenCode): boolean {
  for (let index = start; index < end; index++) {
    if (tokens.code(index) !== code) continue;
    const before = tokens.code(index - 1);
    if ((before === T.less || before === T.comma) && AFTER_PARAMETER.has(tokens.code(index + 1))) return true;
  }
  return false;
}
