/**
 * Tells from the tokens alone which parts of an item are worth reading. Nearly all of a crate is not.
 *
 * Each word is taken for the name of an item, whatever it is, and each `cfg` is taken to end early. So a word that fails
 * here may well be a local variable or a field: only the reader can tell.
 */
import { memoize } from '../../base/memoize.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { whereCompiled } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import { preludeItem } from '../../resolve/externs/std-items.js';
import { rulesOf } from '../../resolve/macro-rules.js';
import type { Scope } from '../../resolve/scope.js';
import type { Call, MacroDefinition, SourceContext } from '../../resolve/types.js';
import type { WalkedItem } from '../../resolve/written.js';
import { readAttributes, type Attribute } from '../../syntax/attributes.js';
import { capturedNames } from '../../syntax/body/format-strings.js';
import { isPathSegment, T } from '../../syntax/codes.js';
import { Grammar } from '../../syntax/grammar/grammar.js';
import { nameText, type Name } from '../../syntax/names.js';
import { builtinInput, cfgSelectArms } from '../../syntax/std/builtin-macros.js';
import { Kind, KIND_MASK, nameOf, STRIDE, type TokenCode, type TokenRange, type Tokens } from '../../syntax/tokens.js';
import { mayHaveFault, mayOccur, occurrenceToday } from '../paths/occurrences.js';
import { DoubtfulWords } from './doubtful-words.js';
import { leastExtent, listsAsParameter, variablesAt } from './guesses.js';
import { isJudgedStart, SELF_TYPE, type PathAnswers } from './path-answers.js';
import { Before, SoundPaths } from './sound-paths.js';
import type { WalkIndex } from './walk-index.js';

const BEFORE_DECLARED_NAME = new Set([T.struct, T.enum, T.type, T.trait, T.mod]);

export interface Suspects {
  /** The last segments of the paths that may fail. */
  readonly names: Set<Name>;
  /** Those of the item's own tokens that are such a path, or call a macro that leads to one. */
  readonly indices: number[];
}

/** Tokens that are compiled as code, and the item's own token that they come from. */
interface Run extends TokenRange {
  readonly scope: Scope;
  readonly condition: Condition;
  readonly origin: number | undefined;
  /** A transcriber of the package's library, seen from another target. Its `$crate` is the library's to get right. */
  readonly isForeign: boolean;
}

export class Screen {
  private item!: TokenRange;
  private source!: SourceContext;
  private suspects: Suspects | undefined;
  private pending: Run[] = [];
  /** The words that a `cfg` may bind as variables, and where. */
  private readonly gated = new Map<Name, Condition>();
  /** By word, whether the item has a generic parameter of that name. */
  private readonly parameters = new Map<TokenCode, boolean>();
  private readonly sound: SoundPaths;
  private readonly doubtful: DoubtfulWords;
  /** The condition under which each macro's transcribers have been found sound in a scope. */
  private readonly soundMacros = new Map<Scope, Map<MacroDefinition, Condition>>();

  constructor(
    private readonly crate: Crate,
    private readonly index: WalkIndex,
    private readonly answers: PathAnswers,
  ) {
    this.sound = SoundPaths.of(crate);
    this.doubtful = new DoubtfulWords(crate);
  }

  /** `undefined` for an item that has none. */
  suspectsIn({ node, context: { scope, condition, source } }: WalkedItem): Suspects | undefined {
    this.item = node;
    this.source = source;
    this.suspects = undefined;
    if (this.gated.size > 0) this.gated.clear();
    if (this.parameters.size > 0) this.parameters.clear();
    this.pending = [runOf({ tokens: node.tokens, start: node.shape.head, end: node.end }, scope, condition, undefined)];
    for (const run of this.pending) this.scan(run);
    return this.suspects;
  }

  private scan(run: Run): void {
    const { tokens, end, scope, condition } = run;
    const blocks = this.index.declaringBlocksIn(tokens);
    // An item in a block is screened by itself.
    const nested = scope.kind === 'block' ? this.index.nestedItemsIn(tokens) : undefined;
    const key = this.sound.keyOf(scope, condition);
    const doubtful = this.doubtful.in(scope);
    let index = run.start;
    while ((index = this.skipSound(tokens.data, index, end, key, doubtful, blocks, nested)) < end) {
      const code = tokens.code(index);
      const afterItem = nested?.get(index);
      if (afterItem !== undefined) index = afterItem;
      else if (code === T.pound) index = this.attributed(run, index);
      else if (code !== T.openBrace) index = this.word(run, index);
      else {
        const inner = this.index.blockAt(tokens, index, scope) ?? scope;
        this.scan(runOf(tokens.inside(index), inner, condition, run.origin, run.isForeign));
        index = tokens.next(index);
      }
    }
  }

