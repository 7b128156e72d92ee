/**
 * The faults of a crate's calls and imports.
 *
 * Invariant: a fault has a configuration that a user can reach, and nothing unseen could mend it there. A failed import
 * carries the fault, and the calls through it have none.
 */
import { ALWAYS, NEVER, type Condition, type Variable } from '../../cfg/bdd.js';
import { Namespace, NAMESPACES } from '../../syntax/namespaces.js';
import { isBare, lastIdent, type Ident } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { NO_BINDINGS } from '../bindings.js';
import { allowsLint, certain, whereAllowed, isBelowStoppedCall } from '../contexts.js';
import type { Crate } from '../crate.js';
import { stdPathsOf } from '../externs/std.js';
import { importQuery, type Gap, type Query } from '../lookup/lookup.js';
import { isAtLeastAsVisible } from '../scope.js';
import type { Binding, Call, Import } from '../types.js';
import { explainGaps, importFailure, whereEndsCycle, type GapExplanation } from '../unseen/gaps.js';
import { clashesOf, clashesWithBuiltin, type Clash } from './ambiguity.js';
import { Helpers, isInertCall, plainAttributeCalls, whereForAnotherCompiler } from './attributes.js';
import { diagnose, diagnoseAbsence, macrosBehind, type Diagnosis } from './diagnosis.js';
import { whereExcused } from './excuses.js';
import { isTooComplex } from './limit-notes.js';
import { macroImports } from './macro-imports.js';
import { occurrenceOf, type Occurrence } from './reachability.js';

export type CallStatus = 'resolved' | 'unresolved' | 'unknown';

export type LookupFault = {
  /** The segment at fault. */
  readonly ident: Ident;
  readonly failing: Condition;
  readonly occurrence: Occurrence;
} & (
  | (Diagnosis & { readonly gap: Gap })
  | { readonly kind: 'private'; readonly gap: Gap; readonly inaccessible: Binding }
  | { readonly kind: 'narrow-reexport'; readonly source: Binding }
  | { readonly kind: 'ambiguous'; readonly clash: Clash }
  | { readonly kind: 'expanded-export'; readonly binding: Binding }
);

export type LookupFaultOf<Kind extends LookupFault['kind']> = LookupFault & { readonly kind: Kind };

export interface Verdict {
  readonly status: CallStatus;
  readonly fault: LookupFault | undefined;
  /** The limit that leaves it unknown. */
  readonly limit?: string;
}

const RESOLVED: Verdict = { status: 'resolved', fault: undefined };
const EXPANDED_EXPORT_LINT = 'macro_expanded_macro_exports_accessed_by_absolute_paths';

export class Verdicts {
  /** Only the calls that are not plainly resolved. */
  private readonly calls = new Map<Call, Verdict>();
  /** The imports that concern macros, each with its fault. */
  readonly imports = new Map<Import, LookupFault | undefined>();
  /** Those at fault among the attributes that the walk took for no calls. */
  readonly faultyAttributes: Call[] = [];
  private readonly helpers: Helpers;
  /** The failed imports that a call goes through, and those of them that should name a module. */
  private readonly calledImports = new Set<Import>();
  private readonly prefixImports = new Set<Import>();

  /** A call that is not wanted passes for resolved. */
  constructor(
    private readonly crate: Crate,
    isWanted: (call: Call) => boolean,
  ) {
    this.helpers = new Helpers(crate);
    for (const call of crate.calls.filter(isWanted)) {
      const verdict = this.judgeCall(call);
      if (verdict !== RESOLVED) this.calls.set(call, verdict);
    }
    for (const call of plainAttributeCalls(crate).filter(isWanted)) {
      const verdict = this.judgeCall(call);
      if (!verdict.fault) continue;
      this.calls.set(call, verdict);
      this.faultyAttributes.push(call);
    }
    for (const item of macroImports(crate, this.calledImports)) this.imports.set(item, this.judgeImport(item));
  }

