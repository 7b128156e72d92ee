/** Where a macro can be seen, and who calls it. */
import { distinct } from '../base/groups.js';
import type { Span } from '../base/source-file.js';
import { ALWAYS, NEVER } from '../cfg/bdd.js';
import { isSameMacro } from '../resolve/find-path/routes.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import type { Scope } from '../resolve/scope.js';
import type { MacroDefinition, TextualEntry } from '../resolve/types.js';
import { compareSites, precedes } from '../resolve/walk-order.js';
import { spellName } from '../syntax/codes.js';
import { Namespace } from '../syntax/namespaces.js';
import { lastIdent } from '../syntax/paths.js';
import { describeCondition } from './conditions.js';
import { publicPaths, type PublicPath } from './public-paths.js';
import { scopeText } from './route.js';

export interface DefinitionView {
  readonly target: string;
  readonly scope: string;
  readonly cfg: string | undefined;
  /** The innermost first. */
  readonly regions: readonly TextualRegion[];
  readonly names: readonly PathName[];
  readonly publicPaths: readonly PublicPath[];
  /** In all targets of the package. */
  readonly callers: readonly Span[];
}

/** A stretch of one module or block in which the bare name means the macro. */
export interface TextualRegion {
  readonly scope: string;
  /** The definition, or the attribute that lets it into this scope. */
  readonly from: Span;
  /** A later definition that takes the name in every configuration. */
  readonly until: Span | undefined;
  readonly cfg: string | undefined;
  /** The modules declared in the stretch, which inherit it along with their own children. */
  readonly modules: readonly string[];
}

export interface PathName {
  readonly path: string;
  /** `undefined` when it is public. */
  readonly visibleIn: string | undefined;
  readonly span: Span | undefined;
}

export function definitionView(analysis: PackageAnalysis, definition: MacroDefinition): DefinitionView {
  const { crate, context } = definition;
  const calls = analysis.crates
    .flatMap(each => each.calls)
    .filter(call => call.bindings.some(({ entity }) => isSameMacro(definition, entity)));
  const idents = distinct(
    calls.map(call => lastIdent(call.path)),
    ident => ident.position,
  );
  return {
    target: `${crate.target.kind} ${crate.target.crateName}`,
    scope: scopeText(context.scope, definition),
    cfg: describeCondition(crate, context.condition, ALWAYS, [context]),
    regions: regionsOf(definition),
    names: pathNamesOf(definition),
    publicPaths: publicPaths(crate, definition, context.condition),
    callers: idents.sort((first, second) => first.position - second.position).map(ident => crate.spanOf(ident)),
  };
}

function regionsOf(definition: MacroDefinition): TextualRegion[] {
  const { crate, name, context } = definition;
  const regions: TextualRegion[] = [];
  for (let scope: Scope | undefined = context.scope; scope; scope = scope.parent) {
    const entries = scope.textual?.get(name) ?? [];
    const own = entries.filter(entry => entry.definition === definition);
    if (own.length === 0) break;
    const [entry] = own;
    const condition = crate.bdd.any(own.map(each => each.condition));
    const successor = entries.find(other => precedes(entry, other) && crate.bdd.implies(condition, other.condition));
    const escape = entry.escapes.at(-1);
    // A successor that escapes along with it leaves it no stretch further out.
    if (escape && successor?.escapes.at(-1) === escape) break;
    regions.push({
      scope: scopeText(scope, definition),
      from: crate.spanOf(escape ? lastIdent(escape.attribute.path) : definition.ident),
      until: successor && crate.spanOf(successor.definition.ident),
      cfg: describeCondition(
        crate,
        condition,
        context.condition,
        entry.escapes.map(each => each.context),
      ),
      modules: inheritors(scope, entry, successor),
    });
  }
  return regions;
}

function inheritors(scope: Scope, entry: TextualEntry, successor: TextualEntry | undefined): string[] {
  const { bdd, modules } = scope.crate;
  const starts = modules
    .filter(({ parent }) => parent?.module === scope.module && scope.contains(parent))
    .flatMap(module => module.start ?? [])
    .filter(start => precedes(entry, start) && !(successor && precedes(successor, start)))
    .filter(start => bdd.and(start.context.condition, entry.condition) !== NEVER);
  return [...new Set(starts.sort(compareSites).map(start => spellName(start.context.scope.name)))];
}

function pathNamesOf(definition: MacroDefinition): PathName[] {
  const { crate } = definition;
  if (!crate.model.hasPathScope) return [];
  const names = crate.withAliases([definition.name]);
  const found = crate.modules.flatMap(module =>
    [...names].flatMap(name =>
      crate.lookup.members
        .lookup(module, name, Namespace.Macro)
        .filter(({ entity }) => entity === definition)
        .map(({ visibility, step }) => {
          const ident = step.type === 'import' ? step.leaf.path.segments.at(-1) : definition.ident;
          return {
            path: `${module.path}::${spellName(name)}`,
            visibleIn: visibility && scopeText(visibility, definition),
            span: ident && crate.spanOf(ident),
          };
        }),
    ),
  );
  // Where `use m;` widens a definition that is an item, the import comes last.
  return distinct(found.toReversed(), ({ path }) => path).reverse();
}
