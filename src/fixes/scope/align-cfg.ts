/**
 * The fixes for a macro that is compiled out where it is used.
 *
 * Invariant: a new or wider `cfg` changes only the configurations that fail. It is still a guess which side is wrong.
 */
import type { Fix } from '../../base/edit.js';
import { textOf } from '../../base/source-file.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { isMacro } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import { laterEntry } from '../../resolve/faults/diagnosis.js';
import type { LookupFaultOf } from '../../resolve/faults/verdicts.js';
import { importQuery } from '../../resolve/lookup/lookup.js';
import type { Binding, WalkContext } from '../../resolve/types.js';
import { itemsAround, writtenItem, type WrittenItem } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { CallNode, ItemNode } from '../../syntax/outline.js';
import { isBare, lastIdent } from '../../syntax/paths.js';
import type { FaultyReference } from '../../wording/reference.js';
import { addAttributes, removeAttribute, replaceAttribute } from '../edits/attributes.js';
import { cfgAttributes, spellCondition } from '../edits/conditions.js';
import { changeImport } from '../edits/import-leaves.js';
import { allocFix } from './bring-into-scope.js';
import { wordsLeadingTo } from './enclosing-items.js';
import { fixOf, type Edits } from './fixes.js';
import { nameByPath } from './naming.js';
import { reorderFixes } from './reorder.js';

export function alignFixes(fault: LookupFaultOf<'gated'>, reference: FaultyReference): Fix[] {
  const { crate, site, path } = reference;
  const { candidate, failing } = fault;
  if (!candidate || !isMacro(candidate.entity)) return [];
  const { entity } = candidate;
  const query =
    site.type === 'call' ? crate.lookup.callQuery(site, ALWAYS) : importQuery(site, Namespace.Macro, ALWAYS);
  const later = isBare(path) ? laterEntry(crate, query, failing) : undefined;
  if (later) return reorderFixes(later, reference);
  const { bindings } = crate.lookup.resolve(query);
  const isAlone = bindings.every(binding => binding.entity === entity);
  const wider = isAlone
    ? [...macroUseFix(candidate, failing), ...widenFix(crate, candidate, failing, site.context)]
    : [];
  const narrower = fault.occurrence.isEverywhere ? [] : narrowFix(reference, failing, candidate);
  // Where the macro is there all along, only the way to it is missing.
  const byPath = isAlone ? nameByPath(reference, [entity]) : [];
  if (byPath.length > 0) return [...byPath, ...wider, ...narrower];
  const fromAlloc = entity.type === 'builtin' && isBare(path) ? allocFix(reference, entity) : [];
  // Code that is not a test was hardly meant to exist only in tests.
  const isForTests = crate.bdd.implies(candidate.condition, crate.test);
  return isForTests ? [...fromAlloc, ...wider, ...narrower] : [...fromAlloc, ...narrower, ...wider];
}

/** Puts the import, the statement or the item that has the call under the `cfg` where the macro is there. */
function narrowFix({ crate, site, path }: FaultyReference, failing: Condition, { step, entity }: Binding): Fix[] {
  const near = [...(entity.type === 'macro' ? [entity.context] : []), ...('context' in step ? [step.context] : [])];
  const gate = (what: string, given: Condition, edit: (attributes: string[]) => Edits): Fix[] => {
    const attributes = cfgAttributes(crate, crate.bdd.not(failing), given, near);
    return attributes ? fixOf(`Put the ${what} under \`${attributes[0]}\``, 'unsafe', edit(attributes)) : [];
  };
  if (site.type === 'import' && lastIdent(path).mark === 0)
    return gate('import', site.context.condition, attributes => changeImport(site, { attributes }));
  const [ident] = wordsLeadingTo(lastIdent(path), site.context);
  const holders = ident ? itemsAround(ident, site.context) : [];
  const item = holders.find(holder => canTakeCfg(crate, holder));
  const isInImpl = holders.some(({ node }) => node.type === 'item' && node.shape.kind === 'impl');
  if (!item || (item.node.type === 'item' && (isInImpl || mayBeMissed(crate, item.node)))) return [];
  return gate(item.node.type, conditionOf(item, site.context), attributes => addAttributes(item, attributes));
}

/**
 * An attribute goes on an item or a statement. The call is neither in `assert_eq!(n, one!())` or `[one!(); 4]`, nor as
 * a block's last expression. What a macro makes of its input only the walk knows.
 */