  /**
   * The index of the next word that is not known to be sound, attribute, declaring block or nested item. Every token passes
   * through here, so it touches nothing whose shape varies: V8 would throw its optimised code away.
   */
  private skipSound(
    data: Int32Array,
    start: number,
    end: number,
    key: number,
    doubtful: ReadonlySet<Name> | undefined,
    blocks: ReadonlyMap<number, unknown> | undefined,
    nested: ReadonlyMap<number, unknown> | undefined,
  ): number {
    const { gated, sound } = this;
    const { bang, colon, dot, fn, less, openBrace, openBracket, openParenthesis, pathSeparator, pound, use, where } = T;
    const { neverFail } = this.doubtful;
    const { length } = data;
    for (let index = start; index < end; index++) {
      const at = index * STRIDE;
      const code = data[at];
      if (nested?.has(index)) return index;
      if ((code & KIND_MASK) > (Kind.DollarCrate as number)) {
        if (
          code === pound
            ? at + STRIDE < length && data[at + STRIDE] === openBracket
            : code === openBrace && blocks?.has(index)
        )
          return index;
        continue;
      }
      const before = at > 0 ? data[at - STRIDE] : 0;
      let after = at + STRIDE < length ? data[at + STRIDE] : 0;
      // A method, a field, or a name that is being declared.
      if (before === dot || before === fn || (after === colon && before !== where)) continue;
      if (after !== pathSeparator && after !== bang) {
        if (code === use || (gated.size > 0 && gated.has(code >>> 4))) return index;
        if (doubtful ? !doubtful.has(code >>> 4) : neverFail.has(code)) continue;
      }
      let prefix = before === pathSeparator ? sound.find(key, before, Before.Segment) : key;
      let last = at;
      while (after === pathSeparator && last + 3 * STRIDE < length && data[last + 2 * STRIDE] !== less) {
        prefix = prefix && sound.find(prefix, data[last], Before.Segment);
        last += 2 * STRIDE;
        after = data[last + STRIDE];
      }
      const role = after === openParenthesis ? Before.Arguments : Before.Anything;
      if (prefix === 0 || after === bang || sound.find(prefix, data[last], role) === 0) return index;
      index = last / STRIDE;
    }
    return end;
  }

  /** Returns the index after the word, or after what it starts. */
  private word(run: Run, index: number): number {
    const { tokens, end } = run;
    const code = tokens.code(index);
    if (code === T.use) return tokens.code(index + 1) === T.less ? index + 1 : tokens.find(T.semicolon, index, end) + 1;
    if (code === T.macro_rules) return Math.max(index + 1, tokens.next(Math.min(index + 3, end - 1)));
    if (isPathSegment(code)) return this.path(run, index);
    this.sound.add(this.sound.keyOf(run.scope, run.condition), code, roleAt(tokens, index + 1));
    return index + 1;
  }

  /** Returns the index after the path, or after the call that it starts. */
  private path(run: Run, start: number): number {
    const { tokens } = run;
    let end = start + 1;
    let after = tokens.code(end);
    while (after === T.pathSeparator && isPathSegment(tokens.code(end + 1))) after = tokens.code((end += 2));
    if (after === T.bang && tokens.kind(end + 1) === Kind.Open) {
      const calls = this.index.callsAt(tokens, end + 1, this.source);
      for (const call of calls) this.call(call, run, run.origin ?? start);
      return calls.length > 0 ? tokens.next(end + 1) : end;
    }
    const isLone = end === start + 1;
    const before = tokens.code(start - 1);
    if (isLone && BEFORE_DECLARED_NAME.has(before)) return end;
    // `<T as Trait>::name` and `$name::rest` start with what only the reader knows.
    if (before === T.dollar ? tokens.code(start) !== T.crate || run.isForeign : before === T.pathSeparator && isLone)
      return end;
    const first = tokens.code(start);
    if (!isLone && (this.parameters.get(first) || (first !== SELF_TYPE && !isJudgedStart(this.crate, first))))
      return end;
    const key = this.keyOfPrefix(run, start, end);
    const last = tokens.code(end - 1);
    const role = roleAt(tokens, end);
    if (!isLone && this.sound.find(key, last, role) !== 0) return end;
    if (isLone ? this.isSuspectWord(run, start) : this.isSuspectPath(run, start, end))
      this.suspect(nameOf(last), run.origin ?? start);
    else if (!(isLone ? this.gated.has(nameOf(last)) : this.parameters.get(first))) this.sound.add(key, last, role);
    return end;
  }

