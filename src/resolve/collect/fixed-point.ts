/**
 * Walks a crate and expands its calls until nothing more can be learnt.
 *
 * A call that textual scope answers is expanded where it stands. Any other waits until the names of the modules are in,
 * since an item further down may supply it. The first meaning found is final: where a later expansion would change it,
 * rustc reports an ambiguity, and so do we.
 */
import { crateNameOf } from '../../cargo/types.js';
import { ALWAYS, NEVER, TOO_COMPLEX } from '../../cfg/bdd.js';
import { definesFunctionMacros, scopingEffect } from '../../expand/scoping-attributes.js';
import { nameText } from '../../syntax/names.js';
import { isBare, lastIdent, identText } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { isGlob, isMacro, narrow } from '../bindings.js';
import { derive, under } from '../contexts.js';
import type { Crate } from '../crate.js';
import { STD_PRELUDE } from '../externs/std.js';
import type { Binding, Call, Import, WalkContext, Entity } from '../types.js';
import { explainGaps } from '../unseen/gaps.js';
import { laneAt } from '../walk-order.js';
import { originalName } from './absent-attributes.js';
import { declareMacroRules, declareScopedMacro } from './declare-macros.js';
import { Expander } from './expander.js';
import { mayBeHelper } from './walk-attributes.js';
import { Walker, type CallListener } from './walker.js';

/** Calls that lie deeper in the walk go through the queue, which costs no stack. */
const MAX_EAGER_DEPTH = 96;

export function walkToFixedPoint(crate: Crate): void {
  new FixedPoint(crate).start();
}

function isUncertain({ entity, condition }: Binding): boolean {
  if (condition !== TOO_COMPLEX || entity.type !== 'macro' || entity.form === 'procedural') return false;
  return (entity.crate.definitionsByName.get(entity.name)?.length ?? 0) > 1;
}

function mayDeclareItems({ node }: Call): boolean {
  return node.type === 'call' && (node.syntax === 'items' || node.syntax === 'statements');
}

class FixedPoint implements CallListener {
  private readonly walker: Walker;
  private readonly expander: Expander;
  /** Calls that can add to a module, which go first, and the rest. */
  private declaring: Call[] = [];
  private others: Call[] = [];
  private readonly definingContexts = new Map<Call, WalkContext>();
  private readonly abandoned = new Set<Call>();
  private isPatient = true;
  private hasHeldBack = false;

  constructor(private readonly crate: Crate) {
    this.walker = new Walker(crate, this);
    this.expander = new Expander(crate, this.walker);
  }

  start(): void {
    this.walker.walkCrate();
    this.run();
  }

  private readonly run = (): void => {
    const { crate } = this;
    crate.resume = undefined;
    do {
      this.isPatient = true;
      this.settle();
      this.isPatient = false;
      if (this.hasHeldBack) this.settle();
    } while (this.abandonLeftovers());
    crate.lookup.members.table.refresh();
    if (!crate.isLinted) crate.resume = this.run;
  };

  onCall(call: Call): void {
    const { crate } = this;
    const { node } = call;
    if (crate.isLinted) crate.calls.push(call);
    else if (node.type === 'item') return this.leaveUnresolved(call);
    if (this.walker.depth < MAX_EAGER_DEPTH) this.accept(call, crate.lookup.resolveTextually(call), false);
    if (call.remaining === NEVER) return;
    (node.type === 'call' && node.syntax === 'items' ? this.declaring : this.others).push(call);
  }

  onDefiningAttribute(call: Call, context: WalkContext): void {
    const isFunction = call.node.type === 'item' && call.node.shape.kind === 'function';
    if (!this.crate.isLinted && isFunction && !this.isSuspect(call)) return this.leaveUnresolved(call);
    if (this.crate.isLinted) this.crate.calls.push(call);
    this.definingContexts.set(call, context);
    this.declaring.push(call);
  }

  /** Resolving a dependency's derives and attributes would load crates for nothing. */
  private leaveUnresolved(call: Call): void {
    if (!STD_PRELUDE.has(nameOf(lastIdent(call.path).code))) this.expander.markOpaque(call, 'anything');
  }

  private settle(): void {
    const { crate } = this;
    for (let version = -1; version !== crate.version;) {
      do {
        crate.unread.readWanted();
        ({ version } = crate);
        this.declaring = this.attempt(this.declaring);
      } while (version !== crate.version || crate.unread.hasWanted);
      const waiting = this.declaring.length;
      this.others = this.attempt(this.others);
      if (this.declaring.length !== waiting || crate.unread.hasWanted) version = -1;
    }
  }

  /** The list grows while it is read, as expansions bring more calls. Returns those that still have a gap. */
  private attempt(calls: Call[]): Call[] {
    const { lookup } = this.crate;
    lookup.members.table.refresh();
    for (const call of calls) {
      const { bindings } = lookup.resolve(lookup.callQuery(call, call.remaining));
      if (this.isPatient && this.mayYetBeImported(call, bindings)) this.hasHeldBack = true;
      else this.accept(call, bindings, true);
    }
    return calls.filter(call => call.remaining !== NEVER);
  }

  /** A glob or a prelude has the name, but so has an import that may only be waiting for an expansion. */
  private mayYetBeImported(call: Call, bindings: readonly Binding[]): boolean {
    const isFallback = ({ step }: Binding): boolean =>
      step.type === 'std-prelude' || step.type === 'macro-use' || isGlob(step);
    return bindings.some(isFallback) && this.importsNamed(call).length > 0;
  }

