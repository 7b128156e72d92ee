/**
 * What stays as it is, and why.
 *
 * Invariant: every `#[macro_use]` through which a held macro is found stays too.
 */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import { NEVER } from '../../cfg/bdd.js';
import { removeAttribute } from '../../fixes/edits/attributes.js';
import type { Crate } from '../../resolve/crate.js';
import type { Scope } from '../../resolve/scope.js';
import { findingSpan } from '../../resolve/spans.js';
import type { Call, UnreadCode, MacroUse, Site } from '../../resolve/types.js';
import { explainGaps } from '../../resolve/unseen/gaps.js';
import { mayDeclare } from '../../resolve/unseen/mentions.js';
import { precedes } from '../../resolve/walk-order.js';
import { spellName } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent } from '../../syntax/paths.js';
import type { Position } from '../../syntax/tokens.js';
import type { Leftover } from '../outcome.js';
import type { Snapshot } from '../proof/snapshot.js';
import type { Reason } from '../reasons.js';
import { mayWrite } from '../rust-version.js';
import { attributesBehind, type Approach, type Need } from '../survey/needs.js';
import type { Reference } from '../survey/references.js';
import { unreadSites } from '../survey/unread.js';

export class Kept {
  /** `undefined` for what was not asked for, which is no leftover. */
  private readonly attributes = new Map<Position, Reason | undefined>();
  private readonly macros = new Map<Crate, Map<Name, Reason | undefined>>();
  private readonly causes: Leftover[] = [];
  private readonly byName: ReadonlyMap<Name, Need[]>;
  /** Grows with each thing that is kept. */
  size = 0;

  /** `needs` are those that removing every attribute would leave. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly needs: readonly Need[],
    private readonly approach: Approach,
  ) {
    const { only } = approach;
    this.byName = groupBy(needs, need => need.reference.name);
    const asked = new Set(
      needs
        .filter(({ reference }) => only?.has(reference.name))
        .flatMap(({ binding }) => attributesBehind(binding))
        .map(positionOf),
    );
    for (const use of this.uses) if (only && !asked.has(positionOf(use))) this.keep(use, undefined);
    for (const { reference } of needs)
      if (only && !only.has(reference.name)) this.hold(reference.crate, reference.name, undefined);
    const unresolved = groupBy(
      snapshot.references.filter(each => each.bindings.length === 0 && isBare(each.path)),
      each => each.crate,
    );
    for (const crate of snapshot.analysis.crates) {
      const unknown = unresolved.get(crate) ?? [];
      const unread = crate.macroUses.length > 0 ? unreadSites(crate) : [];
      for (const use of crate.macroUses) {
        const removal = removeAttribute(use.attribute, use.context);
        const isEditable = removal !== undefined && snapshot.canEdit([removal]);
        const reason = isEditable ? whyUnknowable(use, unknown, unread) : 'not-editable';
        if (!mayWrite(crate.owner, 'macro-path')) this.keep(use, 'rust-version');
        else if (reason) this.keep(use, reason);
      }
    }
    for (const { reference, binding } of needs) {
      if (!mayWrite(reference.crate.owner, 'macro-path')) this.hold(reference.crate, reference.name, 'rust-version');
      // A derive that emits `kib!(4)` needs the attribute, unless a parent module's own text defines `kib!`.
      if (reference.evidence === 'emitted' && attributesBehind(binding).length > 0)
        this.hold(reference.crate, reference.name, 'generated-call', reference);
    }
  }

  get uses(): MacroUse[] {
    return this.snapshot.analysis.crates.flatMap(crate => crate.macroUses);
  }

  keeps(use: MacroUse): boolean {
    return this.attributes.has(positionOf(use));
  }

  holds({ crate, name }: Reference): boolean {
    return this.macros.get(crate)?.has(name) ?? false;
  }

  keep(use: MacroUse, reason: Reason | undefined): void {
    if (this.keeps(use)) return;
    this.attributes.set(positionOf(use), reason);
    this.size++;
  }

  /** Leaves every reference of that name in the crate as it is. `at` is the one to show. */
  hold(crate: Crate, name: Name, reason: Reason | undefined, at?: Reference): void {
    const held = this.macros.get(crate) ?? new Map<Name, Reason | undefined>();
    if (held.has(name)) return;
    const needs = (this.byName.get(name) ?? []).filter(({ reference }) => reference.crate === crate);
    if (needs.length === 0) return;
    this.macros.set(crate, held.set(name, reason));
    this.size++;
    for (const use of needs.flatMap(({ binding }) => attributesBehind(binding))) this.keep(use, reason);
    if (!reason) return;
    const [{ entity, reference }] = needs;
    const isOwn = !at && entity.type === 'macro' && entity.crate === crate;
    const span = isOwn
      ? findingSpan(entity.ident, entity.context)
      : findingSpan((at ?? reference).ident, (at ?? reference).site.context);
    this.causes.push({ span, subject: spellName(name) + (reference.kind === 'bang' ? '!' : ''), reason });
  }

