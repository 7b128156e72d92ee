/** Visitors for the faults that the analysis has already found and classified. */
import type { Visitors } from './create-rule.js';
import type { RelatedPlace } from '../finding.js';
import type { NodeTypes } from './nodes.js';
import type { Crate } from '../../resolve/crate.js';
import type { Call, Import, WalkFault } from '../../resolve/types.js';
import { certain } from '../../resolve/contexts.js';
import { occurrenceOf, type Occurrence } from '../../resolve/faults/reachability.js';
import type { LookupFault } from '../../resolve/faults/verdicts.js';
import { lastWord, pathText, wordText, type Path } from '../../syntax/paths.js';
import type { Span } from '../../base/source-file.js';
import { expansionNote, spelledAs } from '../../wording/phrases.js';

/** A call or an import that is at fault. */
export interface Reference {
  readonly crate: Crate;
  readonly site: Call | Import;
  readonly path: Path;
  readonly span: Span;
  /** The last segment. */
  readonly name: string;
  /** The whole path, as a call or an import spells it. */
  readonly text: string;
  /** The call behind it, when it is in a macro's body. */
  readonly related: readonly RelatedPlace[];
}

export type LookupFaultOf<Kind extends LookupFault['kind']> = LookupFault & { readonly kind: Kind };

export function onLookupFault<Kind extends LookupFault['kind']>(
  kinds: readonly Kind[],
  handle: (fault: LookupFaultOf<Kind>, reference: Reference) => void,
): Visitors {
  const visit = (node: NodeTypes['MacroCall' | 'MacroImport']): void => {
    const { fault, crate } = node;
    if (!fault || !kinds.includes(fault.kind as Kind)) return;
    const site = node.type === 'MacroCall' ? node.call : node.import;
    const path = site.type === 'call' ? site.path : site.leaf.path;
    const text = site.type === 'call' ? spelledAs(site.kind, pathText(path)) : pathText(path);
    const related = expansionNote(fault.word, site.place).filter(
      ({ span }) => span.file !== node.span.file || span.start !== node.span.start,
    );
    handle(fault as LookupFaultOf<Kind>, {
      crate,
      site,
      path,
      span: node.span,
      name: wordText(lastWord(path)),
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
      const { place, failing, kind } = fault;
      // A file must lex whatever becomes of its tokens, and a limit is ours to own up to. An attribute is wrong wherever it applies.
      const sure = kind === 'file' || kind === 'limit' ? failing : crate.bdd.and(failing, certain(place));
      const occurrence = occurrenceOf(crate, sure, kind === 'module' ? place.condition : failing);
      if (occurrence) handle(fault as WalkFault & { readonly kind: Kind }, node, occurrence);
    },
  };
}