  private importsNamed({ path, context }: Call): Import[] {
    const name = nameOf(lastIdent(path).code);
    const scopes = isBare(path) && this.crate.declaredNames.has(name) ? context.scope.upToModule() : [];
    return scopes.flatMap(scope => scope.declared(name).filter(item => item.type === 'import'));
  }

  private accept(call: Call, bindings: readonly Binding[], isLate: boolean): void {
    if (bindings.length === 0) return;
    const { bdd } = this.crate;
    call.bindings = call.bindings.length === 0 ? bindings : [...call.bindings, ...bindings];
    for (const { condition } of bindings)
      call.remaining = condition === call.remaining ? NEVER : bdd.without(call.remaining, condition);
    // Past the limit on conditions one meaning stands for all, and another may have declared anything.
    if (bdd.overflows > 0 && bindings.some(isUncertain) && mayDeclareItems(call))
      this.walker.addUnreadCode(isLate ? derive(call.context, { lane: laneAt(call) }) : call.context);
    for (const { entity: macro, condition } of bindings.length === 1 ? bindings : this.byEntity(bindings)) {
      if (!isMacro(macro)) continue;
      const context = isLate ? derive(call.context, { condition, lane: laneAt(call) }) : under(call.context, condition);
      const origin = macro.type === 'macro' ? macro.crate.target.crateName : 'std';
      if (call.kind !== 'attribute' || !this.define(call, context, scopingEffect(nameText(macro.name), origin)))
        this.expander.expand(call, macro, context);
    }
  }

  /** One macro by two routes is one expansion. */
  private byEntity(bindings: readonly Binding[]): Binding[] {
    const merged = new Map<Entity, Binding>();
    for (const binding of bindings) {
      const condition = this.crate.bdd.or(merged.get(binding.entity)?.condition ?? NEVER, binding.condition);
      merged.set(binding.entity, narrow(binding, condition));
    }
    return [...merged.values()];
  }

  /** Declares the macro that waited for the attribute. Returns whether that is all the attribute does. */
  private define(call: Call, at: WalkContext, effect: ReturnType<typeof scopingEffect>): boolean {
    const item = this.definingContexts.get(call);
    const { node } = call;
    if (!item || node.type !== 'item') return false;
    const context = derive(item, { condition: this.crate.bdd.and(item.condition, at.condition), lane: at.lane });
    const isFunction = node.shape.kind === 'function';
    const isScoped = effect === (isFunction ? 'function-macro' : 'path-scope');
    if (isScoped) declareScopedMacro(node, derive(context, { tentative: at.tentative }), call);
    else if (!isFunction) declareMacroRules(node, context);
    return isScoped;
  }

  private effectByName(call: Call): ReturnType<typeof scopingEffect> {
    return this.isSuspect(call) ? scopingEffect(nameText(originalName(call)), undefined) : undefined;
  }

  /** Whether the attribute may define a macro. Finding out loads dependencies, which is too much for every function. */
  private isSuspect(call: Call): boolean {
    if (call.kind !== 'attribute') return false;
    if (call.node.type === 'item' && call.node.shape.kind === 'macro-rules') return true;
    const paths = [call.path, ...this.importsNamed(call).map(item => item.leaf.path)];
    return (
      paths.some(path => scopingEffect(identText(lastIdent(path)), undefined)) ||
      this.crate.externs.dependencies.some(entry => definesFunctionMacros(crateNameOf(entry.packageName)))
    );
  }

  /** Deals with the calls that mean nothing we can see. Returns whether there were any. */
  private abandonLeftovers(): boolean {
    const { crate, expander } = this;
    const isNew = (call: Call): boolean => call.bindings.length === 0 && !this.abandoned.has(call);
    // What a waiting attribute defines may be what the others lack.
    const defining = this.declaring.filter(
      call =>
        isNew(call) &&
        this.definingContexts.has(call) &&
        call.node.type === 'item' &&
        (call.node.shape.kind === 'macro-rules' || this.effectByName(call)),
    );
    const leftovers = defining.length > 0 ? defining : [...this.declaring, ...this.others].filter(isNew);
    // An unread module may have a `#![macro_use]` of its own.
    if (
      !crate.isLinted &&
      leftovers.some(call => call.kind === 'bang' && isBare(call.path) && call.context.tentative === NEVER)
    )
      crate.unread.wantAll();
    if (crate.unread.hasWanted) return true;
    for (const call of leftovers) {
      const isSure = crate.isLinted && call.context.tentative !== ALWAYS && !mayBeHelper(call);
      const explanation = isSure ? explainGaps(crate, crate.lookup.callQuery(call, call.remaining), true) : undefined;
      // Looking into why has read more of a dependency, and found the macro.
      if (explanation?.bindings.length) continue;
      this.abandoned.add(call);
      const context = derive(call.context, { lane: laneAt(call) });
      if (this.define(call, context, this.effectByName(call))) continue;
      if (!explanation && !mayBeHelper(call)) expander.markOpaque(call, 'anything');
      else if (explanation && explanation.unknown !== NEVER)
        expander.markOpaque(
          call,
          'anything',
          crate.bdd.or(explanation.unknown, crate.bdd.and(context.condition, context.tentative)),
        );
      expander.walkInput(call, context);
    }
    return leftovers.length > 0;
  }
}