  of(call: Call): Verdict {
    return this.calls.get(call) ?? RESOLVED;
  }

  private judgeCall(call: Call): Verdict {
    if (isTooComplex(call)) return { status: 'unknown', fault: undefined };
    const { bdd, lookup } = this.crate;
    const query = lookup.callQuery(call, certain(call.context));
    let open = bdd.and(call.remaining, query.condition);
    if (open !== NEVER && call.kind === 'attribute') open = bdd.without(open, this.helpers.whereTaken(call));
    if (open !== NEVER && call.kind === 'attribute') open = bdd.without(open, whereForAnotherCompiler(call));
    let status: CallStatus = call.bindings.length === 0 ? 'unknown' : 'resolved';
    let limit: string | undefined;
    const mayFail =
      open !== NEVER &&
      (call.bindings.length === 0 ||
        occurrenceOf(this.crate, open, call.context.condition) ||
        this.outOfScopeDefaultDefinition(query, open));
    if (mayFail) {
      const explanation = this.explain({ ...query, condition: open }, true);
      const { gaps } = explanation;
      // What a derive on the item lists is a helper, whatever else is out of sight.
      const isHelper = call.kind === 'attribute' && this.helpers.isListed(call);
      const unknown = isHelper && !explanation.meetsMissingCrate ? NEVER : explanation.unknown;
      const unexplained = bdd.without(bdd.any(gaps.map(gap => gap.condition)), unknown);
      const failing = bdd.without(unexplained, this.blame(explanation));
      const fault = this.failure(query, gaps, failing);
      if (fault) return { status: 'unresolved', fault };
      if (call.bindings.length === 0 && unexplained !== failing) status = 'unresolved';
      else if (unknown !== NEVER) [status, limit] = ['unknown', explanation.limit];
    }
    if (status === 'resolved' && this.isUnsure(call)) status = 'unknown';
    const mayBeMisused = query.condition !== NEVER && call.bindings.length > 0 && !isBelowStoppedCall(call.context);
    const fault = mayBeMisused ? this.misuse(query, call.bindings) : undefined;
    return fault || status !== 'resolved' ? { status, fault, limit } : RESOLVED;
  }

  /** In some build that a user can reach it means nothing, and only a procedural macro around it may mend that. */
  private isUnsure({ context, remaining }: Call): boolean {
    const { crate } = this;
    return occurrenceOf(crate, crate.bdd.and(remaining, context.tentative), context.condition) !== undefined;
  }

  private explain(query: Query, isMacro: boolean): GapExplanation {
    const explanation = explainGaps(this.crate, query, isMacro);
    return { ...explanation, unknown: whereExcused(this.crate, explanation.unknown, query.condition) };
  }

  /** Leaves the fault to the imports, and returns where they take it. */
  private blame({ failedImports, failedPrefixes }: GapExplanation): Condition {
    for (const item of failedImports.keys()) this.calledImports.add(item);
    for (const item of failedPrefixes) this.prefixImports.add(item);
    return this.crate.bdd.any(failedImports.values());
  }

  /** A module that is compiled out takes its macros with it. One that is simply not there is no fault of macro scope. */
  private judgePrefix(item: Import): LookupFault | undefined {
    const { bdd } = this.crate;
    const query = importQuery(item, Namespace.Type, bdd.and(importFailure(item), certain(item.context)));
    const explanation = this.explain(query, true);
    const { gaps, unknown } = explanation;
    const failing = bdd.without(query.condition, bdd.or(unknown, this.blame(explanation)));
    const isGated = this.crate.lookup.resolve({ ...query, condition: ALWAYS }).bindings.length > 0;
    return isGated ? this.failure(query, gaps, failing) : undefined;
  }

