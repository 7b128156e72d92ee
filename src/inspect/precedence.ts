/** How tightly operators and whole expressions bind, as the Reference's table has it. */
import { codeSet, isPathSegment, T } from '../syntax/codes.js';
import { Grammar } from '../syntax/grammar/grammar.js';
import { isRangeOperator, NO_MATCH } from '../syntax/grammar/type-grammar.js';
import { Kind, kindOf, type TokenCode, type TokenRange } from '../syntax/tokens.js';

export const enum Precedence {
  /** Closures, `return` and `break`, which take all that follows. */
  Jump,
  Assignment,
  Range,
  Or,
  And,
  Comparison,
  BitOr,
  BitXor,
  BitAnd,
  Shift,
  Sum,
  Product,
  Cast,
  Prefix,
  Postfix,
}

const LEVELS: readonly [Precedence, string][] = [
  [Precedence.Assignment, '= += -= *= /= %= ^= &= |= <<= >>='],
  [Precedence.Range, '.. ..= ...'],
  [Precedence.Or, '||'],
  [Precedence.And, '&&'],
  [Precedence.Comparison, '== != < > <= >='],
  [Precedence.BitOr, '|'],
  [Precedence.BitXor, '^'],
  [Precedence.BitAnd, '&'],
  [Precedence.Shift, '<< >>'],
  [Precedence.Sum, '+ -'],
  [Precedence.Product, '* / %'],
];

export const BINARY_PRECEDENCE: ReadonlyMap<TokenCode, Precedence> = new Map([
  ...LEVELS.flatMap(([level, operators]) =>
    [...codeSet(Kind.Punctuation, operators)].map((code): [TokenCode, Precedence] => [code, level]),
  ),
  [T.as, Precedence.Cast],
]);

export const PREFIX_OPERATORS = codeSet(Kind.Punctuation, '- ! * & &&');
const JUMP_STARTS = new Set([T.return, T.break, T.yield, T.become, T.or, T.orOr]);
const CLOSURE_QUALIFIERS = codeSet(Kind.Identifier, 'async move static');

export interface ExpressionShape {
  /** That of its weakest operator. */
  readonly precedence: Precedence;
  /** A `<` after it would open the type's arguments. */
  readonly endsInType: boolean;
}

/** `undefined` when the run is no expression: a macro may expand to a type too. */
export function shapeOf({ tokens, start, end }: TokenRange): ExpressionShape | undefined {
  const grammar = new Grammar(tokens, end);
  let precedence = Precedence.Postfix;
  let endsInType = false;
  const operand = (at: number): number => {
    let first = grammar.attributes(at);
    if (PREFIX_OPERATORS.has(grammar.code(first))) precedence = Math.min(precedence, Precedence.Prefix);
    while (PREFIX_OPERATORS.has(grammar.code(first)) || CLOSURE_QUALIFIERS.has(grammar.code(first))) first++;
    if (JUMP_STARTS.has(grammar.code(first))) precedence = Precedence.Jump;
    const after = grammar.operand(at, false);
    const isGroup = after === end && tokens.code(first) === T.exprFragment && tokens.next(first) === end;
    endsInType = isGroup && first === at && (shapeOf(tokens.inside(first))?.endsInType ?? false);
    return after;
  };
  let index = isRangeOperator(grammar.code(start)) ? start : operand(start);
  while (index !== NO_MATCH && index < end) {
    const code = grammar.code(index);
    const level = BINARY_PRECEDENCE.get(code);
    if (level === undefined) return undefined;
    precedence = Math.min(precedence, level);
    endsInType = code === T.as;
    if (endsInType) index = grammar.type(index + 1, false);
    else index = isRangeOperator(code) && index + 1 === end ? end : operand(index + 1);
  }
  return index === end ? { precedence, endsInType } : undefined;
}

/** Whether an operator after the token is a binary or a postfix one. */
export function endsOperand(code: TokenCode): boolean {
  const kind = kindOf(code);
  return (
    kind === Kind.Close ||
    kind === Kind.Literal ||
    (isPathSegment(code) && code !== T.async && code !== T.dyn) ||
    [T.question, T.true, T.false, T.underscore].includes(code)
  );
}