  /** For all but the last segment. */
  private keyOfPrefix({ tokens, scope, condition }: Run, start: number, end: number): number {
    const { answers, crate, sound } = this;
    let key = sound.keyOf(scope, condition);
    if (tokens.code(start - 1) === T.pathSeparator)
      key = sound.find(key, T.pathSeparator, Before.Segment) || sound.add(key, T.pathSeparator, Before.Segment);
    for (let index = start; index + 1 < end; index += 2) {
      const word = tokens.code(index);
      const known = sound.find(key, word, Before.Segment);
      const foreign = known === 0 && index === start && answers.foreignModuleAt(tokens, start, scope, condition);
      key =
        known ||
        sound.add(key, word, Before.Segment, foreign ? sound.keyOfForeign(crate, foreign, condition) : undefined);
    }
    return key;
  }

  private isSuspectWord({ tokens, scope, condition }: Run, index: number): boolean {
    const { answers } = this;
    const name = tokens.name(index);
    const isCalled = tokens.code(index + 1) === T.openParenthesis;
    const failing = answers.whereWordMayFail(tokens.code(index), isCalled, scope, condition);
    if (!this.mayFail(name, failing, condition)) return false;
    // A glob may bring `Vec` from unseen code, and that is sooner asked than the item is read.
    const isStandard = failing !== NEVER && preludeItem(name, this.crate.target.edition) !== undefined;
    return (
      !isStandard ||
      this.mayFail(name, answers.whereUnexcused(answers.pathAt(tokens, index, index + 1, scope)), condition)
    );
  }

  private isSuspectPath(run: Run, start: number, end: number): boolean {
    const { answers, crate } = this;
    const { tokens, scope, condition } = run;
    const first = tokens.code(start);
    if (first === SELF_TYPE) return end === start + 3 && this.index.isGatedVariant(tokens.name(end - 1));
    const isRelative = tokens.code(start - 1) !== T.pathSeparator;
    const ofType = isRelative ? answers.whereTypeMayFail(tokens, start, scope, condition) : undefined;
    if (ofType === NEVER) return false;
    if (isRelative && ofType === undefined && answers.mayBeParameter(first, scope) && this.isParameter(run, start))
      return false;
    const path = answers.pathAt(tokens, start, end, scope);
    const failing = ofType ?? answers.wherePathMayFail(path, condition);
    if (!mayOccur(crate, failing, condition)) return false;
    if (failing !== condition && !this.failsInSomeBuild(failing, condition)) return false;
    const unexcused = crate.bdd.and(answers.whereUnexcused(path), condition);
    return mayOccur(crate, unexcused, condition) && this.failsInSomeBuild(unexcused, condition);
  }

  /** A test names `syn::Item` hundreds of times, and a dev-dependency is what switches its feature on. */
  private failsInSomeBuild(failing: Condition, condition: Condition): boolean {
    return occurrenceToday(this.crate, failing, condition) !== undefined;
  }

  private mayFail(variable: Name, failing: Condition, condition: Condition): boolean {
    const { bdd } = this.crate;
    const bound = this.gated.get(variable);
    return mayOccur(
      this.crate,
      bound === undefined ? bdd.and(failing, condition) : bdd.without(condition, bound),
      condition,
    );
  }

  /** As `T::Item` does. */
  private isParameter(run: Run, start: number): boolean {
    const code = run.tokens.code(start);
    const isListed = (): boolean => listsAsParameter(this.item, code);
    if (!memoize(this.parameters, code, isListed) && run.origin !== undefined && listsAsParameter(run, code))
      this.parameters.set(code, true);
    return this.parameters.get(code) === true;
  }

