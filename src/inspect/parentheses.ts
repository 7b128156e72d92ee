/**
 * Takes the invisible groups out of an expansion, so that it can be written down.
 *
 * Invariant: the result parses as the input did. A group leaves parentheses behind only where it would not.
 */
import { codeSet, isPathSegment, T } from '../syntax/codes.js';
import { Grammar } from '../syntax/grammar/grammar.js';
import { isRangeOperator } from '../syntax/grammar/type-grammar.js';
import { TokenBuilder } from '../syntax/token-builder.js';
import { Kind, kindOf, unwrapFragments, type TokenCode, type TokenRange, type Tokens } from '../syntax/tokens.js';
import { BINARY_PRECEDENCE, endsOperand, Precedence, PREFIX_OPERATORS, shapeOf } from './precedence.js';

/** What has been read so far of one group. */
interface Frame {
  /** The index of its opening delimiter in the result; `undefined` when it stays invisible. */
  readonly open: number | undefined;
  readonly close: TokenCode;
  readonly isMacroInput: boolean;
  /** A `$s:stmt` needs no semicolon after it, but its text does. */
  readonly addsSemicolon: boolean;
  previous: TokenCode;
  /** How tightly an operand must bind to stand next. */
  demand: Precedence;
  isAfterOperand: boolean;
  isStatementStart: boolean;
  /** Between `if`, `while`, `match` or `in` and the block. */
  isCondition: boolean;
  isClosureParameters: boolean;
  isLet: boolean;
}

const CONDITION_KEYWORDS = codeSet(Kind.Identifier, 'if while match in');
const POSTFIX_STARTS = new Set([T.dot, T.question, T.openParenthesis, T.openBracket]);

export function withoutInvisibleGroups(tokens: Tokens, startsStatement: boolean): Tokens {
  const builder = new TokenBuilder();
  const frames = [createFrame({ isStatementStart: startsStatement })];
  for (let index = 0; index < tokens.length; index++) {
    const frame = frames[frames.length - 1];
    const code = tokens.code(index);
    const kind = kindOf(code);
    const position = tokens.position(index);
    if (kind === Kind.Close) {
      frames.pop();
      if (frame.open !== undefined) builder.close(frame.open, frame.close, position, 0);
      if (frame.addsSemicolon) builder.push(T.semicolon, position, 0);
      continue;
    }
    const { isMacroInput, isCondition, isStatementStart } = frame;
    if (kind === Kind.Fragment && needsParentheses(tokens, index, frame)) {
      const open = builder.push(T.openParenthesis, position, 0);
      frames.push(createFrame({ open, close: T.closeParenthesis, isMacroInput }));
    } else if (kind === Kind.Fragment) {
      const addsSemicolon = code === T.stmtFragment && !isMacroInput && lacksSemicolon(tokens, index);
      frames.push(createFrame({ isMacroInput, isCondition, isStatementStart, addsSemicolon }));
    } else if (kind === Kind.Open) {
      frames.push(
        createFrame({
          open: builder.push(code, position, 0),
          close: tokens.code(tokens.next(index) - 1),
          isMacroInput: isMacroInput || (frame.previous === T.bang && isPathSegment(tokens.code(index - 2))),
          isStatementStart: code === T.openBrace,
        }),
      );
    } else builder.push(code, position, 0);
    advance(frame, tokens, index);
  }
  return builder.finish();
}

function createFrame(details: Partial<Frame>): Frame {
  return {
    open: undefined,
    close: 0,
    isMacroInput: false,
    addsSemicolon: false,
    previous: 0,
    demand: Precedence.Jump,
    isAfterOperand: false,
    isStatementStart: false,
    isCondition: false,
    isClosureParameters: false,
    isLet: false,
    ...details,
  };
}

/** Steps over the tree at `index`. */
function advance(frame: Frame, tokens: Tokens, index: number): void {
  const code = tokens.code(index);
  const isBlock = code === T.openBrace || code === T.blockFragment;
  frame.demand = demandAfter(frame, code);
  if (code === T.or && (frame.isClosureParameters || !frame.isAfterOperand))
    frame.isClosureParameters = !frame.isClosureParameters;
  if (code === T.let || code === T.equals) frame.isLet = code === T.let;
  if (CONDITION_KEYWORDS.has(code)) frame.isCondition = true;
  else if ((isBlock && frame.isAfterOperand) || code === T.fatArrow || code === T.semicolon) frame.isCondition = false;
  frame.isStatementStart = isBlock || [T.semicolon, T.fatArrow, T.itemFragment, T.stmtFragment].includes(code);
  frame.isAfterOperand = endsOperand(tokens.code(tokens.next(index) - 1));
  frame.previous = code;
}

