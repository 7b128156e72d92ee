/** Gathers the constraints that a project's packages show. */
import { isTestTarget } from '../../cargo/types.js';
import { ALWAYS } from '../../cfg/bdd.js';
import { Configurations } from '../../cfg/configurations.js';
import { whereForbidden } from '../../cfg/constraints.js';
import { Config } from '../../engine/config/config.js';
import type { LintOptions } from '../../engine/lint.js';
import { createAnalyser, dependenciesFirst, startProject, type Project } from '../../engine/project.js';
import { inheritedByBuildScript, passesOn, type Inference, type Inferences } from './inference.js';
import { constraintsFromTools } from './other-tools.js';
import { neededChoices, rivalFeatures } from './rival-features.js';

export async function infer(project: Project, onPackage: LintOptions['onPackage']): Promise<Inferences> {
  const { cargo } = startProject(project.options, project.rules);
  const analyse = createAnalyser(project);
  const found: Inference[] = [];
  const passedOver: string[] = [];
  // A package may need one of the features between which its dependency makes it choose.
  for (const [index, member] of dependenciesFirst(project.members, ['normal', 'build']).entries()) {
    onPackage?.(member, index);
    const owner = member.package;
    const accepted = [...member.config.constraintsOf(owner)];
    const accept = (inference: Inference): void => {
      const { constraint } = inference;
      const configurations = new Configurations();
      const [before, after] = [accepted, [...accepted, constraint]].map(all =>
        whereForbidden(configurations, owner, all),
      );
      if (after === ALWAYS)
        passedOver.push(`${owner.name}: ${constraint.features.join(' + ')}: with the others, it would leave no build`);
      if (after === ALWAYS || after === before) return;
      accepted.push(constraint);
      found.push(inference);
    };

    const metadata = cargo.metadataOf(owner).package;
    const fromTools = constraintsFromTools(owner, metadata);
    passedOver.push(...fromTools.passedOver);
    fromTools.found.forEach(accept);
    found.flatMap(each => inheritedByBuildScript(owner, each) ?? []).forEach(accept);
    // Whoever has docs.rs build with all features means them to go together, and a clash is a fault.
    if (owner.features.size < 2 || Object(metadata).docs?.rs?.['all-features'] === true) continue;

    // What a published package's tests cannot combine, its users still may.
    const hasUsers = owner.canBePublished && owner.targets.some(({ kind }) => kind === 'lib' || kind === 'bin');
    const targets = owner.targets.filter(target => !hasUsers || !isTestTarget(target));
    // Builds that are forbidden already are no evidence.
    const known = [...accepted];
    const config = new Config([{ model: member.config.model, platforms: member.config.platforms }], other =>
      other === owner ? known : member.config.constraintsOf(other),
    );
    const analysis = analyse({ package: owner, config }, targets);
    rivalFeatures(analysis).forEach(accept);
    const groups = found
      .filter(({ constraint }) => constraint.kind === 'at-most-one-of')
      .map(each => each.constraint.features.filter(name => each.owner === owner || passesOn(owner, name)))
      .filter(features => features.length > 1);
    neededChoices(analysis, groups, project.rules).forEach(accept);
  }
  return { found, passedOver };
}
