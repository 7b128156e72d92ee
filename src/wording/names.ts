/** How the name rules speak of a path, and of what it lacks. */
import type { RelatedPlace, Span } from '../base/source-file.js';
import type { NameFault, NameFaultOf, NameUse } from '../names/types.js';
import type { GateAdvice } from '../resolve/faults/gate-advice.js';
import type { Scope } from '../resolve/scope.js';
import { identText, lastIdent, pathText } from '../syntax/paths.js';
import { gateCause, gateHelp, gateSentence, IF_ONE_IS_ALWAYS_ON } from './gates.js';
import { expansionNote } from './phrases.js';

export interface GatedWording {
  /** What is missing, as the source spells it. */
  readonly name: string;
  /** What follows the name. */
  readonly reason: string;
  readonly help: string;
  readonly cause: readonly (string | Span)[] | undefined;
}

/** As a message calls the faulty code. */
export function nounFor({ item }: NameUse): string {
  return item ? 'import' : 'code';
}

/** As source in the linted crate would: `crate::net`, or `tokio::net`. */
export function moduleText({ crate, path }: Scope): string {
  return crate.isLinted ? path : path.replace('crate', crate.target.crateName);
}

/** Points at the call, when the segment is in a macro's body. */
export function callNote({ ident, use }: NameFault, span: Span): RelatedPlace[] {
  return expansionNote(ident, use.context).filter(
    note => note.span.file !== span.file || note.span.start !== span.start,
  );
}

export function gatedWording(fault: NameFaultOf<'gated'>, advice: GateAdvice): GatedWording {
  const { use, ident, missing, occurrence } = fault;
  const { root, segments } = use.path;
  const word = identText(ident);
  const upToFault = pathText({ root, segments: segments.slice(0, segments.indexOf(ident) + 1) });
  const what = nounFor(use);
  if (missing === 'unloaded') {
    return {
      name: word,
      reason: 'is a name only where an `extern crate` loads it, and this crate has none for it',
      help: `Add \`extern crate ${word};\` to the crate root.`,
      cause: ['extern crate', word],
    };
  }
  const isCrate = missing === 'dependency' || (missing === 'std' && word === 'std');
  // The gate of `mod zip` is around `zip::Packer`, and on `zip` itself.
  const gates = advice.gates.map(gate => (gate.role === 'module' ? { ...gate, role: 'definition' as const } : gate));
  const isWithinModule = ident !== lastIdent(use.path) && advice.gates.every(({ role }) => role === 'module');
  const isAlwaysWithoutStd = missing === 'std' && advice.gates.every(({ predicate }) => predicate === undefined);
  return {
    name: isWithinModule && gates.length > 0 ? pathText(use.path) : upToFault,
    reason: isAlwaysWithoutStd
      ? `${isCrate ? 'is not linked' : 'needs `std`'}, and this crate is \`#![no_std]\``
      : gateSentence(isWithinModule ? advice : { ...advice, gates }, occurrence, what, isCrate),
    help: helpFor(fault, advice),
    cause: missing === 'platform-module' ? ['platform', word] : (gateCause(advice) ?? ['compiled out', word]),
  };
}

function helpFor({ missing, use }: NameFaultOf<'gated'>, advice: GateAdvice): string {
  const what = nounFor(use);
  if (missing === 'platform-module') {
    const predicate = advice.gates.at(0)?.predicate;
    const gate = predicate === undefined ? "its platform's `cfg`" : `\`#[cfg(${predicate})]\``;
    return `Put this ${what} under ${gate}. If the crate is for some platforms only, list them as \`platforms\` in macroscope.toml.`;
  }
  const help = gateHelp(advice, 'the name');
  if (missing === 'std')
    return `Take it from \`core\` or \`alloc\` if they have it, or put this ${what} under the \`cfg\` that keeps \`std\`.`;
  return advice.choice.length === 0 && needsOneOf(advice).length > 1 ? `${help} ${IF_ONE_IS_ALWAYS_ON}` : help;
}

/** The features of which the code needs one, where each has a definition of its own. */
export function needsOneOf({ gates, choice }: GateAdvice): readonly string[] {
  if (choice.length > 0) return choice;
  const features = gates.flatMap(({ feature, crate }) => (feature !== undefined && crate.isLinted ? feature : []));
  return features.length === gates.length ? features : [];
}
