/**
 * Tells from the tokens alone whether code is worth reading. Nearly all of a crate is not.
 *
 * Each word is taken for the name of an item, whatever it is, and each answer is kept for its scope. So a word that
 * fails here may well be a local variable or a field: only the reader can tell.
 */
import { memoize } from '../../base/memoize.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { under } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import { isPrimitiveType, preludeItem } from '../../resolve/externs/std-items.js';
import { rulesOf } from '../../resolve/macro-rules.js';
import type { Scope } from '../../resolve/scope.js';
import type { Call, WalkContext } from '../../resolve/types.js';
import { isPathKeyword, isPathSegment, T } from '../../syntax/codes.js';
import { nameText, type Name } from '../../syntax/names.js';
import { TYPE, VALUE, Namespace } from '../../syntax/namespaces.js';
import { readPath, type Path } from '../../syntax/paths.js';
import { builtinInput } from '../../syntax/std/builtin-macros.js';
import { Kind, kindOf, nameOf, STRIDE, type TokenCode, type TokenRange } from '../../syntax/tokens.js';
import { failureOf, mayOccur, useAt } from '../paths/lookups.js';
import type { NameUse } from '../types.js';
import { isJudgedStart } from './starts.js';
import type { WalkIndex } from './walk-index.js';

const TYPE_THEN_VALUE = [Namespace.Type, Namespace.Value];
const AFTER_PARAMETER = new Set([T.colon, T.comma, T.equals, T.greater]);

/** The paths that have been looked up in a scope, a segment at a level. */
interface Answers {
  next: Map<TokenCode, Answers> | undefined;
  /** Where the path fails as a type or a value, and as something that is called. */
  failing: Condition | undefined;
  failingCall: Condition | undefined;
}

export class Screen {
  private readonly answers = new Map<Scope, Answers>();

  constructor(
    private readonly crate: Crate,
    private readonly index: WalkIndex,
    /** Says of a path that resolves whether it needs a closer look all the same. */
    private readonly isNotable: (use: NameUse) => boolean,
  ) {}

  /** `item` is the one around the code, whose generic parameters are in scope. */
  mayHaveFault(code: TokenRange, context: WalkContext, item: TokenRange): boolean {
    const pending = [code];
    for (let range = pending.pop(); range; range = pending.pop())
      if (this.scan(range, context, item, pending)) return true;
    return false;
  }

  private scan(range: TokenRange, context: WalkContext, item: TokenRange, pending: TokenRange[]): boolean {
    const { tokens, start, end } = range;
    const { data } = tokens;
    const answers = memoize(this.answers, context.scope, createAnswers);
    for (let index = start; index < end; index++) {
      const code = data[index * STRIDE];
      const kind = kindOf(code);
      if (code === T.pound && tokens.code(index + 1) === T.openBracket) {
        if (tokens.code(index + 2) === T.cfg) return true;
        index = tokens.next(index + 1) - 1;
      } else if (code === T.use || code === T.cfg_select) return true;
      else if (code === T.macro_rules) index = Math.max(index, tokens.next(Math.min(index + 3, end - 1)) - 1);
      else if (kind <= Kind.DollarCrate && isPathSegment(code) && tokens.code(index - 1) !== T.dot) {
        const first = index;
        while (tokens.code(index + 1) === T.pathSeparator && isPathSegment(tokens.code(index + 2))) index += 2;
        if (tokens.code(index + 1) === T.bang && tokens.kind(index + 2) === Kind.Open) {
          const calls = this.index.callsAt(tokens, index + 2, context.scope);
          for (const call of calls) pending.push(...this.codeOf(call));
          index = calls.length > 0 ? tokens.next(index + 2) - 1 : index + 1;
        } else if (this.fails({ tokens, start: first, end: index + 1 }, context, answers)) {
          const isParameter = index > first && [item, range].some(around => listsAsParameter(around, code));
          if (!isParameter || this.isKnown(nameOf(code), context.scope)) return true;
        }
      }
    }
    return false;
  }

