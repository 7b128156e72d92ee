/**
 * Decides when an expansion cannot matter to macro scope, so that it need not be made.
 *
 * Invariant: a skipped call has a plain input, and every macro that it can reach declares nothing and resolves. In a
 * linted crate those are reached through `$crate` or belong to the standard library, so no use of a name goes unseen.
 */
import { ALWAYS, type Condition } from '../../cfg/bdd.js';
import { isPlainInput, summarise } from '../../expand/summary.js';
import { nameText } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { CallNode } from '../../syntax/outline.js';
import { lastIdent, pathText, type Path } from '../../syntax/paths.js';
import { builtinInput } from '../../syntax/std/builtin-macros.js';
import type { Crate } from '../crate.js';
import { fromCrateRoot, withoutMarks } from '../lookup/lookup.js';
import { rulesOf } from '../macro-rules.js';
import { callsBehind } from '../spans.js';
import type { Binding, Call, MacroDefinition, Entity } from '../types.js';

/** The calls that a macro, and those it reaches through `$crate`, leave for the call's site to resolve. */
type SiteCalls = readonly Path[] | 'open';

export class Skipping {
  private readonly siteCalls = new Map<MacroDefinition, SiteCalls>();

  constructor(private readonly crate: Crate) {}

  canSkip(call: Call, node: CallNode, definition: MacroDefinition, condition: Condition): boolean {
    const { isLinted } = this.crate;
    if (this.crate.staysUnexpanded?.(definition)) return true;
    if (isLinted && this.isInFocus(call, definition)) return false;
    // A linted crate's imports and exported macros name its items, and a `proc-macro` crate's functions are macros.
    if (((isLinted || this.crate.isProcedural) && node.syntax === 'items') || this.siteCallsOf(definition) === 'open')
      return false;
    return (
      isPlainInput(node.tokens.inside(node.group), isLinted) &&
      this.isInertAt(call, definition, condition, new Set([definition]))
    );
  }

  private isInFocus(call: Call, definition: MacroDefinition): boolean {
    const { focus, sources } = this.crate.session;
    if (focus === undefined) return false;
    const idents = [definition.ident, ...[call, ...callsBehind(call.context)].map(({ path }) => lastIdent(path))];
    return idents.some(ident => sources.identifyFileAt(ident.position).file.path === focus);
  }

  private isInertAt(call: Call, definition: MacroDefinition, condition: Condition, seen: Set<Entity>): boolean {
    const calls = this.siteCallsOf(definition);
    const isInert = ({ entity, step }: Binding): boolean => {
      // A stub of the crate's own that raises `compile_error!` rules a configuration out.
      if (entity.type === 'builtin' && definition.crate === this.crate && nameText(entity.name) === 'compile_error')
        return false;
      if (entity.type === 'builtin')
        return isQuiet(entity) && (step.type === 'std-prelude' || step.type === 'std-member');
      if (entity.type !== 'macro' || this.crate.isLinted) return false;
      return seen.has(entity) || this.isInertAt(call, entity, condition, seen.add(entity));
    };
    if (calls === 'open') return false;
    return calls.every(path => {
      const { bindings, gaps } = this.crate.lookup.resolve({
        site: call,
        path,
        namespace: Namespace.Macro,
        condition,
        kind: 'bang',
      });
      return gaps.length === 0 && bindings.every(isInert);
    });
  }

  private siteCallsOf(definition: MacroDefinition): SiteCalls {
    let calls = this.siteCalls.get(definition);
    if (!calls) this.siteCalls.set(definition, (calls = this.explore(definition)));
    return calls;
  }

  private explore(start: MacroDefinition): SiteCalls {
    const paths = new Map<string, Path>();
    const definitions = new Set([start]);
    for (const definition of definitions) {
      const { crate, form, hasLocalInnerMacros } = definition;
      const summary = summarise(rulesOf(definition).rules, this.crate.isLinted);
      if (form !== 'rules' || summary.isOpen) return 'open';
      const isInner = (path: Path): boolean => hasLocalInnerMacros && path.segments.length === 1;
      const inCrate = [...summary.crateCalls, ...summary.otherCalls.filter(isInner)];
      // A crate that is still being walked may yet declare what `$crate::name` means; its faults must be found too.
      if (inCrate.length > 0 && (crate === this.crate || (this.crate.isLinted && crate.owner === this.crate.owner)))
        return 'open';
      for (const path of summary.otherCalls) if (!isInner(path)) paths.set(pathText(path), withoutMarks(path));
      for (const { segments } of inCrate) {
        const path = withoutMarks(fromCrateRoot(crate, segments));
        const { bindings } = this.crate.lookup.resolve({
          site: { context: this.crate.root.start?.context ?? definition.context, sequence: 0 },
          path,
          namespace: Namespace.Macro,
          condition: ALWAYS,
          kind: 'bang',
        });
        if (bindings.length === 0) return 'open';
        for (const { entity } of bindings) {
          if (entity.type === 'macro') definitions.add(entity);
          else if (!isQuiet(entity)) return 'open';
        }
      }
    }
    return [...paths.values()];
  }
}

function isQuiet(entity: Entity): boolean {
  return entity.type === 'builtin' && builtinInput(nameText(entity.name)) !== 'include';
}
