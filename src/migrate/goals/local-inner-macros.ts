/** Spells out what `local_inner_macros` does: `$crate::` before each bare call of the body. */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import { removeListEntry } from '../../fixes/edits/attributes.js';
import { insertAt } from '../../fixes/edits/layout.js';
import { attributesWithRole } from '../../resolve/collect/macro-attributes.js';
import { rulesOf } from '../../resolve/macro-rules.js';
import { findingSpan } from '../../resolve/spans.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { attributeList } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent, identAt, type Ident } from '../../syntax/paths.js';
import { Kind, nameOf, type TokenRange } from '../../syntax/tokens.js';
import type { Leftover, Outcome } from '../outcome.js';
import { applyProvable } from '../proof/changes.js';
import type { Snapshot } from '../proof/snapshot.js';
import type { Reason } from '../reasons.js';
import { mayWrite } from '../rust-version.js';
import { callsIn } from '../survey/bodies.js';

export function removeLocalInnerMacros(before: Snapshot, only: ReadonlySet<Name> | undefined): Outcome {
  const marked = before.analysis.crates
    .flatMap(crate => crate.definitions)
    .filter(({ hasLocalInnerMacros, name }) => hasLocalInnerMacros && (only?.has(name) ?? true));
  const leftovers: Leftover[] = [];
  const leave = (definition: MacroDefinition, reason: Reason): void =>
    void leftovers.push({
      span: findingSpan(flagsOf(definition)[0], definition.context),
      subject: 'local_inner_macros',
      reason,
    });
  const changes = [...groupBy(marked, definition => flagsOf(definition)[0].position).values()].flatMap(
    ([definition]) => {
      const edits = rewrite(before, definition);
      if (typeof edits !== 'string') return [{ definition, edits }];
      leave(definition, edits);
      return [];
    },
  );
  const { snapshot, rejected } = applyProvable(before, changes);
  for (const { definition } of rejected) leave(definition, 'unproved');
  return { snapshot, leftovers };
}

function rewrite(snapshot: Snapshot, definition: MacroDefinition): Edit[] | Reason {
  const { crate, context } = definition;
  if (!mayWrite(crate.owner, 'macro-path')) return 'rust-version';
  const isHelper = (name: Name): boolean => crate.lookup.members.lookup(crate.root, name, Namespace.Macro).length > 0;
  const calls = callsIn(definition).filter(
    ({ path, isNested }) => isBare(path) && !isNested && isHelper(nameOf(lastIdent(path).code)),
  );
  if (!calls.every(call => snapshot.bodies.acceptsPath(call)) || passesCallback(definition, isHelper))
    return 'call-as-argument';
  // In a transcriber the flag has a mark; its place in the file is what matters.
  const removals = flagsOf(definition).flatMap(flag => removeListEntry({ ...flag, mark: 0 }, context) ?? []);
  const spans = calls.map(({ path }) => crate.spanOf(lastIdent(path)));
  const edits = [...removals, ...spans.map(({ file, start }) => insertAt(file, start, '$crate::'))];
  const isWritten = spans.every(({ file, end }) => /^\s*!/.test(file.text.slice(end, end + 80)));
  return removals.length > 0 && isWritten && snapshot.canEdit(edits) ? edits : 'not-editable';
}

function flagsOf({ node }: MacroDefinition): Ident[] {
  return attributesWithRole(node.attributes, 'export')
    .flatMap(attribute => attributeList(attribute) ?? [])
    .filter(({ tokens, start }) => tokens.code(start) === T.local_inner_macros)
    .map(({ tokens, start }) => identAt(tokens, start));
}

/** In `apply!(helper)`, where `apply!` calls `$name!(..)`, the flag makes `helper` mean `$crate::helper` too. */
function passesCallback(definition: MacroDefinition, isHelper: (name: Name) => boolean): boolean {
  const some = (owner: MacroDefinition, test: (range: TokenRange, index: number) => boolean): boolean =>
    rulesOf(owner).rules.some(({ transcriber }) => {
      for (let index = transcriber.start; index < transcriber.end; index++)
        if (transcriber.tokens.isIdentifier(index) && test(transcriber, index)) return true;
      return false;
    });
  const namesHelper = some(definition, ({ tokens }, index) => {
    const isPart = [T.dollar, T.dot, T.pathSeparator, T.at].includes(tokens.code(index - 1));
    const isApplied = [T.bang, T.pathSeparator].includes(tokens.code(index + 1));
    return !isPart && !isApplied && isHelper(tokens.name(index));
  });
  const callsMetavariable = ({ tokens }: TokenRange, index: number): boolean =>
    tokens.code(index - 1) === T.dollar && tokens.code(index + 1) === T.bang && tokens.kind(index + 2) === Kind.Open;
  return namesHelper && definition.crate.definitions.some(other => some(other, callsMetavariable));
}
