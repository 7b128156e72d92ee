/**
 * Struct expressions and patterns in exported macros that only the defining crate may write. Fields are not hygienic:
 * their privacy is checked where the macro is called.
 */
import { readVisibility } from '../../resolve/collect/declare-items.js';
import type { Crate } from '../../resolve/crate.js';
import type { ItemDeclaration } from '../../resolve/types.js';
import { readAttributes, type Attribute } from '../../syntax/attributes.js';
import { isPlaceholder } from '../../syntax/body/placeholders.js';
import { T } from '../../syntax/codes.js';
import { Grammar } from '../../syntax/grammar/grammar.js';
import { NO_MATCH } from '../../syntax/grammar/type-grammar.js';
import { identAt, lastIdent, pathText, type Ident } from '../../syntax/paths.js';
import type { TokenRange } from '../../syntax/tokens.js';
import { callerView } from '../expansion/caller-view.js';
import { pathStartOf, resolveSegments, throughImports } from '../paths/path-starts.js';
import { declarationOf } from '../paths/private-members.js';
import type { ExpandedRule, PathUse } from '../types.js';

export interface Field {
  readonly ident: Ident;
  /** Where its visibility is, or would be. */
  readonly visibility: TokenRange;
}

export interface PrivateField {
  readonly expanded: ExpandedRule;
  readonly use: PathUse;
  /** The field where the body names it, or else the struct. */
  readonly ident: Ident;
  /** `undefined` for a struct that is `#[non_exhaustive]`. */
  readonly field: Field | undefined;
}

export function privateFields(crate: Crate): PrivateField[] {
  const view = callerView(crate);
  return view.expandedRules.flatMap(expanded =>
    expanded.paths.flatMap(use => {
      const item =
        use.fields && use.author.crate === crate && !use.at.isTentative ? structBehind(crate, use) : undefined;
      const faults = item && use.fields ? faultsIn(item, use.fields, lastIdent(use.path)) : [];
      return faults
        .filter(({ ident }) => view.crate.hasWritten(ident.position))
        .map(fault => ({ ...fault, expanded, use }));
    }),
  );
}

/** The crate's own public struct, where the path means one struct in every configuration. A private one has its own finding. */
function structBehind(crate: Crate, written: PathUse): ItemDeclaration | undefined {
  const use = throughImports(written);
  const pathStart = pathStartOf(crate, use);
  const isSure = pathStart?.kind === 'anchored' && (pathStart.anchor === '$crate' || pathStart.anchor === 'own-name');
  const resolved = isSure ? resolveSegments(crate, use, pathStart) : undefined;
  const items = new Set(resolved?.isComplete ? resolved.steps.at(-1)?.map(declarationOf) : []);
  const [item] = items;
  return items.size === 1 && item?.node.shape.kind === 'struct' && item.visibility === undefined ? item : undefined;
}

function faultsIn(item: ItemDeclaration, written: TokenRange, name: Ident): Pick<PrivateField, 'ident' | 'field'>[] {
  const hidden = fieldsOf(item).filter(
    ({ visibility }) => readVisibility(visibility, item.context.scope) !== undefined,
  );
  const { tokens, end } = written;
  const starts = tokens.split(T.comma, written.start, end).map(part => afterModifiers(part));
  // A comma may also lie in `pair::<A, b>()`, but no `:` or `,` follows a name there.
  const named = starts
    .filter(index => index + 1 === end || [T.colon, T.comma].includes(tokens.code(index + 1)))
    .flatMap(index => {
      const field = hidden.find(({ ident }) => ident.code === tokens.code(index));
      return field ? [{ ident: identAt(tokens, index), field }] : [];
    });
  if (named.length > 0) return named;
  // `Ticket { row, .. }` is a pattern that leaves the rest alone, while `Ticket { row, ..base }` moves every field.
  const mayIgnoreRest =
    tokens.code(end - 1) === T.dotDot ||
    starts.some(index => isPlaceholder(tokens.code(index)) && tokens.code(index + 1) !== T.colon);
  if (mayIgnoreRest) return [];
  const isSealed = item.node.attributes.some(
    ({ path, predicates }) => pathText(path) === 'non_exhaustive' && predicates.length === 0,
  );
  return hidden.length > 0 || isSealed ? [{ ident: name, field: hidden.at(0) }] : [];
}

function afterModifiers({ tokens, start }: TokenRange): number {
  let index = readAttributes(tokens, start, false, []);
  while (tokens.code(index) === T.ref || tokens.code(index) === T.mut) index++;
  return index;
}

/** Those that it has in every configuration. */
function fieldsOf({ node: { tokens, shape } }: ItemDeclaration): Field[] {
  if (shape.body === NO_MATCH || tokens.code(shape.body) !== T.openBrace) return [];
  const { start, end } = tokens.inside(shape.body);
  const grammar = new Grammar(tokens, end);
  const fields: Field[] = [];
  for (let index = start; index < end;) {
    const attributes: Attribute[] = [];
    const from = readAttributes(tokens, index, false, attributes);
    const name = grammar.visibility(from);
    const after = tokens.code(name + 1) === T.colon ? grammar.type(name + 2) : NO_MATCH;
    if (after === NO_MATCH) break;
    if (attributes.every(({ code }) => code !== T.cfg))
      fields.push({ ident: identAt(tokens, name), visibility: { tokens, start: from, end: name } });
    index = tokens.find(T.comma, after, end) + 1;
  }
  return fields;
}
