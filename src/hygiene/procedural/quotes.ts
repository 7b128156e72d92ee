/** Finds the calls of `quote!` and its kin in a `proc-macro` crate, outside its tests. */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import type { Call, MacroDefinition } from '../../resolve/types.js';
import { writtenToken, type WrittenToken } from '../../resolve/written.js';
import { codeSet, T } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import { identText, lastIdent } from '../../syntax/paths.js';
import { Kind, spell, type TokenRange, type Tokens } from '../../syntax/tokens.js';

export interface Quote {
  /** What is quoted, with its `#name` and `#(..)*`. */
  readonly input: TokenRange;
  /** The configurations of the macro crate that run it. */
  readonly condition: Condition;
  /** It gives its tokens a span of the caller's, and with that the caller's edition. */
  readonly isSpanned: boolean;
  /** It stands in an `if`, a `match` or a closure, so only some inputs may lead to it. */
  readonly isInBranch: boolean;
}

/** By name, the package that defines it. */
const QUOTING_MACROS = new Map([
  ['quote', 'quote'],
  ['quote_spanned', 'quote'],
  ['parse_quote', 'syn'],
  ['parse_quote_spanned', 'syn'],
]);
const QUOTING_PACKAGES = new Set(QUOTING_MACROS.values());
const COMPARISONS = codeSet(Kind.Punctuation, '== !=');
const BRANCHING = new Set([T.if, T.match, T.or, T.orOr]);
const TO_STRING = spell(Kind.Identifier, 'to_string');
const PARSE = spell(Kind.Identifier, 'parse');

export function quotesIn(crate: Crate): Quote[] {
  const { bdd } = crate;
  return crate.calls.flatMap(call => {
    const { node, context } = call;
    const name = node.type === 'call' ? quotingMacroOf(crate, call) : undefined;
    if (node.type !== 'call' || name === undefined || isOnlyInspected(node.tokens, node.pathStart, node.group))
      return [];
    const written = writtenToken(lastIdent(call.path), context);
    const condition = bdd.and(bdd.without(context.condition, crate.test), branchCondition(crate, written));
    const isInBranch = written !== undefined && liesInBranch(written);
    const { tokens, start, end } = node.tokens.inside(node.group);
    const isSpanned = name.endsWith('_spanned');
    const from = isSpanned ? Math.min(tokens.find(T.fatArrow, start, end) + 1, end) : start;
    return condition === NEVER ? [] : [{ input: { tokens, start: from, end }, condition, isSpanned, isInBranch }];
  });
}

export function isQuotingMacro({ name, crate }: MacroDefinition): boolean {
  return QUOTING_MACROS.get(nameText(name)) === crate.owner.name;
}

function quotingMacroOf(crate: Crate, { path, bindings, context }: Call): string | undefined {
  // `parse_quote!` hands its input on to `quote!`.
  const transcriber = context.expansion?.definition;
  if (transcriber && QUOTING_PACKAGES.has(transcriber.crate.owner.name)) return undefined;
  for (const { entity } of bindings) {
    if (entity.type === 'macro' && isQuotingMacro(entity)) return nameText(entity.name);
  }
  // Before `cargo fetch` there is only the name to go by.
  const name = identText(lastIdent(path));
  const home = bindings.length === 0 ? QUOTING_MACROS.get(name) : undefined;
  const dependency = home && crate.externs.dependencies.find(({ packageName }) => packageName === home);
  return dependency && !crate.externs.load(dependency) ? name : undefined;
}

/** `ty == parse_quote!(String)` and `quote!(String).to_string()` compare or print tokens, and emit none. */
function isOnlyInspected(tokens: Tokens, pathStart: number, group: number): boolean {
  const after = tokens.next(group);
  const calls = (at: number, method: number): boolean => tokens.code(at) === T.dot && tokens.code(at + 1) === method;
  const before = tokens.code(pathStart - (tokens.code(pathStart - 1) === T.ampersand ? 2 : 1));
  return (
    COMPARISONS.has(before) ||
    COMPARISONS.has(tokens.code(after)) ||
    (calls(after, TO_STRING) && !calls(after + 4, PARSE))
  );
}

/** Where the `if cfg!(..) { .. } else { .. }` around the call take its branch. */
function branchCondition(crate: Crate, written: WrittenToken | undefined): Condition {
  const { bdd } = crate;
  let condition = ALWAYS;
  if (!written) return condition;
  const { tokens } = written.file;
  for (const open of written.groups.filter(index => tokens.code(index) === T.openBrace)) {
    const isElse = tokens.code(open - 1) === T.else;
    const holds = cfgTestBefore(crate, tokens, isElse ? openingOf(tokens, open - 2) : open);
    if (holds !== undefined) condition = isElse ? bdd.without(condition, holds) : bdd.and(condition, holds);
  }
  return condition;
}

function liesInBranch({ file: { tokens }, index, groups }: WrittenToken): boolean {
  return [index, ...groups].some((inner, level) => {
    const start = (groups.at(level) ?? -1) + 1;
    // From the start of the statement or arm that holds it.
    let isBranch = false;
    for (let at = start; at < inner; at = tokens.next(at)) {
      const code = tokens.code(at);
      if (code === T.semicolon || code === T.fn) isBranch = false;
      else if (BRANCHING.has(code)) isBranch = true;
    }
    return isBranch && level < groups.length;
  });
}

function cfgTestBefore(crate: Crate, tokens: Tokens, block: number): Condition | undefined {
  if (tokens.code(block - 1) !== T.closeParenthesis) return undefined;
  const group = openingOf(tokens, block - 1);
  const isNegated = tokens.code(group - 3) === T.bang;
  const isTest = [T.if, ...(isNegated ? [T.bang] : []), T.cfg, T.bang]
    .reverse()
    .every((code, back) => tokens.code(group - 1 - back) === code);
  if (!isTest) return undefined;
  const holds = crate.evaluate(tokens.inside(group));
  return isNegated ? crate.bdd.not(holds) : holds;
}

function openingOf(tokens: Tokens, close: number): number {
  let open = close - 1;
  while (open > 0 && tokens.next(open) !== close + 1) open--;
  return open;
}
