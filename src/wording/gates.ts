/** How rules say that a name is compiled out, and what to do about it. */
import type { RelatedPlace, Span } from '../base/source-file.js';
import type { Crate } from '../resolve/crate.js';
import { featuresOpening, publicName, type GateAdvice } from '../resolve/faults/gate-advice.js';
import type { Gate, GateRole } from '../resolve/faults/gates.js';
import type { Occurrence } from '../resolve/faults/reachability.js';

/** More alternatives than this make a sentence that nobody reads. */
const MAX_ALTERNATIVES = 3;

export const IF_ONE_IS_ALWAYS_ON =
  'If one of those features is always meant to be on, say so with a `compile_error!`, or under `at-least-one-of` in macroscope.toml.';

const VERBS: Readonly<Record<GateRole, string>> = {
  definition: 'is defined',
  import: 'is imported',
  module: 'is in a module that is compiled',
  export: 'is exported',
  'macro-use': 'is brought in by `#[macro_use]`',
  derive: 'belongs to a derive that is applied',
  std: 'needs `std`, which is linked',
  dependency: 'is a dependency',
};

/**
 * What follows the name: "is imported only with the feature `fancy`, and this call is compiled without it too".
 * `what` is the faulty code. `isCrate`: the name is that of a crate, and not of something in it.
 */
export function gateSentence(advice: GateAdvice, occurrence: Occurrence, what: string, isCrate = false): string {
  const { crate, isEverywhere } = occurrence;
  const { gates, ownFeatures, choice } = advice;
  const otherwise = (count: number, several = 'them'): string =>
    `and this ${what} is compiled without ${count > 1 ? several : 'it'}${isEverywhere ? '' : ' too'}`;
  const [first] = gates;
  const requirements = gates.every(gate => gate.crate.owner === first.crate.owner) ? requirementsOf(gates) : [];
  if (requirements.length > 0 && requirements.length <= MAX_ALTERNATIVES) {
    const isOwn = first.crate.owner === crate.owner;
    const where = isOwn ? '' : ` ${first.dependency ? 'of' : 'in'} \`${first.crate.owner.name}\``;
    const spelled = requirements.map((each, at) => spellRequirement(each, requirements[at - 1], isOwn ? 'the' : 'its'));
    return `${verbOf(gates, isCrate)}${where} only with ${spelled.join(' or ')}, ${otherwise(spelled.length, 'any of them')}`;
  }
  if (choice.length > 0) return `is there with ${anyFeatureOf(choice)}, ${otherwise(choice.length, 'any of them')}`;
  if (ownFeatures.length > 0 && gates.length === 0)
    return `is there with ${featureList(ownFeatures)}, ${otherwise(ownFeatures.length)}`;
  const fault = isCrate ? 'is not a dependency' : 'is compiled out';
  return `${fault} in ${isEverywhere ? 'every' : 'a'} configuration that compiles this ${what}`;
}

/** `thing` is what is missing: "the macro". */
export function gateHelp(advice: GateAdvice, thing: string): string {
  const { gates, ownFeatures, choice, dependencyFeatures, codeFeature } = advice;
  const [gate] = gates;
  if (gates.length === 1 && gate.role === 'derive')
    return `Put the attribute under the same condition as its derive: \`#[cfg_attr(${gate.predicate}, ..)]\`.`;
  if (choice.length > 0) return `Put this code under ${anyOf(choice)}. ${IF_ONE_IS_ALWAYS_ON}`;
  const gating = ownFeatures.length > 0 ? `this code under \`#[cfg(${allOf(ownFeatures)})]\`` : undefined;
  if (dependencyFeatures) {
    const { dependency, features } = dependencyFeatures;
    const entries = features.map(feature => `${dependency.key}/${feature}`);
    const enabling =
      codeFeature === undefined || dependency.kind === 'dev'
        ? `Add ${quoted(features)} to the features of the dependency \`${dependency.key}\``
        : `Add ${quoted(entries)} to the feature \`${codeFeature}\``;
    return `${enabling} in Cargo.toml${gating ? `, or put ${gating}` : ''}.`;
  }
  const provide = gates.at(0)?.dependency
    ? 'make the dependency unconditional'
    : `provide ${thing} in the other configurations too`;
  if (!gating) return `Give this code the same \`cfg\`, or ${provide}.`;
  return codeFeature === undefined
    ? `Put ${gating}, or ${provide}.`
    : `Put ${gating}, or add ${quoted(ownFeatures)} to the feature \`${codeFeature}\` in Cargo.toml.`;
}