function canTakeCfg(crate: Crate, { body, node }: WrittenItem<ItemNode | CallNode>): boolean {
  if (node.type === 'item') return node.shape.kind !== 'module';
  const { tokens } = node;
  const position = tokens.position(node.group);
  const syntaxes = crate.calls.flatMap(({ node: walked }) =>
    walked.type === 'call' && walked.tokens.position(walked.group) === position ? walked.syntax : [],
  );
  if (syntaxes.length === 0 || syntaxes.includes('expression')) return false;
  if (syntaxes.every(syntax => syntax === 'items')) return true;
  const isInBlock =
    body.open !== undefined && tokens.code(body.open) === T.openBrace && tokens.code(body.open - 1) !== T.bang;
  return isInBlock && (tokens.code(node.end - 1) === T.semicolon || node.end < body.end);
}

/** Where the item around the place is compiled: `cfg`s further in do not count. */
function conditionOf({ node }: WrittenItem<ItemNode | CallNode>, context: WalkContext): Condition {
  const { crate, module } = context.scope;
  let condition = module.start?.context.condition ?? ALWAYS;
  const end = node.tokens.position(node.type === 'item' ? node.shape.head : node.pathStart);
  for (let { enclosing } = context; enclosing?.node; enclosing = enclosing.parent) {
    for (const { code, tokens, start, input, predicates } of enclosing.attributes) {
      const isOutside = tokens === node.tokens && tokens.position(start) < end;
      if (code === T.cfg && isOutside && predicates.length === 0)
        condition = crate.bdd.and(condition, crate.evaluate(tokens.inside(input)));
    }
  }
  return condition;
}

/** Without an item that other code names, the configuration would still fail, and with an error that is not ours. */
function mayBeMissed(crate: Crate, { tokens, shape }: ItemNode): boolean {
  const name = tokens.code(shape.head);
  if (name === T.underscore) return false;
  if (tokens.text(shape.head) === 'main') return true;
  return [...crate.files.keys()].some(({ tokens: other }) =>
    other === tokens
      ? other.contains(name, 0, shape.head) || other.contains(name, shape.end, other.length)
      : other.contains(name, 0, other.length),
  );
}

/** Widens the one `cfg` on the definition, or on the import that leads to it. */
function widenFix(crate: Crate, { step }: Binding, failing: Condition, user: WalkContext): Fix[] {
  const { bdd } = crate;
  const declared = step.type === 'textual' ? step.definition : 'node' in step ? step : undefined;
  const cfgs = declared?.node.attributes.filter(({ code }) => code === T.cfg) ?? [];
  if (!declared || cfgs.length !== 1 || cfgs[0].predicates.length > 0 || !writtenItem(declared)) return [];
  const { context } = declared;
  const [cfg] = cfgs;
  const given = context.scope.module.start?.context.condition ?? ALWAYS;
  const holds = crate.evaluate(cfg.tokens.inside(cfg.input));
  if (context.scope.crate !== crate || !bdd.implies(failing, given) || bdd.and(failing, holds) !== NEVER) return [];
  // An import that is gated because its macro is would only fail in the call's place, and be gated again.
  if (
    declared.type === 'import' &&
    crate.lookup.resolve(importQuery(declared, Namespace.Macro, failing)).gaps.length > 0
  )
    return [];
  const predicate = spellCondition(crate, bdd.or(holds, failing), given, [context, user]);
  const what = declared.type === 'import' ? 'import' : 'definition';
  if (predicate === undefined) return [];
  return predicate === 'all()'
    ? fixOf(`Remove the \`cfg\` from the ${what}`, 'unsafe', removeAttribute(cfg, context))
    : fixOf(
        `Widen the ${what} to \`#[cfg(${predicate})]\``,
        'unsafe',
        replaceAttribute(cfg, context, `cfg(${predicate})`),
      );
}

/** Applies a `#[cfg_attr(.., macro_use)]` always, where that is all that is missing. */
function macroUseFix({ step }: Binding, failing: Condition): Fix[] {
  const uses = step.type === 'textual' ? step.escapes : step.type === 'macro-use' ? [step] : [];
  const edits = uses
    .filter(({ condition, context }) => {
      const { bdd } = context.scope.crate;
      return bdd.implies(failing, context.condition) && !bdd.implies(failing, condition);
    })
    .map(({ attribute, context, subject: { node } }) => {
      const item = node && !attribute.isInner ? writtenItem({ node, context }) : undefined;
      const text = `#[${textOf(context.scope.crate.session.sources.rangeSpan(attribute))}]`;
      return [removeAttribute(attribute, context), item && addAttributes(item, [text])];
    });
  return fixOf('Apply `#[macro_use]` in every configuration', 'unsafe', edits);
}
