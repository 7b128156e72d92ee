/**
 * The one edit for test code that needs a feature: `required-features` on its target, or one `cfg` on its module.
 *
 * Invariant: the edit takes the target or the module only out of builds that fail as it is. The exception is a target
 * that needs one feature of a dependency, which several of the package's switch on: it gets the narrowest of them.
 */
import type { Fix } from '../../base/edit.js';
import { cachesByOwner, memoize } from '../../base/memoize.js';
import { isTestTarget } from '../../cargo/types.js';
import { NEVER, TOO_COMPLEX, type Condition } from '../../cfg/bdd.js';
import { predicateText } from '../../cfg/predicate-text.js';
import { addAttributes, replaceAttribute } from '../../fixes/edits/attributes.js';
import { spellCondition } from '../../fixes/edits/conditions.js';
import { manifestOf } from '../../fixes/edits/manifest.js';
import { requireFeatures } from '../../fixes/edits/required-features.js';
import type { Crate } from '../../resolve/crate.js';
import type { Occurrence } from '../../resolve/faults/reachability.js';
import { featuresNeededFor, narrowestFeatureFor, ownPart } from '../../resolve/own-part.js';
import type { Scope } from '../../resolve/scope.js';
import type { WalkContext } from '../../resolve/types.js';
import { writtenItem } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import type { LexedFile } from '../../syntax/sources.js';
import type { Problem } from '../rules/create-rule.js';
import { occursWithin } from './everyday-builds.js';

const neededFeaturesOf = cachesByOwner<Crate['session'], string, string[]>();
const testModules = new WeakMap<Scope, boolean>();

/**
 * The problems, with the advice in place of their rules' own where it applies. Those of one target get one fix, which
 * lists what they all need.
 */
export function withTestAdvice(problems: readonly Problem[]): Problem[] {
  const needs = new Map<Crate, string[]>();
  for (const { occurrence } of problems.filter(isGatedTest))
    needs.set(occurrence.crate, [...new Set([...(needs.get(occurrence.crate) ?? []), ...featuresNeeded(occurrence)])]);
  const fixes = new Map<Crate, readonly Fix[]>();
  return problems.map(problem => {
    if (!isGatedTest(problem)) return problem;
    const { occurrence, context } = problem;
    const { crate } = occurrence;
    const all = needs.get(crate) ?? [];
    // What the target needs elsewhere may mend this place too.
    const features = [featuresNeeded(occurrence), all].find(each => each.length > 0 && mends(each, occurrence));
    if (!features) return withModuleAdvice(problem, occurrence, context);
    const { kind, name } = crate.target;
    const list = features.map(feature => `"${feature}"`).join(', ');
    return advised(problem, {
      cause: ['required-features', kind, name],
      help: `Add \`${list}\` to the \`required-features\` of the ${kind} \`${name}\` in Cargo.toml.`,
      fixes: () => memoize(fixes, crate, () => manifestFix(crate, all)),
    });
  });
}

function isGatedTest(problem: Problem): problem is Problem & Required<Pick<Problem, 'occurrence' | 'context'>> {
  const { occurrence, context } = problem;
  if (!occurrence || !context || occurrence.isEverywhere) return false;
  const { crate } = occurrence;
  return isTestTarget(crate.target) || crate.bdd.implies(context.condition, crate.test);
}

/** A rule's safe fix makes the code work everywhere, which beats leaving it out. */
function advised(problem: Problem, advice: Required<Pick<Problem, 'cause' | 'help' | 'fixes'>>): Problem {
  const fixes = (): Fix[] => {
    const own = problem.fixes?.() ?? [];
    return own[0]?.safety === 'safe' ? [...own, ...advice.fixes()] : [...advice.fixes(), ...own];
  };
  return { ...problem, ...advice, fixes };
}

