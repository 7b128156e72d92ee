/**
 * The crates that a derive brings into an exported macro. The path to the derive may be faultless:
 *
 *     #[derive($crate::__private::Serialize)] pub struct $name;
 *
 * and yet its output has `extern crate serde`, which the caller may lack.
 */
import { NEVER } from '../../cfg/bdd.js';
import { routeOf } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import type { Binding, MacroDefinition } from '../../resolve/types.js';
import { T } from '../../syntax/codes.js';
import { identText, lastIdent, type Ident } from '../../syntax/paths.js';
import { Kind, nameOf } from '../../syntax/tokens.js';
import { callerView, type CallerView } from '../expansion/caller-view.js';
import { pathStartOf, resolveSegments, throughImports } from '../paths/path-starts.js';
import { Supply } from '../paths/supplied-names.js';
import { isNamedAfter } from '../procedural/companions.js';
import { outputOf } from '../procedural/output.js';
import type { OutputPath } from '../procedural/pieces.js';
import { isQuotingMacro } from '../procedural/quotes.js';
import type { ExpandedRule, PathUse } from '../types.js';

export interface AppliedDerive {
  readonly expanded: ExpandedRule;
  /** The last segment of the derive's path. */
  readonly ident: Ident;
  readonly derive: MacroDefinition;
  /** Where its output names the crate. */
  readonly named: Ident;
}

/** `kit::Trait`, `extern crate kit` and `use kit as k`. */
const CRATE_OR_MODULE = /\b(\w+)\s*::|(?<=\b(?:crate|use)\s+(?:::\s*)?)(\w+)/g;

export function appliedDerives(crate: Crate): AppliedDerive[] {
  const view = callerView(crate);
  return view.expandedRules.flatMap(expanded =>
    expanded.paths
      .filter(({ role, at }) => role === 'derive' && !at.isGated)
      .flatMap(use => leakOf(view, expanded, use) ?? []),
  );
}

function leakOf(view: CallerView, expanded: ExpandedRule, use: PathUse): AppliedDerive | undefined {
  const { crate } = view;
  const ident = lastIdent(use.path);
  const binding = view.crate.hasWritten(ident.position) ? deriveBehind(crate, throughImports(use)) : undefined;
  const derive = binding?.entity;
  if (!binding || derive?.type !== 'macro' || isToldOfCrate(expanded.definition, derive)) return undefined;
  const paths = companionPaths(crate, derive, binding);
  const supply = paths.length > 0 ? new Supply(view) : undefined;
  // `use $crate::serde;` serves the derive's `serde::Serialize`, but not its `::serde::Serialize`.
  const leak = paths.find(
    ({ path }) => path.root || !supply?.covers(expanded, { ...use, path, role: 'type' }, 0, use.at.rib),
  );
  return leak && { expanded, ident, derive, named: leak.path.segments[0] };
}

/** A derive that is not reached through `$crate` has a finding of its own. */
function deriveBehind(crate: Crate, use: PathUse): Binding | undefined {
  const pathStart = pathStartOf(crate, use);
  if (pathStart?.kind !== 'anchored' || pathStart.anchor !== '$crate') return undefined;
  const { steps, isComplete } = resolveSegments(crate, use, pathStart);
  return steps
    .at(isComplete ? -1 : steps.length)
    ?.find(({ entity }) => entity.type === 'macro' && entity.form === 'procedural');
}

/** `#[serde(crate = "..")]`, `#[kit(crate_path = ..)]` or `#[kit(root = $crate::kit)]`, in one of the derive's helper attributes. */
function isToldOfCrate({ node: { tokens, shape } }: MacroDefinition, { helpers }: MacroDefinition): boolean {
  for (let index = shape.head; index < shape.end; index++) {
    if (!tokens.isIdentifier(index) || !helpers.includes(tokens.name(index))) continue;
    const isList = tokens.kind(index + 1) === Kind.Open;
    if (/[ck]rate/.test(tokens.text(index)) && (isList || tokens.code(index + 1) === T.equals)) return true;
    for (let inner = index + 1; isList && inner < tokens.next(index + 1); inner++) {
      const kind = tokens.kind(inner);
      if (
        kind === Kind.DollarCrate ||
        ((kind === Kind.Identifier || kind === Kind.Literal) && /[ck]rate/.test(tokens.text(inner)))
      )
        return true;
    }
  }
  return false;
}

/** The paths in the derive's output that start with its companion, unless that is the linted crate, which every caller has. */
function companionPaths(crate: Crate, derive: MacroDefinition, binding: Binding): OutputPath[] {
  const reexporters = routeOf(binding).flatMap(step =>
    'context' in step ? step.context.scope.crate.target.crateName : [],
  );
  const isCompanion = (name: string): boolean =>
    name !== crate.target.crateName && (reexporters.includes(name) || isNamedAfter(derive.crate, name));
  const { owner, session, target } = derive.crate;
  // A search of the text is far cheaper than a walk of every function.
  if (![...session.files.textOf(owner, target).find(CRATE_OR_MODULE)].some(isCompanion)) return [];
  const macroCrate = session.libraryInFull(owner, isQuotingMacro);
  const output = macroCrate && outputOf(macroCrate);
  if (!output) return [];
  const isImported = (name: Ident): boolean =>
    output.pieces.some(({ ribs }) =>
      ribs.some(rib =>
        rib.names.get(nameOf(name.code))?.some(({ source }) => source && source.path.segments[0].code !== name.code),
      ),
    );
  return output.pieces
    .flatMap(({ paths }) => paths)
    .filter(({ path: { root, segments }, isImport, at }) => {
      const [first] = segments;
      if ((segments.length === 1 && !isImport) || at.isGated || !isCompanion(identText(first))) return false;
      const isEmitted = output.functions.macrosEmitting(first.position).includes(derive);
      return isEmitted && crate.externs.translate(at.condition) !== NEVER && (root !== undefined || !isImported(first));
    });
}