/** Points at each `cfg`. */
export function gateNotes({ gates }: GateAdvice, thing: string): RelatedPlace[] {
  return gates
    .slice(0, MAX_ALTERNATIVES)
    .flatMap(({ crate, written }) => (written ? { span: spanIn(crate, written), label: `this removes ${thing}` } : []));
}

/** For `Problem.cause`. It is the same for all the names that one gate removes. */
export function gateCause(advice: GateAdvice): (string | Span)[] | undefined {
  const { gates, choice, ownFeatures, dependencyFeatures, codeFeature } = advice;
  const gate = gates.at(0);
  if (choice.length > 0) return ['one of', ...choice];
  if (dependencyFeatures)
    return ['feature', codeFeature ?? '', dependencyFeatures.dependency.key, ...dependencyFeatures.features];
  // `ble` may need four optional dependencies that `unstable` brings, and lacks one implication.
  if (gate?.dependency && codeFeature !== undefined && ownFeatures.length > 0)
    return ['feature', codeFeature, ...ownFeatures];
  if (gate?.dependency) return ['dependency', gate.crate.externs.nameOf(gate.dependency)];
  return gate?.written && [spanIn(gate.crate, gate.written)];
}

interface Requirement {
  readonly kind: 'feature' | 'cfg';
  readonly text: string;
}

/** Any one of them opens a gate. None, if a gate cannot be put in such words. */
function requirementsOf(gates: readonly Gate[]): Requirement[] {
  const requirements = new Map<string, Requirement>();
  for (const gate of gates) {
    const features = featuresOpening(gate).map(feature => publicName(gate.crate.owner, feature));
    const cfg = gate.predicate === undefined ? [] : [`cfg(${gate.predicate})`];
    if (features.length + cfg.length === 0) return [];
    for (const text of features.length > 0 ? features : cfg)
      requirements.set(text, { kind: features.length > 0 ? 'feature' : 'cfg', text });
  }
  return [...requirements.values()];
}

function spellRequirement({ kind, text }: Requirement, previous: Requirement | undefined, article: string): string {
  return kind === 'feature' && previous?.kind !== 'feature' ? `${article} feature \`${text}\`` : `\`${text}\``;
}

function verbOf(gates: readonly Gate[], isCrate: boolean): string {
  const [{ role, dependency, crate }] = gates;
  if (gates.some(gate => gate.role !== role)) return 'is there';
  if (role === 'std' && isCrate) return 'is linked';
  return dependency && !isCrate ? `needs \`${crate.externs.nameOf(dependency)}\`, which ${VERBS[role]}` : VERBS[role];
}

function spanIn({ session }: Crate, written: NonNullable<Gate['written']>): Span {
  return session.sources.rangeSpan(written);
}

function featureList(features: readonly string[]): string {
  return `the feature${features.length > 1 ? 's' : ''} ${features.map(feature => `\`${feature}\``).join(' and ')}`;
}

function anyFeatureOf(features: readonly string[]): string {
  const named = features.slice(0, MAX_ALTERNATIVES).map(feature => `\`${feature}\``);
  const rest = features.length - named.length;
  const last = rest > 0 ? `${rest} more` : named.pop();
  return `one of the features ${named.join(', ')} and ${last}`;
}

function anyOf(features: readonly string[]): string {
  const options = features.slice(0, MAX_ALTERNATIVES).map(feature => `feature = "${feature}"`);
  return `\`#[cfg(any(${options.join(', ')}${features.length > options.length ? ', ..' : ''}))]\``;
}

function allOf(features: readonly string[]): string {
  const options = features.map(feature => `feature = "${feature}"`).join(', ');
  return features.length > 1 ? `all(${options})` : options;
}

function quoted(entries: readonly string[]): string {
  return `\`${entries.map(entry => `"${entry}"`).join(', ')}\``;
}