  /** For a trouble that no one macro explains: first the crates' `extern crate`s stay, then all of theirs, then everything. */
  holdMore(crates: ReadonlySet<Crate>): void {
    const { size } = this;
    const isIn = ({ context }: Site): boolean => crates.has(context.scope.crate);
    for (const use of this.uses) if (isIn(use) && use.subject.type === 'extern-crate') this.keep(use, 'unproved');
    for (const isChosen of [isIn, (): boolean => true]) {
      if (this.size > size) return;
      for (const { reference } of this.needs)
        if (isChosen(reference.site)) this.hold(reference.crate, reference.name, 'unproved');
      for (const use of this.uses) if (isChosen(use)) this.keep(use, 'unproved');
    }
  }

  /**
   * `#[macro_use] extern crate log;` warns where no call goes through it. If it stays for a `trace!` in the tests, the
   * `info!` of the other builds must go on using it too.
   */
  holdWhatAttributesNeed(): void {
    const { to, only } = this.approach;
    if (to === 'imports' && !only) return;
    // Textual scope comes first, so an import of what `#[macro_use] mod` still brings would be unused.
    for (const { reference, binding } of to === 'imports' ? this.needs : [])
      if (binding.step.type === 'textual' && binding.step.escapes.every(use => this.keeps(use)))
        this.hold(reference.crate, reference.name, 'waiting');
    for (const use of this.uses.filter(each => each.subject.type === 'extern-crate' && this.keeps(each))) {
      const { bdd } = use.context.scope.crate;
      const needs = this.needs.filter(
        ({ binding, reference }) => binding.step === use && reference.evidence === 'seen',
      );
      const staying = bdd.any(needs.filter(({ reference }) => this.holds(reference)).map(need => need.condition));
      for (const { reference, condition } of needs)
        if (!bdd.implies(condition, staying)) this.hold(reference.crate, reference.name, 'waiting');
    }
  }

  removals(): Edit[] {
    return this.uses.flatMap(use => (this.keeps(use) ? [] : (removeAttribute(use.attribute, use.context) ?? [])));
  }

  leftovers(): Leftover[] {
    const attributes = this.uses.flatMap(use => {
      const reason = this.attributes.get(positionOf(use));
      return reason
        ? [{ span: findingSpan(lastIdent(use.attribute.path), use.context), subject: '#[macro_use]', reason }]
        : [];
    });
    return [...attributes, ...this.causes];
  }
}

function positionOf({ attribute }: MacroUse): Position {
  return attribute.tokens.position(attribute.start);
}

/** Why we cannot tell what goes through the attribute. `unknown` are the bare names that resolve to nothing in sight. */
function whyUnknowable(use: MacroUse, unknown: readonly Reference[], unread: readonly Site[]): Reason | undefined {
  const { subject, context } = use;
  const { crate } = context.scope;
  const overlaps = (site: Site): boolean => crate.bdd.and(site.context.condition, use.condition) !== NEVER;
  if (subject.type === 'scope') {
    const follows = (site: Site): boolean =>
      overlaps(site) && precedes(use, site) && !subject.contains(site.context.scope);
    const isUnread = (subject.textual?.size ?? 0) > 0 && unread.some(follows);
    const mayDefine = unknown.some(
      each => each.kind === 'bang' && follows(each.site) && mayHide(escaping(subject), each.name),
    );
    return isUnread || mayDefine ? 'unread-code' : undefined;
  }
  const roots = crate.lookup.members.declaredBy(subject, Namespace.Type).map(({ entity }) => entity);
  if (roots.some(({ type }) => type === 'missing-crate')) return 'missing-source';
  const open = unknown.filter(
    ({ kind, name, site }) =>
      kind !== 'attribute' && overlaps(site) && site.context.scope.module.declared(name).length === 0,
  );
  const mayDefine = [...groupBy(open, ({ name }) => name).values()].some(([{ ident }]) => {
    const path = { root: undefined, segments: [subject.ident, { ...ident, mark: 0 }] };
    const query = { site: use, path, namespace: Namespace.Macro, condition: use.condition };
    return explainGaps(crate, query, true).unknown !== NEVER;
  });
  return mayDefine || unread.some(overlaps) ? 'unread-code' : undefined;
}

function escaping(module: Scope): Scope[] {
  return [module, ...module.escapingChildren.flatMap(escaping)];
}

function mayHide(modules: readonly Scope[], name: Name): boolean {
  const hides = (opaque: Call | UnreadCode): boolean =>
    opaque.type === 'unread-code' ||
    (opaque.mayEmit === 'anything' && (opaque.kind === 'bang' || mayDeclare(opaque, name)));
  return modules.some(module => module.opaqueSources?.some(hides));
}
