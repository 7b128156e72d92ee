/**
 * Reads an item, and the expansions of the calls in it, for the paths that it uses.
 *
 * Invariant: a path is passed on only where the reader is sure of its role and of its `cfg`. Local variables are taken
 * generously, since a needless one can only hide a fault.
 */
import { LIMITS } from '../../base/limits.js';
import { memoize } from '../../base/memoize.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { matchRules } from '../../expand/matcher.js';
import { transcribe } from '../../expand/transcriber.js';
import { derive } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import { noteTooDeep } from '../../resolve/faults/limit-notes.js';
import { fromCrateRoot } from '../../resolve/lookup/lookup.js';
import { mergeByEntity } from '../../resolve/lookup/segments.js';
import { rulesOf } from '../../resolve/macro-rules.js';
import { findingSpan } from '../../resolve/spans.js';
import type { Call, Entity, Expansion, MacroDefinition, WalkContext } from '../../resolve/types.js';
import type { WalkedItem } from '../../resolve/written.js';
import type { Attribute } from '../../syntax/attributes.js';
import type { Listener } from '../../syntax/body/cursor.js';
import { Reader } from '../../syntax/body/reader.js';
import { Rib } from '../../syntax/body/rib.js';
import {
  namespacesAt,
  type NestedCall,
  type PathUse,
  type Surroundings,
  type Syntax,
} from '../../syntax/body/types.js';
import { T } from '../../syntax/codes.js';
import type { ItemShape } from '../../syntax/grammar/grammar.js';
import { nameText } from '../../syntax/names.js';
import { Namespace, VALUE } from '../../syntax/namespaces.js';
import type { ItemNode } from '../../syntax/outline.js';
import { identAt, isBare, lastIdent, type Ident } from '../../syntax/paths.js';
import { cfgSelectArms } from '../../syntax/std/builtin-macros.js';
import { nameOf, type TokenRange } from '../../syntax/tokens.js';
import type { NameUse } from '../types.js';
import { declarationsOf, withoutSelf } from './first-segments.js';
import { isJudgedStart } from './path-answers.js';
import type { Suspects } from './screen.js';
import type { WalkIndex } from './walk-index.js';

const OVER_BUDGET = `checking the names in the crate's calls takes more than the limit of ${LIMITS.tokensForNames} tokens`;

/** Where a run of tokens stands. The walk has not seen the expansion of a call that it skipped, nor the items in it. */
interface Place {
  readonly context: WalkContext;
  readonly isWalked: boolean;
  /** The screen knows a call's input only by the call. */
  readonly isInWanted?: boolean;
}

export class BodyUses implements Listener<Place> {
  place!: Place;
  private item!: ItemNode;
  private suspects: Suspects | undefined;
  private readCalls = new Set<Call>();
  private paths: PathUse<Place>[] = [];
  private calls: NestedCall<Place>[] = [];
  /** The predicate that first gave each condition in the item. */
  private readonly gates = new Map<Condition, TokenRange>();
  private tokensLeft: number = LIMITS.tokensForNames;

  constructor(
    private readonly crate: Crate,
    readonly index: WalkIndex,
  ) {}

  /** With suspects, only what may be one of them. The items inside it are left out: the walk has recorded them too. */
  in({ node, context }: WalkedItem, suspects: Suspects | undefined): NameUse[] {
    this.paths = [];
    this.readCalls = new Set();
    this.calls = [];
    this.gates.clear();
    this.item = node;
    this.suspects = suspects;
    const at = {
      rib: new Rib<Place>('block', undefined),
      condition: context.condition,
      isGated: false,
      isTentative: false,
    };
    const range = { tokens: node.tokens, start: node.visibility.start, end: node.end };
    this.readerOf(range, at, { context, isWalked: true }).outermost(node.shape);
    // A queue, since expansions may nest deeper than the stack allows.
    for (const call of this.calls) this.follow(call);
    return this.paths.flatMap(use => this.nameUse({ ...use, path: withoutSelf(use.path, node) }) ?? []);
  }

  /** Of an expansion, everything is. */
  isWanted({ tokens, start, end }: TokenRange): boolean {
    const { item, suspects } = this;
    return !suspects || tokens !== item.tokens || suspects.indices.some(index => start <= index && index < end);
  }

  authorOf(): Place {
    return this.place;
  }

  editionOf(ident: Ident): number {
    return this.crate.editionOf(ident);
  }