  private judgeImport(item: Import): LookupFault | undefined {
    if (this.prefixImports.has(item)) return this.judgePrefix(item);
    const { bdd, lookup } = this.crate;
    const query = importQuery(item, Namespace.Macro, certain(item.context));
    const bindings = lookup.members.imported(item, Namespace.Macro);
    let failing = bdd.and(importFailure(item), query.condition);
    if (occurrenceOf(this.crate, failing, item.context.condition)) {
      const isMacro =
        this.calledImports.has(item) ||
        isBare(item.leaf.path) ||
        lookup.resolve({ ...query, condition: ALWAYS }).bindings.length > 0;
      // What nothing calls, and what is never a macro, must be missing altogether before it is taken for one.
      if (!isMacro && failing !== query.condition) return undefined;
      const [{ gaps }, ...others] = NAMESPACES.slice(0, isMacro ? 1 : undefined).map(namespace => {
        const explanation = this.explain(importQuery(item, namespace, failing), isMacro);
        const blamed = bdd.without(this.blame(explanation), whereEndsCycle(item, explanation.failedImports));
        failing = bdd.without(failing, bdd.or(explanation.unknown, blamed));
        return explanation;
      });
      const isOtherItem = others.some(other =>
        other.gaps.some(gap => gap.inaccessible.length > 0 && gap.namespace !== Namespace.Type),
      );
      const fault = isOtherItem ? undefined : this.failure(query, gaps, failing);
      if (fault) return fault;
    }
    return query.condition === NEVER
      ? undefined
      : (this.misuse(query, bindings) ?? this.narrowReexport(item, query, bindings));
  }

  private failure(query: Query, gaps: readonly Gap[], anyFailing: Condition): LookupFault | undefined {
    const { crate } = this;
    const { bdd } = crate;
    const compiled = query.site.context.condition;
    const outOfScopeDefault = occurrenceOf(crate, anyFailing, compiled)
      ? undefined
      : this.outOfScopeDefaultDefinition(query, anyFailing);
    const occurrence = outOfScopeDefault ?? occurrenceOf(crate, anyFailing, compiled);
    if (!occurrence) return undefined;
    for (const gap of gaps) {
      for (const inaccessible of gap.inaccessible) {
        const failing = bdd.and(bdd.and(anyFailing, gap.condition), inaccessible.condition);
        const own = occurrenceOf(crate, failing, compiled);
        if (own && macrosBehind(crate, query.path, gap, [inaccessible]).length > 0)
          return { kind: 'private', ident: gap.ident, failing, occurrence: own, gap, inaccessible };
      }
    }
    const gap = gaps.find(({ condition }) => bdd.and(condition, anyFailing) !== NEVER) ?? gaps[0];
    if (occurrence.needsCustomOption && this.mayBeForAnotherCompiler(query, gap)) return undefined;
    const diagnosis = (outOfScopeDefault ? diagnoseAbsence : diagnose)(crate, query, gap, anyFailing);
    const fault = { ident: gap.ident, failing: anyFailing, occurrence, gap };
    const isAttribute = query.kind === 'attribute' && diagnosis.kind !== 'gated';
    const refined = isAttribute ? this.helpers.diagnose(query.site as Call, diagnosis) : diagnosis;
    // `#[cfg_attr(tarpaulin, skip)]` is for the tool that sets the option.
    return isAttribute && occurrence.needsCustomOption && refined.kind === 'undefined'
      ? undefined
      : { ...refined, ...fault };
  }

  /**
   * Code under an option of its own may be for a tool that passes its own crates, as Kani does, or for an old compiler
   * with another prelude. In a macro's body it may also be under options that are never set together.
   */
  private mayBeForAnotherCompiler({ path, kind }: Query, { namespace, container, ident }: Gap): boolean {
    const isCrate = namespace === Namespace.Type && container === undefined;
    return isCrate || ident.mark !== 0 || stdPathsOf(nameOf(lastIdent(path).code), kind ?? 'bang').length > 0;
  }