/** The features without which the whole target fails. */
function featuresNeeded(occurrence: Occurrence): string[] {
  const { crate, failing } = occurrence;
  const { bdd, owner, root } = crate;
  const { start } = root;
  if (!isTestTarget(crate.target) || owner.manifestPath === undefined || !start) return [];
  const known = neededFeaturesOf(crate.session);
  const built = accepted(crate, start.context.condition);
  return memoize(known, `${failing} ${built} ${occurrence.compiled}`, () => {
    const working = bdd.without(built, ownPart(crate, failing));
    if (working === NEVER || working === TOO_COMPLEX) return [];
    const needed = featuresNeededFor(crate, working, built);
    // Under a `cfg` of its own, the code could also be mended by switching a feature off.
    if (needed.length > 0 || ownPart(crate, occurrence.compiled) !== ownPart(crate, start.context.condition))
      return needed;
    const narrowest = narrowestFeatureFor(crate, working, built);
    return narrowest?.isBelowAll ? [narrowest.name] : [];
  });
}

function mends(features: readonly string[], occurrence: Occurrence): boolean {
  const { owner, session } = occurrence.crate;
  return !occursWithin(occurrence, session.configurations.requiring(owner, features));
}

function manifestFix(crate: Crate, needed: readonly string[]): Fix[] {
  const { owner, session, target } = crate;
  const manifest = manifestOf(crate);
  const features = session.configurations.featureGraph(owner).withoutImplied(needed).sort();
  const edit = manifest && requireFeatures(manifest, owner, target, features);
  const title = `Require ${features.map(name => `\`${name}\``).join(', ')} for the ${target.kind} \`${target.name}\``;
  return edit ? [{ title, safety: 'unsafe', edits: [edit] }] : [];
}

function withModuleAdvice(problem: Problem, { crate, failing, compiled }: Occurrence, context: WalkContext): Problem {
  const { bdd } = crate;
  const { module } = context.scope;
  const { declaration, start } = module;
  const item = declaration && writtenItem(declaration);
  if (!item || !start || !memoize(testModules, module, () => holdsOnlyTests(module))) return problem;
  // Under a `cfg` of its own, the code may be what lets the module's other tests run without the feature.
  const given = start.context.condition;
  if (!bdd.implies(accepted(crate, given), ownPart(crate, compiled))) return problem;
  const predicate = spellCondition(crate, bdd.not(failing), given, [context]);
  if (predicate === undefined || predicate === 'any()' || predicate === 'all()') return problem;

  // The written ones, since a wrapper such as `cfg_rt! { .. }` may have added others.
  const cfg = item.node.attributes.findLast(({ code, predicates }) => code === T.cfg && predicates.length === 0);
  const written = cfg && predicateText(cfg.tokens.inside(cfg.input));
  const text = `cfg(${written ? `all(${[written, predicate].map(operandsOfAll).join(', ')})` : predicate})`;
  const edit = cfg ? replaceAttribute(cfg, declaration.context, text) : addAttributes(item, [`#[${text}]`]);
  const title = `Put \`mod ${nameText(module.name)}\` under \`#[${text}]\``;
  return advised(problem, {
    cause: ['module', crate.spanOf(declaration.ident)],
    help: `${title}.`,
    fixes: () => (edit ? [{ title, safety: 'unsafe', edits: [edit] }] : []),
  });
}

/** Nothing outside it can miss it: it is compiled only for tests, lets no macro out, and no other code reaches into it. */
function holdsOnlyTests(module: Scope): boolean {
  const { crate, start, escapes, declarations, globs } = module;
  if (!start || !crate.bdd.implies(start.context.condition, crate.test) || escapes.length > 0) return false;
  if (crate.definitions.some(({ exported, context }) => exported !== NEVER && module.contains(context.scope)))
    return false;
  const isPrivate = [...(declarations?.values() ?? []), globs].flat().every(({ visibility }) => visibility === module);
  const isNamedIn = ({ tokens }: LexedFile): boolean =>
    tokens
      .indicesOf(T.pathSeparator)
      .some(index => tokens.isIdentifier(index - 1) && tokens.name(index - 1) === module.name);
  return isPrivate || ![...crate.files.keys()].some(isNamedIn);
}

function operandsOfAll(predicate: string): string {
  return /^all\((.*)\)$/.exec(predicate)?.[1] ?? predicate;
}

function accepted(crate: Crate, condition: Condition): Condition {
  return crate.bdd.without(ownPart(crate, condition), ownPart(crate, crate.compileErrorCondition));
}