  onPath(use: PathUse<Place>): void {
    const { role, at, isImport } = use;
    // A lone name in a pattern is a binding when its constant is compiled out.
    const isJudged = role === 'type' || role === 'value' || role === 'operand' || role === 'any';
    const isSuspect = this.suspects?.names.has(nameOf(lastIdent(use.path).code)) ?? true;
    if (isJudged && isSuspect && !isImport && !at.isTentative && at.condition !== NEVER) this.paths.push(use);
  }

  onCall(call: NestedCall<Place>): void {
    if (call.use.at.condition !== NEVER) this.calls.push(call);
  }

  onPredicate(predicate: TokenRange, within: Condition): Condition {
    const condition = this.crate.bdd.and(within, this.crate.evaluate(predicate));
    if (condition !== within && !this.gates.has(condition)) this.gates.set(condition, predicate);
    return condition;
  }

  onTooDeep(token: Ident): void {
    noteTooDeep(this.crate, () => findingSpan(token, this.place.context));
  }

  onRib(): void {}
  onItem(): void {}
  onMacroRules(): void {}
  pin(): void {}

  private readerOf(range: TokenRange, at: Surroundings<Place>, place: Place): BodyReader {
    this.place = place;
    return new BodyReader(range, at, this);
  }

  private follow(call: NestedCall<Place>): void {
    const { bdd } = this.crate;
    const { use, input } = call;
    const { context } = use.author;
    const walked = use.author.isWalked ? this.index.callsAt(input.tokens, input.start - 1, context.source) : [];
    const bindings = walked.length > 0 ? walked.flatMap(each => each.bindings) : this.resolveCall(use);
    // The calls in a wanted call's input are part of it.
    const isWanted =
      use.author.isInWanted || this.isWanted({ ...input, start: input.start - 2 * use.path.segments.length - 1 });
    if (!isWanted && bindings.length > 0 && bindings.every(({ entity }) => entity.type === 'builtin')) return;
    let unread = use.at.condition;
    for (const { entity, condition: meant } of isWanted ? mergeByEntity(bdd, bindings) : []) {
      const at = { ...use.at, condition: bdd.and(use.at.condition, meant) };
      if (at.condition !== NEVER && this.readCall(call, entity, walked, at)) unread = bdd.without(unread, meant);
    }
    if (unread === NEVER) for (const each of walked) this.readCalls.add(each);
    if (unread === NEVER || call.syntax !== 'statements') return;
    // `pin_mut!(future);` may declare any name of its input.
    for (let index = input.start; index < input.end; index++) {
      if (!input.tokens.isIdentifier(index) || input.tokens.code(index + 1) === T.pathSeparator) continue;
      const local = { ident: identAt(input.tokens, index), condition: unread };
      use.at.rib.block.declare(input.tokens.name(index), { namespaces: VALUE, local, isGuess: true });
    }
  }

  private resolveCall({ path: written, author, at }: PathUse<Place>): Call['bindings'] {
    const from = this.crate.transcriberOf(lastIdent(written));
    const path = from?.hasLocalInnerMacros && isBare(written) ? fromCrateRoot(from.crate, written.segments) : written;
    const site = author.context.expansion?.call ?? { context: author.context, sequence: 0 };
    return this.crate.lookup.resolve({ site, path, namespace: Namespace.Macro, condition: at.condition, kind: 'bang' })
      .bindings;
  }

  /** Returns whether it could. */
  private readCall(call: NestedCall<Place>, macro: Entity, walked: readonly Call[], at: Surroundings<Place>): boolean {
    const { use, input, syntax } = call;
    if (macro.type === 'builtin') {
      const name = nameText(macro.name);
      if (name === 'cfg_select') this.select(call, at);
      else this.readerOf(input, at, { ...use.author, isInWanted: true }).standardInput(name, syntax);
      return name !== 'include';
    }
    if (macro.type !== 'macro' || (macro.form !== 'rules' && macro.form !== 'item')) return false;
    const made = walked.flatMap(each => this.index.expansionsOf(each)).find(({ definition }) => definition === macro);
    const wasSkipped = !use.author.isWalked || walked.some(each => each.mayEmit === 'items');
    const expansion = made ?? (wasSkipped ? this.expand(call, macro, walked.at(0)) : undefined);
    if (!expansion?.output) return false;
    const isSure = macro.context.tentative === NEVER || macro.scopedBy !== undefined;
    const place = { context: derive(use.author.context, { expansion }), isWalked: made !== undefined };
    this.readExpansion(expansion.output.all(), syntax, isSure ? at : { ...at, isTentative: true }, place);
    return true;
  }

