/** Matches and transcribes a rule with placeholders for its input. */
import type { FragmentSpecifier } from '../../expand/fragments.js';
import type { Capture, Match } from '../../expand/matcher.js';
import type { MacroRule } from '../../expand/rules.js';
import { NAME, TREE, TREES } from '../../syntax/body/placeholders.js';
import { T } from '../../syntax/codes.js';
import { TokenBuilder } from '../../syntax/token-builder.js';
import { Kind, kindOf, spell, type TokenCode, type TokenRange } from '../../syntax/tokens.js';

const LIFETIME = spell(Kind.Lifetime, "'$name");
const LITERAL = spell(Kind.Literal, '0');

const builder = new TokenBuilder();

/** A match of the rule in which every repetition has one turn. */
export function placeholderMatch(rule: MacroRule): Match {
  const captures = rule.metavariables.map(({ specifier, depth, index }) => {
    const position = rule.matcher.tokens.position(index);
    const start = builder.length;
    if (specifier === 'block') builder.close(builder.push(T.openBrace, position, 0), T.closeBrace, position, 0);
    else builder.push(placeholderFor(specifier, depth), position, 0);
    let capture: Capture = { start, end: builder.length, isRun: false };
    for (let level = 0; level < depth; level++) capture = [capture];
    return capture;
  });
  return { rule, tokens: builder.finish(), captures };
}

/** The input as it is when each run of trees is empty, which is what ends a muncher. */
export function withoutRuns({ tokens, start, end }: TokenRange): TokenRange {
  const open: number[] = [];
  for (let index = start; index < end; index++) {
    const code = tokens.code(index);
    const kind = tokens.kind(index);
    if (kind === Kind.Close) builder.close(open.pop() ?? 0, code, tokens.position(index), tokens.mark(index));
    else if (code !== TREES) builder.push(code, tokens.position(index), tokens.mark(index));
    if (kind === Kind.Open || kind === Kind.Fragment) open.push(builder.length - 1);
  }
  return builder.finish().all();
}

/** False only when the tokens that the rule begins with rule the input out, whatever its placeholders stand for. */
export function mayMatch({ steps, metavariables }: MacroRule, { tokens, start, end }: TokenRange): boolean {
  let index = start;
  for (const step of steps) {
    const code = index < end ? tokens.code(index) : 0;
    if (code === TREES || step.kind === 'repetition') return true;
    if (step.kind === 'end' || code === 0) return step.kind === 'end' ? code === 0 : step.kind === 'metavariable';
    if (step.kind === 'metavariable') {
      const { specifier } = metavariables[step.variable];
      if (specifier !== 'tt' && specifier !== 'ident') return true;
      index = tokens.next(index);
    } else if (code === TREE) return true;
    else if (code === step.code || (code === NAME && isWord(step.code))) index++;
    else return false;
  }
  return true;
}

function isWord(code: TokenCode): boolean {
  return kindOf(code) === Kind.Identifier;
}

function placeholderFor(specifier: FragmentSpecifier, depth: number): TokenCode {
  if (specifier === 'tt') return depth > 0 ? TREES : TREE;
  return specifier === 'lifetime' ? LIFETIME : specifier === 'literal' ? LITERAL : NAME;
}
