/** Follows a path through modules without regard to privacy, and tells whose the things on it are. */
import { NEVER } from '../../cfg/bdd.js';
import { isGlob, routeOf } from '../../resolve/bindings.js';
import type { Crate } from '../../resolve/crate.js';
import { walkSegments } from '../../resolve/lookup/segments.js';
import type { Binding, Entity } from '../../resolve/types.js';
import { isPlaceholder } from '../../syntax/body/placeholders.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { nameText } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { PathUse } from '../types.js';

export interface ResolvedSegments {
  /** The segment that `steps[0]` belongs to. */
  readonly first: number;
  /** The meanings of each segment, up to a type, a placeholder, or a name that is not there. */
  readonly steps: readonly (readonly Binding[])[];
  readonly isComplete: boolean;
  /** It ends at a module that lacks the next segment. */
  readonly isBroken: boolean;
}

/** `firstMeanings` are those of the segment before `from`, if the result is to include it. */
export function followPath(
  crate: Crate,
  use: PathUse,
  starts: readonly Entity[],
  from: number,
  firstMeanings?: readonly Binding[],
): ResolvedSegments {
  const to = writtenLength(use, from);
  const modulesAmong = (entities: readonly Entity[]): Entity[] =>
    [...new Set(entities)].filter(entity => listsMembers(entity, use));
  const walked = walkSegments(modulesAmong(starts), {
    from,
    to,
    containersAmong: meanings => modulesAmong(meanings.map(({ entity }) => entity)),
    enter: (module, index) => membersOf(crate, use, module, index),
  });
  const end = from + walked.length;
  const last = walked.at(-1)?.map(({ entity }) => entity) ?? starts;
  return {
    first: firstMeanings ? from - 1 : from,
    steps: firstMeanings ? [firstMeanings, ...walked] : walked,
    isComplete: end >= use.path.segments.length,
    isBroken: end < to && last.some(entity => listsMembers(entity, use)),
  };
}

/** Where the path ends, or meets a placeholder as in `$crate::ops::$name`, at or after `from`. */
export function writtenLength({ path: { segments } }: PathUse, from: number): number {
  const index = segments.findIndex(({ code }, at) => at >= from && isPlaceholder(code));
  return index < 0 ? segments.length : index;
}

/** Whether a name that we do not find there is absent. Not so in `Type::name`, or in `std::mem::name`: the table has only macros. */
export function listsMembers(entity: Entity, use: PathUse): boolean {
  if (entity.type === 'scope') return entity.kind === 'module';
  const isMacroPath = use.role === 'bang' || use.role === 'derive' || use.role === 'attribute';
  return entity.type === 'std-module' && isMacroPath;
}

/** What the container has for a segment, in the configurations that compile the path. */
export function membersOf(crate: Crate, use: PathUse, container: Entity, index: number): Binding[] {
  const name = nameOf(use.path.segments[index].code);
  const isLast = index === use.path.segments.length - 1;
  return namespacesAt(use, index).flatMap(namespace =>
    crate.lookup.members
      .lookup(container, name, namespace)
      .filter(
        binding =>
          crate.bdd.and(binding.condition, use.at.condition) !== NEVER &&
          (!isLast || fitsRole(binding, use, namespace)),
      ),
  );
}

/** `std` for the standard library; `undefined` for a crate whose source is absent. */
export function homeOf(binding: Binding): Crate | 'std' | undefined {
  const { entity } = binding;
  if (entity.type === 'scope' || entity.type === 'macro') return entity.crate;
  if (entity.type === 'missing-crate') return undefined;
  const origin = routeOf(binding).at(-1);
  return entity.type === 'plain-item' && origin && 'context' in origin ? origin.context.scope.crate : 'std';
}

/** For something of another crate's, the path by which this one got it: `log::Level` after `use log::Level;`. */
export function externalPathOf(crate: Crate, binding: Binding): string[] | undefined {
  const { step, source } = binding;
  if (step.type === 'extern-crate') return [identText(step.crateName)];
  if (step.type === 'macro-use' && step.subject.type === 'extern-crate' && source)
    return [identText(step.subject.crateName), exposedName(source)];
  if (step.type !== 'import' || !source) return undefined;
  const written = [...step.leaf.path.segments.map(identText), ...(isGlob(step) ? [exposedName(source)] : [])];
  let link = source;
  let foreign = written.length;
  for (; link.qualifier && !isDeclaredIn(crate, link); foreign--) link = link.qualifier;
  const isCrate =
    link.step.type === 'extern-prelude' || (link.step.type === 'item' && link.entity.type === 'std-module');
  const start = isCrate ? [written[foreign - 1]] : externalPathOf(crate, link);
  return start && [...start, ...written.slice(foreign)];
}

function isDeclaredIn(crate: Crate, { step }: Binding): boolean {
  return 'context' in step && step.context.scope.crate === crate;
}

/** The name under which the binding was found. */
function exposedName({ step, source, entity }: Binding): string {
  if (step.type === 'import')
    return step.leaf.binding ? identText(step.leaf.binding) : source ? exposedName(source) : '';
  if ('ident' in step) return identText(step.ident);
  return entity.type === 'builtin'
    ? nameText(entity.name)
    : entity.type === 'std-module'
      ? (entity.path.split('::').at(-1) ?? '')
      : '';
}

function fitsRole({ entity }: Binding, { role }: PathUse, namespace: Namespace): boolean {
  const isModule = entity.type === 'std-module' || (entity.type === 'scope' && entity.kind === 'module');
  if (namespace === Namespace.Macro)
    return role === 'any' || ((entity.type === 'macro' || entity.type === 'builtin') && entity.kind === role);
  if (role === 'constant') return entity.type === 'plain-item' && entity.node.shape.kind !== 'function';
  return !isModule || role !== 'operand';
}