  private select({ use, input, syntax }: NestedCall<Place>, at: Surroundings<Place>): void {
    let rest = at.condition;
    for (const { predicate, body } of cfgSelectArms(input)) {
      const condition = predicate ? this.onPredicate(predicate, rest) : rest;
      rest = this.crate.bdd.without(rest, condition);
      this.readExpansion(body, syntax, { ...at, condition }, { ...use.author, isInWanted: true });
    }
  }

  private readExpansion(code: TokenRange, syntax: Syntax, at: Surroundings<Place>, place: Place): void {
    const last = this.readerOf(code, at, place).expansion(syntax);
    // What it binds is in scope after the call.
    for (let rib: Rib<Place> | undefined = last; rib && rib !== at.rib; rib = rib.parent)
      for (const [name, declarations] of rib.names)
        for (const declared of declarations) at.rib.block.declare(name, declared);
  }

  private expand(
    { use, input }: NestedCall<Place>,
    macro: MacroDefinition,
    call: Call | undefined,
  ): Expansion | undefined {
    const { context } = use.author;
    if (this.tokensLeft <= 0)
      memoize(this.crate.placesPastLimit, OVER_BUDGET, () => findingSpan(lastIdent(use.path), context));
    if (this.tokensLeft <= 0 || (context.expansion?.depth ?? 0) > LIMITS.expansionDepth) return undefined;
    const meter = { steps: 0 };
    const match = matchRules(rulesOf(macro).rules, input, macro.edition, meter);
    const expansion = this.crate.addExpansion(context, call ?? context.expansion?.call, macro);
    const output = match && transcribe(match, expansion.mark, macro.crate.number);
    this.tokensLeft -=
      meter.steps + (typeof output === 'object' ? output.length : output ? LIMITS.tokensPerExpansion : 0);
    return typeof output === 'object' ? { ...expansion, output } : undefined;
  }

  private nameUse(use: PathUse<Place>): NameUse | undefined {
    const { path, at, author } = use;
    const [first] = path.segments;
    if (!isJudgedStart(this.crate, first.code)) return undefined;
    const declared = path.root ? [] : declarationsOf(first, namespacesAt(use, 0), at.rib);
    if (!declared?.every(({ local }) => local)) return undefined;
    const guessed = declared.flatMap(({ local, isGuess }) => (local && isGuess ? local.condition : []));
    const tentative = this.crate.bdd.any([author.context.tentative, ...guessed]);
    return {
      context: derive(author.context, { condition: at.condition, tentative }),
      sequence: 0,
      path,
      namespaces: namespacesAt(use, path.segments.length - 1).filter(each => each !== Namespace.Macro),
      item: undefined,
      readCalls: this.readCalls,
      locals: declared.flatMap(({ local, isGuess }) =>
        local && !isGuess ? { condition: local.condition, gate: this.gates.get(local.condition) } : [],
      ),
    };
  }
}

class BodyReader extends Reader<Place> {
  protected override readonly readsCapturedLocals = true;

  constructor(
    range: TokenRange,
    at: Surroundings<Place>,
    private readonly uses: BodyUses,
  ) {
    super(range, at, uses);
  }

  outermost(shape: ItemShape): void {
    this.attempt(() => super.item(shape, [], true), true, true);
  }

  protected override item(shape: ItemShape, attributes: readonly Attribute[], isMember: boolean): void {
    const isWanted = isMember ? this.isWantedUpTo(shape.end) : !this.uses.place.isWalked;
    if (isWanted) super.item(shape, attributes, isMember);
    else this.index = shape.end;
  }

  protected override body(kind: 'block' | 'module', areMembers: boolean): void {
    const { uses } = this;
    const { place } = uses;
    if (!this.isWantedUpTo(this.tokens.next(this.index))) return this.advance();
    const scope = uses.index.blockAt(this.tokens, this.index, place.context.scope);
    if (scope) uses.place = { ...place, context: derive(place.context, { scope }) };
    super.body(kind, areMembers);
    uses.place = place;
  }

  protected override skim(isStatement: boolean): void {
    this.at = { ...this.at, isTentative: true };
    super.skim(isStatement);
  }

  private isWantedUpTo(end: number): boolean {
    const { tokens, index: start, uses } = this;
    return uses.place.isInWanted === true || uses.isWanted({ tokens, start, end });
  }
}
