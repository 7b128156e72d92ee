/**
 * Expands one rule as a caller would, and reads the result.
 *
 * Invariant: an expanded rule records only what its own transcriber wrote. In `() => { $crate::wrap!(Helper, size) }`,
 * `wrap!` is expanded just to learn whether `Helper` and `size` become paths, or field names, or text. What `wrap!` writes
 * itself is left to its own rules.
 */
import { LIMITS } from '../../base/limits.js';
import { memoize } from '../../base/memoize.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { matchRules, type Capture, type Match } from '../../expand/matcher.js';
import { compileRules, type MacroRule } from '../../expand/rules.js';
import { transcribe } from '../../expand/transcriber.js';
import type { Crate } from '../../resolve/crate.js';
import { noteTooDeep } from '../../resolve/faults/limit-notes.js';
import { rulesOf } from '../../resolve/macro-rules.js';
import type { MacroDefinition } from '../../resolve/types.js';
import type { Listener } from '../../syntax/body/cursor.js';
import { capturedNames } from '../../syntax/body/format-strings.js';
import { hasPlaceholder, isPlaceholder, TREES } from '../../syntax/body/placeholders.js';
import { Reader } from '../../syntax/body/reader.js';
import { Rib } from '../../syntax/body/rib.js';
import type { Emitted } from '../../syntax/body/types.js';
import { T } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import { MACRO, TYPE_OR_VALUE } from '../../syntax/namespaces.js';
import { isBare, lastIdent, type Ident } from '../../syntax/paths.js';
import { Kind, nameOf, spell, type Mark, type Position, type TokenRange } from '../../syntax/tokens.js';
import { featureTestsIn } from '../feature-tests.js';
import { calleesOf } from '../paths/path-starts.js';
import type { ExpandedRule, NestedCall, PathUse, Surroundings } from '../types.js';
import { isHarmless } from './harmless-calls.js';
import { mayMatch, placeholderMatch, withoutRuns } from './placeholder-matching.js';

const TEST = spell(Kind.Identifier, 'test');
const OVER_BUDGET = `the crate's exported macros expand to more than the limit of ${LIMITS.tokensForHygiene} tokens`;

/** What the expanded rules of one crate share. */
export interface ExpansionBudget {
  /** What is left of the tokens that they may expand to. */
  tokens: number;
  /** The strict rules also need to know of standard names, and of the items that another macro is told to declare. */
  readonly followsEveryName: boolean;
}

/** `crate` is the linted one; the definition may be a dependency's. */
export function expandRule(
  crate: Crate,
  definition: MacroDefinition,
  rule: MacroRule,
  condition: Condition,
  budget: ExpansionBudget,
): ExpandedRule {
  return new RuleExpander(crate, definition, rule, budget).run(condition);
}

class RuleExpander implements Listener<MacroDefinition> {
  private readonly expanded: ExpandedRule;
  /** By mark. A placeholder has mark 0. */
  private readonly authors: MacroDefinition[];
  private readonly ownMarks = new Set<Mark>();
  /** The rules of each macro that the expansion defines, by the scope of its transcribers. */
  private readonly localRules = new Map<Rib<MacroDefinition>, readonly MacroRule[]>();
  private readonly queue: NestedCall[] = [];
  /** Calls such as `inner!($($rest)*)`, where the caller's tokens pick the rule. Their input is skimmed at the end. */
  private readonly doubtful: { call: NestedCall; isTentative: boolean }[] = [];
  /** Tokens that skimming can skip: paths already found, and the input of `stringify!`. */
  private readonly settled = new Set<Position>();
  private skipsSettled = false;
  private expansions = 0;

  constructor(
    private readonly crate: Crate,
    definition: MacroDefinition,
    rule: MacroRule,
    private readonly budget: ExpansionBudget,
  ) {
    const top = new Rib<MacroDefinition>('block', undefined);
    this.authors = [definition];
    this.expanded = {
      definition,
      rule,
      top,
      ribs: [top],
      paths: [],
      calls: [],
      emitted: [],
      featureTests: [],
      pinned: new Set(),
    };
  }

  run(condition: Condition): ExpandedRule {
    const { expanded, queue, doubtful } = this;
    this.readRule(expanded.rule, { rib: expanded.top, condition, isGated: false, isTentative: false });
    for (let next = 0; next < queue.length || doubtful.length > 0;) {
      if (next < queue.length) this.follow(queue[next++]);
      else {
        for (const { path } of expanded.paths) for (const { position } of path.segments) this.settled.add(position);
        for (const { call, isTentative } of doubtful.splice(0)) this.skimInput(call, isTentative);
      }
    }
    return expanded;
  }

  authorOf({ mark }: Ident): MacroDefinition {
    return this.authors[mark];
  }