  /**
   * An option that nobody sets, such as `docsrs`, may pick a definition that works. That is no excuse when the one
   * written for the ordinary build is in sight and out of reach.
   */
  private outOfScopeDefaultDefinition({ path }: Query, failing: Condition): Occurrence | undefined {
    const { crate } = this;
    const isCustom = (variable: Variable): boolean => crate.session.configurations.meaning(variable).kind === 'custom';
    const namesakes = crate.definitionsByName.get(nameOf(lastIdent(path).code)) ?? [];
    const gatedDefinitions = namesakes.filter(({ context }) => crate.bdd.support(context.condition).some(isCustom));
    const stray = crate.bdd.and(
      failing,
      crate.bdd.any(gatedDefinitions.map(definition => certain(definition.context))),
    );
    const occurrence = occurrenceOf(crate, stray, stray);
    return occurrence?.needsCustomOption || occurrence?.configuration.triple !== undefined ? undefined : occurrence;
  }

  /** What can be wrong with a name that resolves. */
  private misuse(query: Query, bindings: readonly Binding[]): LookupFault | undefined {
    const { crate } = this;
    const { bdd } = crate;
    const { context } = query.site;
    const ident = lastIdent(query.path);
    const isInert = query.kind === 'attribute' && isInertCall(query.site as Call);
    const clashes = isInert ? clashesWithBuiltin(query, bindings) : clashesOf(crate, query, bindings);
    if (clashes.length > 0) {
      const failing = bdd.and(query.condition, bdd.any(clashes.map(clash => clash.condition)));
      const occurrence = occurrenceOf(crate, failing, context.condition);
      if (occurrence) return { kind: 'ambiguous', ident, failing, occurrence, clash: clashes[0] };
    }
    const exports = bindings.filter(
      ({ step, qualifier }) =>
        qualifier && step.type === 'export' && step.context.expansion && step.context.scope.crate === crate,
    );
    if (exports.length === 0) return undefined;
    const denied = bdd.without(query.condition, whereAllowed(context, EXPANDED_EXPORT_LINT, 'future_incompatible'));
    const failing = bdd.and(denied, bdd.any(exports.map(binding => binding.condition)));
    const occurrence = occurrenceOf(crate, failing, context.condition);
    return occurrence && { kind: 'expanded-export', ident, failing, occurrence, binding: exports[0] };
  }

  /** A `pub use` must have something that public in at least one namespace. */
  private narrowReexport(item: Import, query: Query, bindings: readonly Binding[]): LookupFault | undefined {
    const { bdd, lookup } = this.crate;
    const isWideEnough = (binding: Binding): boolean =>
      // What `#[macro_use]` imports is private to the crate, under a lint that is denied by default.
      binding.step.type === 'macro-use' && !allowsLint(item.context, 'private_macro_use', 'future_incompatible')
        ? item.visibility !== undefined
        : isAtLeastAsVisible(lookup.members.ceiling(item, binding), item.visibility);
    const whereNarrow = (binding: Binding): Condition => {
      const { entity, step, condition } = binding;
      if (!isWideEnough(binding)) return condition;
      // `#[cfg_attr(feature = "macros", macro_export)]` makes it public only sometimes.
      const restsOnExport = item.visibility === undefined && step.type === 'textual' && entity.type === 'macro';
      return restsOnExport && entity.exported !== NEVER && !entity.scopedBy
        ? bdd.without(condition, entity.exported)
        : NEVER;
    };
    const narrow = bindings.filter(binding => whereNarrow(binding) !== NEVER);
    if (narrow.length === 0) return undefined;
    let failing = bdd.and(query.condition, bdd.any(narrow.map(whereNarrow)));
    for (const namespace of NAMESPACES) {
      const others = namespace === Namespace.Macro ? NO_BINDINGS : lookup.members.imported(item, namespace);
      failing = bdd.without(failing, bdd.any(others.filter(isWideEnough).map(binding => binding.condition)));
    }
    const occurrence = occurrenceOf(this.crate, failing, item.context.condition);
    return (
      occurrence && { kind: 'narrow-reexport', ident: lastIdent(query.path), failing, occurrence, source: narrow[0] }
    );
  }
}
