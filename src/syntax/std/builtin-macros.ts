/** What the standard library's macros do with their input, as far as macro scope can tell. */
import { T } from '../codes.js';
import { Grammar } from '../grammar/grammar.js';
import { NO_MATCH } from '../grammar/type-grammar.js';
import { stringValue } from '../literals.js';
import { lastIdent, readPath, simplePathEnd, identText } from '../paths.js';
import { Kind, unwrapFragments, type TokenRange } from '../tokens.js';

/** `code`: calls in it are expanded. `text`: it is never resolved. The others are macros of their own kind. */
export type BuiltinInput = 'code' | 'text' | 'statics' | 'include' | 'cfg_select' | 'compile_error';

const INPUTS = new Map<string, BuiltinInput>([
  ['stringify', 'text'],
  ['cfg', 'text'],
  ['quote', 'text'],
  ['log_syntax', 'text'],
  ['thread_local', 'statics'],
  ['include', 'include'],
  ['cfg_select', 'cfg_select'],
  ['compile_error', 'compile_error'],
]);

export function builtinInput(name: string): BuiltinInput {
  return INPUTS.get(name) ?? 'code';
}

export interface SelectArm {
  /** `undefined` for `_`. */
  readonly predicate: TokenRange | undefined;
  readonly body: TokenRange;
}

export function cfgSelectArms({ tokens, start, end }: TokenRange): SelectArm[] {
  const grammar = new Grammar(tokens, end);
  const arms: SelectArm[] = [];
  for (let index = start; index < end;) {
    const arrow = tokens.find(T.fatArrow, index, end);
    const after = arrow < end ? grammar.expressionStatement(arrow + 1) : NO_MATCH;
    if (after === NO_MATCH) break;
    const isBraced = tokens.code(arrow + 1) === T.openBrace && tokens.next(arrow + 1) === after;
    arms.push({
      predicate: tokens.code(index) === T.underscore ? undefined : { tokens, start: index, end: arrow },
      body: isBraced ? tokens.inside(arrow + 1) : { tokens, start: arrow + 1, end: after },
    });
    index = grammar.optional(T.comma, after);
  }
  return arms;
}

/** The value of a string literal, or of `concat!`, `stringify!` and `env!` over such, when it is known without a build. */
export function constantString(range: TokenRange, environment: ReadonlyMap<string, string>): string | undefined {
  const { tokens, start, end } = unwrapFragments(range);
  const bang = simplePathEnd(tokens, start);
  if (bang === start) return stringValue({ tokens, start, end });
  if (tokens.code(bang) !== T.bang || tokens.kind(bang + 1) !== Kind.Open) return undefined;
  const input = tokens.inside(bang + 1);
  const parts = tokens.split(T.comma, input.start, input.end);
  const name = identText(lastIdent(readPath(tokens, start, bang)));
  if (name === 'stringify')
    return input.end === input.start + 1 && tokens.isIdentifier(input.start) ? tokens.text(input.start) : undefined;
  const values = parts.map(part => constantString(part, environment));
  if (name === 'env') return environment.get(values[0] ?? '');
  return name === 'concat' && !values.includes(undefined) ? values.join('') : undefined;
}
