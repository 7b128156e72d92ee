/** Configuration predicates, taken apart and spelt. */
import { T } from '../syntax/codes.js';
import { stringValue } from '../syntax/literals.js';
import { Kind, unwrapFragments, type TokenCode, type TokenRange } from '../syntax/tokens.js';

/** The operands of `all`, `any` or `not`; `undefined` for an option. */
export function operandsOf(predicate: TokenRange): TokenRange[] | undefined {
  const { tokens, start, end } = unwrapFragments(predicate);
  const isOperator = [T.all, T.any, T.not].includes(tokens.code(start)) && tokens.kind(start + 1) === Kind.Open;
  return isOperator ? tokens.split(T.comma, start + 2, end - 1) : undefined;
}

/** What must all hold: `a`, `b` and `c` in `all(a, all(b, c))`. */
export function conjunctsOf(predicate: TokenRange): TokenRange[] {
  const { tokens, start } = unwrapFragments(predicate);
  return (tokens.code(start) === T.all ? operandsOf(predicate)?.flatMap(conjunctsOf) : undefined) ?? [predicate];
}

/** The `x` of `feature = "x"`. */
export function featureNamedBy(predicate: TokenRange): string | undefined {
  const { tokens, start, end } = unwrapFragments(predicate);
  const operands = tokens.code(start) === T.not ? undefined : operandsOf(predicate);
  if (operands?.length === 1) return featureNamedBy(operands[0]);
  return tokens.code(start) === T.feature ? stringValue({ tokens, start: start + 2, end }) : undefined;
}

export function predicateText(predicate: TokenRange): string {
  const { tokens, start, end } = unwrapFragments(predicate);
  const operands = operandsOf(predicate)?.map(predicateText);
  if (operands?.length === 1 && tokens.code(start) !== T.not) return operands[0];
  if (operands) return `${tokens.text(start)}(${operands.join(', ')})`;
  let text = '';
  for (let index = start; index < end; index++) {
    if (tokens.kind(index) === Kind.Fragment || tokens.code(index) === T.closeFragment) continue;
    text += tokens.code(index) === T.equals ? ' = ' : tokens.text(index);
  }
  return text;
}

/** With no `not` inside a `not`, where that is easily had: `any(a, b)` for `all(not(a), not(b))`. */
export function negationText(predicate: TokenRange): string {
  const operatorOf = (range: TokenRange): TokenCode => range.tokens.code(unwrapFragments(range).start);
  const operands = operandsOf(predicate) ?? [];
  const operator = operatorOf(predicate);
  if (operator === T.not && operands.length === 1) return predicateText(operands[0]);
  if (operands.length < 2 || operands.some(operand => operatorOf(operand) !== T.not))
    return `not(${predicateText(predicate)})`;
  return `${operator === T.all ? 'any' : 'all'}(${operands.map(negationText).join(', ')})`;
}
