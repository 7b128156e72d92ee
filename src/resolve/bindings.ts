/** Making and reading bindings. */
import type { Condition } from '../cfg/bdd.js';
import type { Binding, Import, Macro, Step, Entity, Visibility } from './types.js';

export const NO_BINDINGS: readonly Binding[] = [];

export function bind(
  entity: Entity,
  condition: Condition,
  visibility: Visibility,
  step: Step,
  source?: Binding,
): Binding {
  return { entity, condition, visibility, step, source, qualifier: undefined };
}

export function narrow(
  binding: Binding,
  condition: Condition,
  qualifier: Binding | undefined = binding.qualifier,
): Binding {
  if (condition === binding.condition && qualifier === binding.qualifier) return binding;
  const { entity, visibility, step, source } = binding;
  return { entity, condition, visibility, step, source, qualifier };
}

export function isMacro(entity: Entity): entity is Macro {
  return entity.type === 'macro' || entity.type === 'builtin';
}

export function isGlob(step: Step): step is Import {
  return step.type === 'import' && step.leaf.binding === undefined;
}

/** The steps from where the name was found to where it is declared. */
export function routeOf(binding: Binding): Step[] {
  const steps: Step[] = [];
  for (let link: Binding | undefined = binding; link; link = link.source) steps.push(link.step);
  return steps;
}