  /** What a call puts in its place, or for one that the walk has not expanded, what that would be made of. */
  private codeOf(call: Call): TokenRange[] {
    const { node, bindings, mayEmit } = call;
    const code = this.index.expansionsOf(call).flatMap(({ output }) => output?.all() ?? []);
    for (const { entity } of node.type === 'call' ? bindings : []) {
      const isStandard = entity.type === 'builtin' && builtinInput(nameText(entity.name)) !== 'text';
      const isSkipped = entity.type === 'macro' && mayEmit === 'items';
      if (node.type === 'call' && (isStandard || isSkipped)) code.push(node.tokens.inside(node.group));
      if (isSkipped) code.push(...rulesOf(entity).rules.map(rule => rule.transcriber));
    }
    return code;
  }

  private fails({ tokens, start, end }: TokenRange, context: WalkContext, all: Answers): boolean {
    const before = tokens.code(start - 1);
    const isLone = end === start + 1;
    // `<T as Trait>::name` and `$name::rest` start with what only the reader knows.
    if (before === T.dollar ? tokens.code(start) !== T.crate : before === T.pathSeparator && isLone) return false;
    const from = before === T.pathSeparator ? start - 1 : start;
    let answers = from < start ? nextAnswers(all, before) : all;
    for (let index = start; index < end; index += 2) answers = nextAnswers(answers, tokens.code(index));
    const isCalled = tokens.code(end) === T.openParenthesis;
    let failing = isCalled ? answers.failingCall : answers.failing;
    if (failing === undefined) {
      const isWorthAsking = !isLone || this.isKnown(tokens.name(start), context.scope);
      failing = isWorthAsking ? this.whereFailing(readPath(tokens, from, end), isCalled, context) : NEVER;
      answers[isCalled ? 'failingCall' : 'failing'] = failing;
    }
    if (failing === NEVER) return false;
    return mayOccur(this.crate, this.crate.bdd.and(failing, context.condition), context.condition);
  }

  /** Whether a bare name may be an item in some configuration. */
  private isKnown(name: Name, scope: Scope): boolean {
    const { crate } = this;
    if (crate.noStd !== NEVER && preludeItem(name, crate.target.edition)?.needsStd) return true;
    if (isPrimitiveType(name)) return false;
    return scope
      .upToModule()
      .some(
        each =>
          each.declared(name).length > 0 ||
          (each.globs.length > 0 &&
            TYPE_THEN_VALUE.some(namespace => crate.lookup.members.lookup(each, name, namespace).length > 0)),
      );
  }

  private whereFailing(path: Path, isCalled: boolean, context: WalkContext): Condition {
    const [first] = path.segments;
    const isLone = path.segments.length === 1;
    if (!isJudgedStart(this.crate, first) || (isLone && isPathKeyword(first.code))) return NEVER;
    const everywhere = context.scope.module.start?.context.condition ?? ALWAYS;
    const failingIn = (namespaces: readonly Namespace[]): Condition =>
      failureOf(useAt(context, path, namespaces), everywhere).failing;
    if (!isLone && this.isNotable(useAt(under(context, everywhere), path, TYPE_THEN_VALUE))) return ALWAYS;
    let failing = failingIn(isCalled ? VALUE : TYPE_THEN_VALUE);
    // `Fn(A)` is no call, and neither is a local variable that is named like a module.
    if (isCalled && failing === everywhere && isLone && failingIn(TYPE) === NEVER) failing = NEVER;
    return failing;
  }
}

function createAnswers(): Answers {
  return { next: undefined, failing: undefined, failingCall: undefined };
}

function nextAnswers(answers: Answers, code: TokenCode): Answers {
  let next = (answers.next ??= new Map<TokenCode, Answers>()).get(code);
  if (!next) answers.next.set(code, (next = createAnswers()));
  return next;
}

/** As `T` in `<T: Clone, U>`. */
function listsAsParameter({ tokens, start, end }: TokenRange, code: TokenCode): boolean {
  for (let index = start; index < end; index++) {
    if (tokens.code(index) !== code) continue;
    const before = tokens.code(index - 1);
    const isListed = (before === T.less || before === T.comma) && AFTER_PARAMETER.has(tokens.code(index + 1));
    if (isListed) return /^\p{Lu}/u.test(tokens.text(index));
  }
  return false;
}