  editionOf(ident: Ident): number {
    return this.authorOf(ident).edition;
  }

  onTooDeep(): void {
    noteTooDeep(this.crate, () => this.crate.spanOf(this.expanded.definition.ident));
  }

  onRib(rib: Rib<MacroDefinition>): void {
    this.expanded.ribs.push(rib);
  }

  onPath(use: PathUse): void {
    if (!use.path.segments.some(ident => this.isOwn(ident)) || this.isSkipped(use)) return;
    this.expanded.paths.push(use);
  }

  onCall(call: NestedCall): void {
    if (this.isSkipped(call.use)) return;
    this.expanded.calls.push(call);
    if (call.syntax === 'statements' || call.syntax === 'unknown') call.use.at.rib.block.calls.push(call);
    if (this.holdsOwnName(call.input)) this.queue.push(call);
    this.localMacro(call)?.rib.callers.push(call.use.at.rib);
  }

  onItem(item: Omit<Emitted, 'isInPlace'>, at: Surroundings): void {
    if (at.rib.block === this.expanded.top && this.isOwn(item.ident) && !at.isTentative)
      this.expanded.emitted.push({ ...item, isInPlace: this.expansions === 0 });
  }

  onMacroRules({ tokens, start }: TokenRange, at: Surroundings): void {
    const compiled = compileRules(tokens, start, start + 1, false);
    const rules = compiled.fault ? [] : compiled.rules;
    const rib = new Rib('block', at.rib);
    at.rib.block.declare(tokens.name(start), { namespaces: MACRO, macroScope: rib });
    this.localRules.set(rib, rules);
    // In `define!(name { helper() })` it is `define!` that writes `macro_rules!`. Transcribing that would give `helper`
    // a new mark, and hide that this rule wrote it.
    if (compiled.fault || !this.ownMarks.has(tokens.mark(start + 1)))
      new Reader(tokens.inside(start + 1), { ...at, rib, isTentative: true }, this).unknownInput();
    else for (const rule of rules) if (this.spend()) this.readRule(rule, { ...at, rib: new Rib('block', rib) });
  }

  onPredicate(predicate: TokenRange, within: Condition): Condition | undefined {
    const { tokens, start, end } = predicate;
    for (const test of featureTestsIn(predicate)) {
      const isNew = !this.skipsSettled || !this.settled.has(tokens.position(test.start));
      if (isNew && this.ownMarks.has(tokens.mark(test.start))) this.expanded.featureTests.push(test);
    }
    if (hasPlaceholder(predicate) || tokens.contains(TEST, start, end)) return undefined;
    const holds = this.crate.bdd.and(within, this.crate.evaluate(predicate));
    // `#[cfg(not(feature = "x"))]` in a macro that is exported only with `x` is not dead code: it tests the caller's `x`.
    return holds === NEVER ? undefined : holds;
  }

  pin({ position }: Ident): void {
    this.expanded.pinned.add(position);
  }

  private readRule(rule: MacroRule, at: Surroundings): void {
    const { definition } = this.expanded;
    const mark = this.authors.push(definition) - 1;
    this.ownMarks.add(mark);
    const output = transcribe(placeholderMatch(rule), mark, definition.crate.number);
    if (typeof output === 'string') return;
    new Reader(output.all(), at, this).expansion(definition.form === 'function' ? 'expression' : 'unknown');
  }

  private follow(call: NestedCall): void {
    const { use, input, syntax } = call;
    const local = this.localMacro(call);
    if (local) return this.expand(call, use.author, local.rules, use.at);
    const callees = calleesOf(this.crate, use);
    if (
      !this.budget.followsEveryName &&
      use.author === this.expanded.definition &&
      isHarmless(this.crate, call, callees, this.ownMarks)
    ) {
      this.doubtful.push({ call, isTentative: true });
      return;
    }

    if (callees.length === 0 && use.author.crate === this.crate && isCallback(use))
      this.doubtful.push({ call, isTentative: true });
    for (const { macro, condition } of callees) {
      const at = { ...use.at, condition };
      if (macro.type === 'macro' && macro.form === 'rules') this.expand(call, macro, rulesOf(macro).rules, at);
      else if (macro.type === 'builtin' && nameText(macro.name) !== 'stringify')
        new Reader(input, at, this).standardInput(nameText(macro.name), syntax);
      else if (macro.type === 'builtin') this.settle(input);
    }
  }

