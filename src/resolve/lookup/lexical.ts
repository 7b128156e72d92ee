/**
 * What a bare name can mean at a site, the innermost meaning first.
 *
 * For a macro the order is: textual scope, the blocks and the module, `#[macro_use] extern crate`, the standard
 * prelude. For any other name: the blocks and the module, the crates, then the prelude and the primitive types.
 */
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { nameText, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { nameOf } from '../../syntax/tokens.js';
import { bind, isMacro } from '../bindings.js';
import type { Crate } from '../crate.js';
import { isPrimitiveType, preludeItem } from '../externs/std-items.js';
import {
  CORE_PRELUDE,
  EXTERNAL_ITEM,
  INERT_ATTRIBUTES,
  MINIMAL_PRELUDE,
  STD_PRELUDE,
  stdModule,
} from '../externs/std.js';
import { answers } from '../macro-rules.js';
import type { Scope } from '../scope.js';
import type { Binding, Implicit, Import, MacroKind, MacroUse, Site, TextualEntry } from '../types.js';
import { countPreceding, precedes } from '../walk-order.js';
import type { Members } from './members.js';

/** Hears the bindings of one level at a time, with their scope if they have one. Returns true to stop, or `skip-textual` to go on with path scope. */
export type LevelVisitor = (bindings: readonly Binding[], scope: Scope | undefined) => boolean | 'skip-textual';

const STD_PRELUDE_STEP: Implicit = { type: 'std-prelude' };
const EXTERN_PRELUDE_STEP: Implicit = { type: 'extern-prelude' };

export class Lexical {
  /** The `#[macro_use] extern crate` items, the last first: a later one wins. */
  readonly preludeUses: MacroUse[] = [];

  constructor(
    private readonly crate: Crate,
    private readonly members: Members,
  ) {}

  /** `kind` is `undefined` for an import, which takes a macro of any kind. */
  visitMacros(
    site: Site,
    name: Name,
    kind: MacroKind | undefined,
    ignored: Import | undefined,
    visit: LevelVisitor,
  ): void {
    const { model } = this.crate;
    const isBang = kind === 'bang' || kind === undefined;
    const fits: LevelVisitor = (bindings, scope) => {
      const fitting = bindings.filter(
        ({ entity }) =>
          isMacro(entity) && (kind === undefined || (entity.kind === 'bang') === isBang || answers(entity, kind)),
      );
      return fitting.length > 0 && visit(fitting, scope);
    };
    if (this.visitTextual(site, name, isBang ? visit : fits)) return;
    if (
      (model.hasPathScope || kind !== 'bang') &&
      this.visitScopes(site.context.scope, name, Namespace.Macro, ignored, fits)
    )
      return;
    if (this.visitMacroUsePrelude(site, name, fits) || this.visitStdPrelude(site.context.scope, name, fits)) return;
    const inert = kind === undefined ? INERT_ATTRIBUTES.get(name) : undefined;
    if (inert) visit([bind(inert, ALWAYS, undefined, STD_PRELUDE_STEP)], undefined);
  }

  visitTextual(site: Site, name: Name, visit: LevelVisitor): boolean {
    if (!this.crate.definitionsByName.has(name)) return false;
    for (let scope: Scope | undefined = site.context.scope; scope; scope = scope.parent) {
      const entries = scope.textual?.get(name);
      if (!entries) continue;
      for (let at = countPreceding(entries, site) - 1; at >= 0; at--) {
        if (this.isImportedSince(entries[at], site)) return false;
        const verdict = visit([this.textualBinding(entries[at])], scope);
        if (verdict) return verdict === true;
      }
    }
    return false;
  }

  /** The blocks around the site, and its module. The bindings are complete only where `within` holds. */
  visitScopes(
    innermost: Scope,
    name: Name,
    namespace: Namespace,
    ignored: Import | undefined,
    visit: LevelVisitor,
    within: Condition = ALWAYS,
  ): boolean {
    // A dependency's own call of a standard name is worth no search for an export.
    const isStandardCall = namespace === Namespace.Macro && !ignored && STD_PRELUDE.has(name);
    for (let scope: Scope | undefined = innermost; scope; scope = scope.kind === 'module' ? undefined : scope.parent) {
      const findsItself = ignored?.context.scope === scope && scope.declared(name).includes(ignored);
      const bindings = findsItself
        ? this.members.lookupIgnoring(ignored, scope, name, namespace)
        : isStandardCall
          ? this.members.lookup(scope, name, namespace, false)
          : this.members.lookupUnder(scope, name, namespace, within);
      if (bindings.length > 0 && visit(bindings, scope)) return true;
    }
    return false;
  }

  /** The crates that a path can start with. */
  visitExternPrelude(name: Name, visit: LevelVisitor): boolean {
    const { crate, members } = this;
    const items = crate.root.declared(name).filter(declaration => declaration.type === 'extern-crate');
    if (
      items.length > 0 &&
      visit(
        items.flatMap(item => members.declaredBy(item, Namespace.Type)),
        undefined,
      )
    )
      return true;
    const text = nameText(name);
    const sysroot = stdModule(text);
    const implicit =
      text === 'std'
        ? crate.bdd.not(crate.noStd)
        : text === 'core' || (text === 'proc_macro' && crate.isProcedural)
          ? ALWAYS
          : crate.externs.standInFor(text);
    const externs = [
      ...crate.externs.named(name),
      ...(sysroot && implicit !== NEVER ? [{ entity: sysroot, condition: implicit }] : []),
    ];
    return (
      externs.length > 0 &&
      visit(
        externs.map(({ entity, condition }) => bind(entity, condition, undefined, EXTERN_PRELUDE_STEP)),
        undefined,
      ) === true
    );
  }

  /** The prelude's types, traits, functions and variants, and the primitive types. */
  visitStdItems(scope: Scope, name: Name, namespace: Namespace, visit: LevelVisitor): void {
    const { bdd, noStd, target } = this.crate;
    const item = preludeItem(name, target.edition);
    let condition = namespace === Namespace.Type && isPrimitiveType(name) ? ALWAYS : NEVER;
    if (item && item.namespace === namespace)
      condition = bdd.without(item.needsStd ? bdd.not(noStd) : ALWAYS, scope.withoutPrelude);
    if (condition !== NEVER) visit([bind(EXTERNAL_ITEM, condition, undefined, STD_PRELUDE_STEP)], undefined);
  }

  /** What one `#[macro_use] extern crate` imports under the name. */
  importedBy(use: MacroUse, name: Name): Binding[] {
    const { bdd } = this.crate;
    const { subject, names } = use;
    const listed = names?.find(entry => entry.as === name);
    if (subject.type !== 'extern-crate' || (names && !listed)) return [];
    const bindings: Binding[] = [];
    for (const loaded of this.members.declaredBy(subject, Namespace.Type)) {
      for (const member of this.members.lookup(
        loaded.entity,
        listed ? nameOf(listed.ident.code) : name,
        Namespace.Macro,
      )) {
        const condition = bdd.and(bdd.and(use.condition, loaded.condition), member.condition);
        if (member.visibility === undefined && condition !== NEVER)
          bindings.push(bind(member.entity, condition, undefined, use, member));
      }
    }
    return bindings;
  }

  /** Where there is only the one walk, an import shadows the definitions above it. */
  private isImportedSince(entry: TextualEntry, site: Site): boolean {
    const { bdd, model } = this.crate;
    if (model.hasPathScope) return false;
    const imports = this.preludeUses
      .filter(use => precedes(entry, use) && precedes(use, site))
      .flatMap(use => this.importedBy(use, entry.definition.name));
    return bdd.implies(site.context.condition, bdd.any(imports.map(binding => binding.condition)));
  }

  private textualBinding(entry: TextualEntry): Binding {
    const { definition, condition } = entry;
    return bind(definition, condition, definition.exported === NEVER ? this.crate.root : undefined, entry);
  }

  private visitMacroUsePrelude(site: Site, name: Name, visit: LevelVisitor): boolean {
    const { bdd, model, target } = this.crate;
    const removed: Condition = target.edition === 2015 ? NEVER : site.context.scope.withoutPrelude;
    for (const use of this.preludeUses) {
      if (model.acceptsPre1Attributes && !model.hasPathScope && !precedes(use, site)) continue;
      let bindings = this.importedBy(use, name);
      if (removed !== NEVER)
        bindings = bindings.map(binding => ({ ...binding, condition: bdd.without(binding.condition, removed) }));
      if (bindings.length > 0 && visit(bindings, undefined)) return true;
    }
    return false;
  }

  private visitStdPrelude(scope: Scope, name: Name, visit: LevelVisitor): boolean {
    const macro = STD_PRELUDE.get(name);
    if (!macro) return false;
    const { bdd, noStd } = this.crate;
    let condition = CORE_PRELUDE.has(name) ? ALWAYS : bdd.not(noStd);
    if (!MINIMAL_PRELUDE.has(name)) condition = bdd.without(condition, scope.withoutPrelude);
    return condition !== NEVER && visit([bind(macro, condition, undefined, STD_PRELUDE_STEP)], undefined) === true;
  }
}
