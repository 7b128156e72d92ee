/** The `cfg`s and manifest entries on the way to a name, in whatever crate they stand. */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import type { Dependency } from '../../cargo/types.js';
import type { Condition } from '../../cfg/bdd.js';
import { conjunctsOf, featureNamedBy, operandsOf, predicateText } from '../../cfg/predicate-text.js';
import { attributeList, type Attribute } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import { pathText } from '../../syntax/paths.js';
import { unwrapFragments, type TokenRange } from '../../syntax/tokens.js';
import { attributesWithRole } from '../collect/macro-attributes.js';
import { enclosingAttributes } from '../contexts.js';
import type { Crate } from '../crate.js';
import type { Binding, Entity, WalkContext } from '../types.js';

/** What the gate takes away. `std` is the `no_std` of a `cfg_attr`. */
export type GateRole = 'definition' | 'import' | 'module' | 'export' | 'macro-use' | 'derive' | 'std' | 'dependency';

export interface Gate {
  readonly role: GateRole;
  /** The crate whose source or manifest holds it. */
  readonly crate: Crate;
  /** The whole attribute; `undefined` for an entry of the manifest. */
  readonly written: TokenRange | undefined;
  /** For an entry of the manifest. */
  readonly dependency: Dependency | undefined;
  /** What must hold, as that crate spells it; of an `all(..)`, one operand. `undefined` for an optional dependency. */
  readonly predicate: string | undefined;
  /** If the predicate is one feature. */
  readonly feature: string | undefined;
  /** Where it lets the name through, in the terms of the crate that asked. */
  readonly holds: Condition;
}

/** One `cfg` on a module may lie on the way of thousands of findings. Each walk reads attributes of its own. */
const gatesOfAttribute = cachesByOwner<Attribute, GateRole, Gate[]>();

/** Those nearest to the definition first. `viewer` is the crate in which the binding was looked up. */
export function gatesOn(viewer: Crate, binding: Binding): Gate[] {
  const { step, source, qualifier } = binding;
  const home = 'context' in step ? step.context.scope.crate : viewer;
  const inHome = [...(source ? gatesOn(home, source) : []), ...gatesOnStep(home, binding)];
  return [
    ...inHome.map(gate => ({ ...gate, holds: viewer.externs.translate(gate.holds) })),
    ...(qualifier ? gatesOn(viewer, qualifier) : []),
  ];
}

/** The `cfg`s on the node at the place, and on all around it. */
export function gatesAround(context: WalkContext, role: GateRole): Gate[] {
  const { crate } = context.scope;
  return [...enclosingAttributes(context)].flatMap(attribute => {
    if (attribute.code !== T.cfg) return [];
    const create = (): Gate[] => gatesIn(crate, attribute, attributeList(attribute)?.slice(0, 1) ?? [], role);
    return memoize(gatesOfAttribute(attribute), role, create);
  });
}

/** The `cfg_attr`s around the attribute. */
export function gatesOver(crate: Crate, attribute: Attribute, role: GateRole): Gate[] {
  return gatesIn(crate, attribute, attribute.predicates, role);
}

/** What keeps `std` linked: the opposite of each `#![cfg_attr(.., no_std)]`. */
export function stdGates(crate: Crate): Gate[] {
  const attributes = crate.root.start ? [...enclosingAttributes(crate.root.start.context)] : [];
  return attributes
    .filter(attribute => pathText(attribute.path) === 'no_std')
    .map(attribute => ({
      role: 'std',
      crate,
      written: attribute.written,
      dependency: undefined,
      ...negationOf(attribute.predicates),
      holds: crate.bdd.not(crate.conditionOf(attribute)),
    }));
}

/** Why the manifest may leave out the dependency that code knows by the name. */
export function dependencyGates(crate: Crate, name: string): Gate[] {
  const { bdd, externs } = crate;
  const entries = externs.dependencies.filter(entry => externs.nameOf(entry) === name);
  const dependency = entries.find(entry => entry.kind !== 'dev') ?? entries.at(0);
  if (!dependency) return [];
  const { platform, kind, isOptional } = dependency;
  const onPlatform = platform?.replace(/^cfg\s*\((.*)\)$/s, '$1');
  const predicate =
    isOptional || entries.length > 1 ? undefined : (onPlatform ?? (kind === 'dev' ? 'test' : undefined));
  const holds = bdd.any(entries.map(entry => externs.conditionOf(entry)));
  return [{ role: 'dependency', crate, written: undefined, dependency, predicate, feature: undefined, holds }];
}

function gatesOnStep(home: Crate, { step, entity, condition }: Binding): Gate[] {
  const over = (attributes: readonly Attribute[], role: GateRole): Gate[] =>
    attributes.flatMap(attribute => gatesOver(home, attribute, role));
  // `core` and its prelude are there without `std` too.
  const ofStd = (): Gate[] => stdGates(home).filter(({ holds }) => home.bdd.implies(condition, holds));
  switch (step.type) {
    case 'std-prelude':
      return ofStd();
    case 'extern-prelude':
      return entity.type === 'std-module' ? ofStd() : gatesOnCrate(home, entity);
    case 'textual': {
      const escapes = step.escapes.map(escape => escape.attribute);
      return [...gatesAround(step.context, 'definition'), ...over(escapes, 'macro-use')];
    }
    case 'macro-use':
      return [...gatesAround(step.context, 'macro-use'), ...over([step.attribute], 'macro-use')];
    case 'export':
      return [
        ...gatesAround(step.context, 'definition'),
        ...over(attributesWithRole(step.node.attributes, 'export'), 'export'),
      ];
    case 'item':
      return gatesAround(step.context, entity.type === 'scope' && entity.kind === 'module' ? 'module' : 'definition');
    case 'import':
    case 'extern-crate':
      return gatesAround(step.context, 'import');
    default:
      return [];
  }
}

function gatesOnCrate(home: Crate, entity: Entity): Gate[] {
  const { externs, owner, session } = home;
  const entry = externs.dependencies.find(each =>
    entity.type === 'scope'
      ? each.packageName === entity.crate.owner.name && session.graph.locate(owner, each) === entity.crate.owner
      : entity.type === 'missing-crate' && each.packageName === entity.name,
  );
  return entry ? dependencyGates(home, externs.nameOf(entry)) : [];
}

function gatesIn(crate: Crate, { written }: Attribute, predicates: readonly TokenRange[], role: GateRole): Gate[] {
  return predicates.flatMap(conjunctsOf).map(predicate => ({
    role,
    crate,
    written,
    dependency: undefined,
    predicate: predicateText(predicate),
    feature: featureNamedBy(predicate),
    holds: crate.evaluate(predicate),
  }));
}

function negationOf(predicates: readonly TokenRange[]): Pick<Gate, 'predicate' | 'feature'> {
  const parts = predicates.flatMap(conjunctsOf).map(predicate => {
    const { tokens, start } = unwrapFragments(predicate);
    const negated = tokens.code(start) === T.not ? operandsOf(predicate)?.at(0) : undefined;
    return negated
      ? { predicate: predicateText(negated), feature: featureNamedBy(negated) }
      : { predicate: `not(${predicateText(predicate)})`, feature: undefined };
  });
  if (parts.length === 1) return parts[0];
  const texts = parts.map(part => part.predicate);
  return { predicate: texts.length > 0 ? `any(${texts.join(', ')})` : undefined, feature: undefined };
}