  /** Queues what the call puts in its place; for one that the walk has not expanded, what that would be made of. */
  private call(call: Call, { scope, condition: outer }: Run, origin: number): void {
    const { node, bindings, mayEmit } = call;
    if (node.type !== 'call') return;
    const { bdd } = this.crate;
    const input = node.tokens.inside(node.group);
    const add = (code: TokenRange, condition: Condition): unknown =>
      condition !== NEVER && this.pending.push(runOf(code, scope, condition, origin));
    for (const { output, definition, spent } of this.index.expansionsOf(call)) {
      if (spent.isStopped) continue;
      const meant = bindings.length === 1 ? bindings : bindings.filter(({ entity }) => entity === definition);
      if (output) add(output.all(), bdd.and(outer, bdd.any(meant.map(({ condition }) => condition))));
    }
    for (const { entity, condition: meant } of bindings) {
      const condition = bdd.and(outer, meant);
      const kind = entity.type === 'builtin' ? builtinInput(nameText(entity.name)) : undefined;
      if (kind === 'cfg_select') for (const { body } of cfgSelectArms(input)) add(body, condition);
      else if (kind === 'code') {
        add(input, condition);
        this.captures(input, scope, condition, origin);
      } else if (entity.type === 'macro' && mayEmit === 'items') {
        add(input, condition);
        this.captures(input, scope, condition, origin);
        // What a dependency's macro names for itself is that crate's to get right.
        if (entity.crate.owner === this.crate.owner) this.transcribers(entity, scope, condition, origin);
      }
    }
  }

  /** `Token![,]` has a hundred rules, and a module has hundreds of its calls. */
  private transcribers(macro: MacroDefinition, scope: Scope, condition: Condition, origin: number): void {
    const known = memoize(this.soundMacros, scope, () => new Map<MacroDefinition, Condition>());
    if (condition === NEVER || (known.get(macro) === condition && this.gated.size === 0)) return;
    const count = this.suspects?.indices.length;
    for (const { transcriber } of rulesOf(macro).rules)
      this.scan(runOf(transcriber, scope, condition, origin, macro.crate !== this.crate));
    if (count === this.suspects?.indices.length) known.set(macro, condition);
  }

  /** `"{LIMIT}"` */
  private captures({ tokens, start, end }: TokenRange, scope: Scope, condition: Condition, origin: number): void {
    if (this.gated.size === 0 && this.doubtful.in(scope)?.size === 0) return;
    for (let index = start; index < end; index = tokens.next(index)) {
      for (const ident of tokens.kind(index) === Kind.Literal
        ? capturedNames(tokens, index, this.gated.size > 0)
        : []) {
        const failing = this.answers.whereWordMayFail(ident.code, true, scope, condition);
        if (this.mayFail(nameOf(ident.code), failing, condition)) this.suspect(nameOf(ident.code), origin);
      }
    }
  }

  /** Scans what a `cfg` covers under its condition. Returns the index after that, or after other attributes. */
  private attributed(run: Run, pound: number): number {
    const { tokens } = run;
    if (tokens.code(pound + 2) !== T.cfg) return tokens.next(pound + 1);
    const attributes: Attribute[] = [];
    const start = readAttributes(tokens, pound, false, attributes);
    // In a transcriber the predicate may be a metavariable.
    if (tokens.contains(T.dollar, pound, start)) return start;
    const condition = whereCompiled(this.crate, attributes, run.condition);
    const grammar = new Grammar(tokens, run.end);
    const item = grammar.itemShape(grammar.visibility(start));
    const end = item?.end ?? leastExtent(grammar, start);
    for (const name of item ? [] : variablesAt(tokens, start, end))
      this.gated.set(name, this.crate.bdd.or(this.gated.get(name) ?? NEVER, condition));
    if (mayHaveFault(this.crate, condition))
      this.scan(runOf({ tokens, start, end }, run.scope, condition, run.origin, run.isForeign));
    return end;
  }

  private suspect(name: Name, index: number): void {
    this.suspects ??= { names: new Set(), indices: [] };
    this.suspects.names.add(name);
    this.suspects.indices.push(index);
  }
}

/** Written out, not spread, so that all runs share one shape. */
function runOf(
  { tokens, start, end }: TokenRange,
  scope: Scope,
  condition: Condition,
  origin: number | undefined,
  isForeign = false,
): Run {
  return { tokens, start, end, scope, condition, origin, isForeign };
}

/** Of the segment that ends before the index. */
function roleAt(tokens: Tokens, index: number): Before {
  return tokens.code(index) === T.openParenthesis ? Before.Arguments : Before.Anything;
}