  private expand(call: NestedCall, author: MacroDefinition, rules: readonly MacroRule[], at: Surroundings): void {
    const { input, use } = call;
    if (this.budget.tokens <= 0)
      memoize(this.crate.placesPastLimit, OVER_BUDGET, () => this.crate.spanOf(lastIdent(use.path)));
    const match = this.spend() ? matchRules(rules, input, author.edition) : undefined;
    const isRead = match !== undefined && this.readMatch(call, author, match, at);
    if (isRead && !(hasPlaceholder(input) && rules.some(rule => rule !== match.rule && mayMatch(rule, input)))) return;
    if (this.expansions >= LIMITS.expansionsPerRule) return;
    this.doubtful.push({ call, isTentative: false });
    if (!input.tokens.contains(TREES, input.start, input.end) || !this.spend()) return;
    const shortest = matchRules(rules, withoutRuns(input), author.edition);
    if (shortest && shortest.rule !== match?.rule) this.readMatch(call, author, shortest, at);
  }

  private readMatch({ syntax }: NestedCall, author: MacroDefinition, match: Match, at: Surroundings): boolean {
    const output = transcribe(match, this.authors.push(author) - 1, author.crate.number);
    if (typeof output === 'string') return false;
    this.budget.tokens -= output.length;
    if (output.length > LIMITS.tokensPerRuleExpansion) this.expansions = Infinity;
    for (const [variable, { specifier }] of match.rule.metavariables.entries())
      if (specifier === 'ident' || specifier === 'tt') this.pinSingles(match, match.captures[variable]);
    const last = new Reader(output.all(), at, this).expansion(syntax);
    // After `bind!(total);` expands to `let total = 0;`, `total` is in scope.
    for (let rib: Rib<MacroDefinition> | undefined = last; rib && rib !== at.rib; rib = rib.parent)
      for (const [name, [declared]] of rib.names) at.rib.declare(name, declared);
    return true;
  }

  private pinSingles(match: Match, capture: Capture): void {
    if (Array.isArray(capture)) for (const turn of capture) this.pinSingles(match, turn);
    else if (!capture.isRun) this.expanded.pinned.add(match.tokens.position(capture.start));
  }

  /** Picks from the input the paths that no expansion has shown to be code or text. */
  private skimInput(call: NestedCall, isTentative: boolean): void {
    const { at } = call.use;

    const rib = new Rib('block', at.rib, call);
    this.onRib(rib);
    this.skipsSettled = true;
    new Reader(
      call.input,
      { ...at, rib, isGated: true, isTentative: isTentative || at.isTentative },
      this,
    ).unknownInput();
    this.skipsSettled = false;
    if (isTentative || (call.syntax !== 'statements' && call.syntax !== 'unknown')) return;
    // In `declare!(Marker, $($rest)*)`, `Marker` was matched as an `ident`, and may end up in `struct Marker;`.
    const { tokens, start, end } = call.input;
    for (let index = start; index < end; index++) {
      if (
        tokens.isIdentifier(index) &&
        this.expanded.pinned.has(tokens.position(index)) &&
        rib.names.has(tokens.name(index))
      )
        at.rib.block.declare(tokens.name(index), { namespaces: TYPE_OR_VALUE });
    }
  }

  private settle({ tokens, start, end }: TokenRange): void {
    for (let index = start; index < end; index++) this.settled.add(tokens.position(index));
  }

  private isSkipped({ path }: PathUse): boolean {
    return this.skipsSettled && this.settled.has(path.segments[0].position);
  }

  private localMacro({ use }: NestedCall): { rules: readonly MacroRule[]; rib: Rib<MacroDefinition> } | undefined {
    const rib = isBare(use.path) ? use.at.rib.find(nameOf(use.path.segments[0].code), MACRO)?.macroScope : undefined;
    return rib && { rules: this.localRules.get(rib) ?? [], rib };
  }

  private spend(): boolean {
    if (this.budget.tokens <= 0) return false;
    if (++this.expansions <= LIMITS.expansionsPerRule) return true;
    const { name } = this.expanded.definition;
    this.crate.session.routineLimits.add(
      `the hygiene rules followed a rule of \`${nameText(name)}!\` only as far as their limit of ${LIMITS.expansionsPerRule} expansions of ${LIMITS.tokensPerRuleExpansion} tokens`,
    );
    return false;
  }

  private isOwn({ mark }: Ident): boolean {
    return this.ownMarks.has(mark);
  }

  /** Whether this rule wrote a name in the input. The `step` of `@step` only picks a rule. */
  private holdsOwnName({ tokens, start, end }: TokenRange): boolean {
    for (let index = start; index < end; index++) {
      const isName = tokens.isIdentifier(index) && (index === start || tokens.code(index - 1) !== T.at);
      if (this.ownMarks.has(tokens.mark(index)) && (isName || capturedNames(tokens, index).length > 0)) return true;
    }
    return false;
  }
}

/** `$callback!(..)`: the caller names the macro. */
function isCallback({ path }: PathUse): boolean {
  return path.segments.some(({ code }) => isPlaceholder(code));
}
