/**
 * Decides when an expansion cannot matter to macro scope, so that it need not be made.
 *
 * Invariant: a skipped call has a plain input, and every macro that it can reach declares nothing and resolves. In a
 * linted crate those are reached through `$crate` or belong to the standard library, so no use of a name goes unseen.
 */
import { ALWAYS, type Condition } from '../../cfg/bdd.js';
import { isPlainInput, summarise, type Summary } from '../../expand/summary.js';
import { nameText } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { CallNode } from '../../syntax/outline.js';
import { lastWord, pathText, type Path } from '../../syntax/paths.js';
import { builtinInput } from '../../syntax/std/builtin-macros.js';
import type { Crate } from '../crate.js';
import { fromCrateRoot, withoutMarks } from '../lookup/lookup.js';
import { rulesOf } from '../macro-rules.js';
import { callsBehind } from '../spans.js';
import type { Binding, Call, MacroDefinition, Target } from '../types.js';

/** The calls that a macro, and those it reaches through `$crate`, leave for the call's site to resolve. */
type Reach = readonly Path[] | 'open';

export class Skipping {
  private readonly reaches = new Map<MacroDefinition, Reach>();
  private readonly summaries = new Map<MacroDefinition, Summary>();

  constructor(private readonly crate: Crate) {}

  canSkip(call: Call, node: CallNode, definition: MacroDefinition, condition: Condition): boolean {
    const { isLinted } = this.crate;
    if (isLinted && this.isInFocus(call, definition)) return false;
    // A linted crate's imports and exported macros name its items, and a `proc-macro` crate's functions are macros.
    if (((isLinted || this.crate.isProcedural) && node.context === 'items') || this.reachOf(definition) === 'open')
      return false;
    return (
      isPlainInput(node.tokens.inside(node.group), isLinted) &&
      this.isInertAt(call, definition, condition, new Set([definition]))
    );
  }

  private isInFocus(call: Call, definition: MacroDefinition): boolean {
    const { focus, sources } = this.crate.session;
    if (focus === undefined) return false;
    const words = [definition.word, ...[call, ...callsBehind(call.place)].map(({ path }) => lastWord(path))];
    return words.some(word => sources.fileAt(word.position).file.path === focus);
  }

  private isInertAt(call: Call, definition: MacroDefinition, condition: Condition, seen: Set<Target>): boolean {
    const reach = this.reachOf(definition);
    const isInert = ({ target, step }: Binding): boolean => {
      // A stub of the crate's own that raises `compile_error!` rules a configuration out.
      if (target.type === 'builtin' && definition.crate === this.crate && nameText(target.name) === 'compile_error')
        return false;
      if (target.type === 'builtin')
        return isQuiet(target) && (step.type === 'std-prelude' || step.type === 'std-member');
      if (target.type !== 'macro' || this.crate.isLinted) return false;
      return seen.has(target) || this.isInertAt(call, target, condition, seen.add(target));
    };
    if (reach === 'open') return false;
    return reach.every(path => {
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

  private reachOf(definition: MacroDefinition): Reach {
    let reach = this.reaches.get(definition);
    if (!reach) this.reaches.set(definition, (reach = this.explore(definition)));
    return reach;
  }

  private explore(start: MacroDefinition): Reach {
    const paths = new Map<string, Path>();
    const definitions = new Set([start]);
    for (const definition of definitions) {
      const { crate, form, hasLocalInnerMacros } = definition;
      const summary = this.summaries.get(definition) ?? summarise(rulesOf(definition).rules, this.crate.isLinted);
      this.summaries.set(definition, summary);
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
          site: { place: this.crate.root.start?.place ?? definition.place, tick: 0 },
          path,
          namespace: Namespace.Macro,
          condition: ALWAYS,
          kind: 'bang',
        });
        if (bindings.length === 0) return 'open';
        for (const { target } of bindings) {
          if (target.type === 'macro') definitions.add(target);
          else if (!isQuiet(target)) return 'open';
        }
      }
    }
    return [...paths.values()];
  }
}

function isQuiet(target: Target): boolean {
  return target.type === 'builtin' && builtinInput(nameText(target.name)) !== 'include';
}
