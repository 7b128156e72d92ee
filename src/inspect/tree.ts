/** The modules of a package's crates in the order of the walk, with their macros, and the calls written in them. */
import { distinct } from '../base/groups.js';
import { memoize } from '../base/memoize.js';
import type { Span } from '../base/source-file.js';
import type { Target } from '../cargo/types.js';
import { ALWAYS } from '../cfg/bdd.js';
import { isMacro } from '../resolve/bindings.js';
import type { Crate } from '../resolve/crate.js';
import type { CallStatus } from '../resolve/faults/verdicts.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import type { Scope } from '../resolve/scope.js';
import type { MacroDefinition, Site } from '../resolve/types.js';
import { compareSites } from '../resolve/walk-order.js';
import { spellName } from '../syntax/codes.js';
import { Namespace } from '../syntax/namespaces.js';
import { lastIdent, pathText, identText } from '../syntax/paths.js';
import { describeCondition } from './conditions.js';
import { identityOf, viewOf, type MacroView } from './macros.js';
import { publicPaths } from './public-paths.js';

export interface CrateTree {
  readonly package: string;
  readonly name: string;
  readonly kind: Target['kind'];
  readonly modules: readonly ModuleView[];
}

export interface ModuleView {
  readonly path: string;
  readonly file: string;
  /** What it needs beyond what its parent does. */
  readonly cfg: string | undefined;
  /** The crates whose macros it loads with `#[macro_use] extern crate`. */
  readonly loads: readonly string[];
  readonly defines: readonly (MacroView & { readonly cfg: string | undefined })[];
  /** The macros that stay in textual scope after it, those of its children included. */
  readonly escapes: readonly string[];
  /** The paths by which other crates reach the macros that it defines or re-exports. */
  readonly exports: readonly string[];
}

export interface CallView {
  readonly span: Span;
  readonly name: string;
  readonly path: string;
  readonly status: CallStatus;
  readonly definitions: readonly MacroView[];
}

export function crateTrees(analysis: PackageAnalysis): CrateTree[] {
  return analysis.crates.map(crate => ({
    package: crate.owner.name,
    name: crate.target.crateName,
    kind: crate.target.kind,
    modules: moduleViews(crate),
  }));
}

export function callViews(analysis: PackageAnalysis): CallView[] {
  return analysis.writtenCalls().map(({ instances, status }) => {
    const [{ path, context }] = instances;
    const ident = lastIdent(path);
    const macros = instances.flatMap(call => call.bindings.map(binding => binding.entity)).filter(isMacro);
    return {
      span: context.scope.crate.spanOf(ident),
      name: identText(ident),
      path: pathText(path),
      status,
      definitions: distinct(macros, identityOf).map(viewOf),
    };
  });
}

function moduleViews(crate: Crate): ModuleView[] {
  const definitions = byModule(crate.definitions.toSorted(compareSites));
  const loads = byModule(crate.macroUses);
  const publicImports = crate.canBeDependedOn
    ? crate.imports.filter(item => item.leaf.binding && !item.visibility)
    : [];
  const reexports = byModule(publicImports);
  const starts = crate.modules.flatMap(module => module.start ?? []).sort(compareSites);
  return starts.map(({ context }) => {
    const { scope: module, condition } = context;
    const define = (definition: MacroDefinition): ModuleView['defines'][number] => ({
      ...viewOf(definition),
      cfg: describeCondition(crate, definition.context.condition, condition, [definition.context]),
    });
    const passedOn = (reexports.get(module) ?? []).flatMap(item =>
      crate.lookup.members.imported(item, Namespace.Macro),
    );
    const macros = [...(definitions.get(module) ?? []), ...passedOn.map(({ entity }) => entity).filter(isMacro)];
    return {
      path: module.path,
      file: context.source.file.file.path,
      cfg: describeCondition(crate, condition, module.parent?.module.start?.context.condition ?? ALWAYS, [context]),
      loads: (loads.get(module) ?? []).flatMap(({ subject }) =>
        subject.type === 'extern-crate' ? [identText(subject.crateName)] : [],
      ),
      defines: (definitions.get(module) ?? []).map(define),
      escapes: escapingFrom(module),
      exports: [...new Set(macros.flatMap(macro => publicPaths(crate, macro)).map(({ path }) => path))],
    };
  });
}

function escapingFrom(module: Scope): string[] {
  if (module.escapes.length === 0) return [];
  const lifted = [...(module.parent?.textual?.values() ?? [])]
    .flat()
    .filter(entry => entry.escapes.at(-1)?.subject === module);
  return [...new Set(lifted.sort(compareSites).map(entry => spellName(entry.definition.name)))];
}

function byModule<Item extends Site>(items: readonly Item[]): Map<Scope, Item[]> {
  const groups = new Map<Scope, Item[]>();
  for (const item of items) memoize(groups, item.context.scope.module, () => []).push(item);
  return groups;
}
