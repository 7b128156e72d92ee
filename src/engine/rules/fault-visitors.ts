/** Visitors for the faults that the analysis has already found and classified. */
import { certain } from '../../resolve/contexts.js';
import { occurrenceOf, type Occurrence } from '../../resolve/faults/reachability.js';
import type { LookupFault, LookupFaultOf } from '../../resolve/faults/verdicts.js';
import type { WalkFault } from '../../resolve/types.js';
import { lastIdent, pathText, identText } from '../../syntax/paths.js';
import { expansionNote, spelledAs } from '../../wording/phrases.js';
import type { FaultyReference } from '../../wording/reference.js';
import type { Visitors } from './create-rule.js';
import type { NodeTypes } from './nodes.js';

export function onLookupFault<Kind extends LookupFault['kind']>(
  kinds: readonly Kind[],
  handle: (fault: LookupFaultOf<Kind>, reference: FaultyReference) => void,
): Visitors {
  const visit = (node: NodeTypes['MacroCall' | 'MacroImport']): void => {
    const { fault, crate } = node;
    if (!fault || !kinds.includes(fault.kind as Kind)) return;
    const site = node.type === 'MacroCall' ? node.call : node.import;
    const path = site.type === 'call' ? site.path : site.leaf.path;
    const text = site.type === 'call' ? spelledAs(site.kind, pathText(path)) : pathText(path);
    const related = expansionNote(fault.ident, site.context).filter(
      ({ span }) => span.file !== node.span.file || span.start !== node.span.start,
    );
    handle(fault as LookupFaultOf<Kind>, {
      crate,
      site,
      path,
      span: node.span,
      name: identText(lastIdent(path)),
      text,
      related,
    });
  };
  return { MacroCall: visit, MacroImport: visit };
}

/** Only a fault that a user can reach, in code that no procedural macro may rewrite, is handed on. */
export function onWalkFault<Kind extends WalkFault['kind']>(
  kinds: readonly Kind[],
  handle: (fault: WalkFault & { readonly kind: Kind }, node: NodeTypes['WalkFault'], occurrence: Occurrence) => void,
): Visitors {
  return {
    WalkFault(node): void {
      const { crate, fault } = node;
      if (!kinds.includes(fault.kind as Kind)) return;
      const { context, failing, kind } = fault;
      // A file must lex whatever becomes of its tokens, and a limit is ours to own up to. An attribute is wrong wherever it applies.
      const sure = kind === 'file' || kind === 'limit' ? failing : crate.bdd.and(failing, certain(context));
      const occurrence = occurrenceOf(crate, sure, kind === 'module' ? context.condition : failing);
      if (occurrence) handle(fault as WalkFault & { readonly kind: Kind }, node, occurrence);
    },
  };
}
