/** Follows a path through modules without regard to privacy, and tells whose the things on it are. */
import { NEVER } from '../../cfg/bdd.js';
import { isGlob, routeOf } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import type { Binding, Target } from '../../resolve/types.js';
import { isPlaceholder } from '../../syntax/body/placeholders.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { nameText } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { wordText } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { PathUse } from '../types.js';

export interface Trail {
  /** The segment that `steps[0]` belongs to. */
  readonly first: number;
  /** The meanings of each segment, up to a type, a placeholder, or a name that is not there. */
  readonly steps: readonly (readonly Binding[])[];
  readonly isComplete: boolean;
  /** It ends at a module that lacks the next segment. */
  readonly isBroken: boolean;
}

/** `head` is the meaning of the segment before `from`, if that is part of the trail. */
export function followPath(
  crate: Crate,
  use: PathUse,
  starts: readonly Target[],
  from: number,
  head?: readonly Binding[],
): Trail {
  const { segments } = use.path;
  const steps = head ? [head] : [];
  const first = from - steps.length;
  let containers = starts;
  for (let index = from; index < segments.length; index++) {
    const modules = [...new Set(containers)].filter(target => listsMembers(target, use));
    if (modules.length === 0 || isPlaceholder(segments[index].code))
      return { first, steps, isComplete: false, isBroken: false };
    const bindings = modules.flatMap(module => membersOf(crate, use, module, index));
    if (bindings.length === 0) return { first, steps, isComplete: false, isBroken: true };
    steps.push(bindings);
    containers = bindings.map(({ target }) => target);
  }
  return { first, steps, isComplete: true, isBroken: false };
}

/** Whether we know all that the target has for the segment. A type has associated items too, and std's table only macros. */
export function listsMembers(target: Target, use: PathUse): boolean {
  if (target.type === 'scope') return target.kind === 'module';
  const isMacroPath = use.role === 'bang' || use.role === 'derive' || use.role === 'attribute';
  return target.type === 'std-module' && isMacroPath;
}

/** What the container has for a segment, in the configurations that compile the path. */
export function membersOf(crate: Crate, use: PathUse, container: Target, index: number): Binding[] {
  const name = nameOf(use.path.segments[index].code);
  const isLast = index === use.path.segments.length - 1;
  return namespacesAt(use, index).flatMap(namespace =>
    crate.lookup.members
      .of(container, name, namespace)
      .filter(
        binding =>
          crate.bdd.and(binding.condition, use.at.condition) !== NEVER &&
          (!isLast || fitsRole(binding, use, namespace)),
      ),
  );
}

/** `std` for the standard library; `undefined` for a crate whose source is absent. */
export function homeOf(binding: Binding): Crate | 'std' | undefined {
  const { target } = binding;
  if (target.type === 'scope' || target.type === 'macro') return target.crate;
  if (target.type === 'missing-crate') return undefined;
  const origin = routeOf(binding).at(-1);
  return target.type === 'plain-item' && origin && 'place' in origin ? origin.place.scope.crate : 'std';
}

/** The path, starting with a crate's name, by which the crate brought in something of another's. */
export function externalPathOf(crate: Crate, binding: Binding): string[] | undefined {
  const { step, source } = binding;
  if (step.type === 'extern-crate') return [wordText(step.crateName)];
  if (step.type === 'macro-use' && step.subject.type === 'extern-crate' && source)
    return [wordText(step.subject.crateName), exposedName(source)];
  if (step.type !== 'import' || !source) return undefined;
  const written = [...step.leaf.path.segments.map(wordText), ...(isGlob(step) ? [exposedName(source)] : [])];
  let link = source;
  let foreign = written.length;
  for (; link.qualifier && !isDeclaredIn(crate, link); foreign--) link = link.qualifier;
  const isCrate =
    link.step.type === 'extern-prelude' || (link.step.type === 'item' && link.target.type === 'std-module');
  const start = isCrate ? [written[foreign - 1]] : externalPathOf(crate, link);
  return start && [...start, ...written.slice(foreign)];
}

function isDeclaredIn(crate: Crate, { step }: Binding): boolean {
  return 'place' in step && step.place.scope.crate === crate;
}

/** The name under which the binding was found. */
function exposedName({ step, source, target }: Binding): string {
  if (step.type === 'import')
    return step.leaf.binding ? wordText(step.leaf.binding) : source ? exposedName(source) : '';
  if ('word' in step) return wordText(step.word);
  return target.type === 'builtin'
    ? nameText(target.name)
    : target.type === 'std-module'
      ? (target.path.split('::').at(-1) ?? '')
      : '';
}

function fitsRole({ target }: Binding, { role }: PathUse, namespace: Namespace): boolean {
  const isModule = target.type === 'std-module' || (target.type === 'scope' && target.kind === 'module');
  if (namespace === Namespace.Macro)
    return role === 'any' || ((target.type === 'macro' || target.type === 'builtin') && target.kind === role);
  if (role === 'constant') return target.type === 'plain-item' && target.node.shape.kind !== 'function';
  return !isModule || role !== 'operand';
}