function demandAfter(frame: Frame, code: TokenCode): Precedence {
  const isBorrow = frame.demand === Precedence.Prefix && [T.mut, T.const, T.raw].includes(code);
  if (isBorrow || (frame.demand === Precedence.Prefix && kindOf(code) === Kind.Lifetime)) return Precedence.Prefix;
  if (code === T.equals && frame.isLet && frame.isCondition) return Precedence.Comparison;
  if (!frame.isAfterOperand && PREFIX_OPERATORS.has(code)) return Precedence.Prefix;
  const level = BINARY_PRECEDENCE.get(code);
  const isBinary = (frame.isAfterOperand && !frame.isClosureParameters) || isRangeOperator(code);
  if (level === undefined || level === Precedence.Assignment || !isBinary) return Precedence.Jump;
  return code === T.as ? Precedence.Prefix : level + 1;
}

function needsParentheses(tokens: Tokens, index: number, frame: Frame): boolean {
  const code = tokens.code(index);
  const content = unwrapFragments(tokens.inside(index));
  const next = tokens.code(tokens.next(index));
  const has = (operator: TokenCode): boolean => tokens.find(operator, content.start, content.end) < content.end;
  const isUnderPrefix = frame.demand === Precedence.Prefix;
  if (code === T.patFragment) {
    const isBinding = tokens.code(content.start) === T.mut && frame.previous !== T.mut;
    if (has(T.or))
      return isUnderPrefix || frame.previous === T.at || frame.previous === T.let || frame.isClosureParameters;
    return isUnderPrefix && (isBinding || has(T.dotDot) || has(T.dotDotEquals));
  }
  if (code === T.tyFragment) return has(T.plus) && isUnderPrefix;
  if (code !== T.exprFragment && code !== T.literalFragment) return false;

  const shape = shapeOf(content);
  if (!shape) return has(T.plus) && isUnderPrefix;
  const { precedence, endsInType } = shape;
  if (precedence < frame.demand || precedence < demandBefore(next)) return true;
  if (frame.previous === T.at) return precedence === Precedence.BitOr;
  if (endsInType && (next === T.less || next === T.shiftLeft)) return true;
  // `(a.f)()` calls a field, and `a.f()` a method.
  if (next === T.openParenthesis && tokens.code(content.end - 2) === T.dot && tokens.isIdentifier(content.end - 1))
    return true;
  if (next === T.else)
    return (
      tokens.code(content.end - 1) === T.closeBrace || precedence === Precedence.Or || precedence === Precedence.And
    );
  if (frame.isCondition && new Grammar(tokens, content.end).expression(content.start, true) !== content.end)
    return true;
  return frame.isStatementStart && endsStatementEarly(content, next);
}

function demandBefore(next: TokenCode): Precedence {
  if (POSTFIX_STARTS.has(next)) return Precedence.Postfix;
  const level = BINARY_PRECEDENCE.get(next) ?? Precedence.Jump;
  const chainsLeftwards = ![Precedence.Assignment, Precedence.Range, Precedence.Comparison].includes(level);
  return chainsLeftwards ? level : level + 1;
}

/** `match x { .. } - 1` is two statements. */
function endsStatementEarly({ tokens, start, end }: TokenRange, next: TokenCode): boolean {
  if (new Grammar(tokens, end).expressionStatement(start) < end) return true;
  const continues = BINARY_PRECEDENCE.has(next) || next === T.openParenthesis || next === T.openBracket;
  return continues && new Grammar(tokens, end).blockLike(start) === end;
}

function lacksSemicolon(tokens: Tokens, index: number): boolean {
  const { start, end } = unwrapFragments(tokens.inside(index));
  const next = tokens.next(index);
  if (tokens.code(next) === T.semicolon || tokens.code(end - 1) === T.semicolon) return false;
  const isLast = next === tokens.length || tokens.kind(next) === Kind.Close;
  return tokens.code(start) === T.let || (!isLast && tokens.code(end - 1) !== T.closeBrace);
}
