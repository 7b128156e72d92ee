/**
 * Whether a piece of unseen code could have declared a name that a lookup missed.
 *
 * Invariant: what mentions the name always could. Otherwise a macro's name is ruled out if it has a definition in sight,
 * the standard library's included; if it is a slip of a macro in scope; or if the code's generator defines no macros.
 */
import { memoize } from '../../base/memoize.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { Crate } from '../crate.js';
import { isStdMacro } from '../externs/std.js';
import type { Gap, Query } from '../lookup/lookup.js';
import type { Call, Entity, UnreadCode } from '../types.js';
import { mayAssemble, mayDefineMacro } from './generators.js';
import { isDefinedAnywhere } from './inventory.js';
import { bringsUnnamed, generatorsOf, mayDeclare } from './mentions.js';
import { macrosMisspeltBy } from './similar-names.js';

/** For one lookup of a macro. */
export class Suppliers {
  private readonly macroName: Name;
  private readonly defined = new Map<number, boolean>();
  private misspelt: readonly Entity[] | undefined;

  constructor(
    private readonly crate: Crate,
    private readonly query: Query,
    private readonly gaps: readonly Gap[],
  ) {
    this.macroName = nameOf(lastIdent(query.path).code);
  }

  /** The name is the macro's, or a module's on the way. `isExporter`: only a `#[macro_export]` would do. */
  maySupply(opaque: Call | UnreadCode, name: Name, namespace: Namespace, isExporter: boolean): boolean {
    const { crate: home } = opaque.context.scope;
    const isOwn = home === this.crate;
    // The crate's own unreadable file has a finding already, and one is enough.
    if (opaque.type === 'unread-code') return isOwn || namespace !== Namespace.Macro || this.mayHide(home, name);
    if (opaque.mayEmit !== 'anything' || (this.query.kind === 'attribute' && opaque.kind === 'derive')) return false;
    // No expansion brings back a dependency that the manifest leaves out.
    if (namespace === Namespace.Type && isOwn && this.crate.externs.named(name).length > 0) return false;
    if (mayDeclare(opaque, name) || (!isExporter && bringsUnnamed(opaque))) return true;
    // On the way to a macro that we can see, a missing module is as plain a fault as a missing macro.
    const sought = namespace === Namespace.Macro ? name : this.macroName;
    if (home.definitionsByName.has(sought) || this.isDefined(sought, isOwn)) return false;
    return namespace !== Namespace.Macro || this.mayGenerate(opaque, name);
  }

  /** Whether a module that the code may declare, and that a glob reads, could hold the macro. */
  maySupplyToGlob(opaque: Call | UnreadCode, name: Name): boolean {
    const { crate: home } = opaque.context.scope;
    if (opaque.type === 'unread-code') return home === this.crate || this.mayHide(home, name);
    if (mayDeclare(opaque, name) || bringsUnnamed(opaque)) return true;
    if (!this.isDefined(name, false)) return this.mayGenerate(opaque, name);
    return home !== this.crate && this.mayHide(home, name);
  }

  /** Whether a part of the crate of which we know nothing could define the macro, or pass it on. */
  mayHide({ owner, session, target }: Crate, name: Name): boolean {
    if (isStdMacro(name)) return false;
    if (this.isDefined(name, false)) return session.files.textOf(owner, target).mentions(name);
    return this.meantInstead(name).length === 0;
  }

  /** Whether the name is neither in sight nor a slip. */
  isStrange(name: Name): boolean {
    return !this.isDefined(name, false) && this.meantInstead(name).length === 0;
  }

  isDefined(name: Name, countsReexports: boolean): boolean {
    return memoize(this.defined, 2 * name + Number(countsReexports), () =>
      isDefinedAnywhere(this.crate, name, countsReexports),
    );
  }

  /** The name is defined nowhere in sight. */
  private mayGenerate(call: Call, name: Name): boolean {
    const meant = this.meantInstead(name);
    if (meant.length > 0 && !mayAssemble(call, name)) {
      // A build script that writes `for_each_i2c` may well write `for_each_i2s`.
      const isScripted = call.bindings.some(({ entity }) => entity.type === 'builtin');
      const writesFamilies = isScripted && generatorsOf(call).some(script => script.computesMacroNames);
      if (!writesFamilies || meant.some(entity => entity.type === 'builtin')) return false;
    }
    return mayDefineMacro(call, name);
  }

  private meantInstead(name: Name): readonly Entity[] {
    return name === this.macroName ? (this.misspelt ??= macrosMisspeltBy(this.crate, this.query, this.gaps)) : [];
  }
}
