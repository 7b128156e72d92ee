/**
 * A library as its users build it. Under cargo's first resolver a dev-dependency's features are on in every build that
 * its authors make, and in none that its users do:
 *
 *     [dependencies]      ticker = "1"
 *     [dev-dependencies]  ticker = { version = "1", features = ["delay"] }
 */
import type { Package } from '../../cargo/types.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { certain, derive } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import { adviseOn } from '../../resolve/faults/gate-advice.js';
import { withoutMarks } from '../../resolve/lookup/lookup.js';
import type { Scope } from '../../resolve/scope.js';
import type { Binding } from '../../resolve/types.js';
import { Namespace } from '../../syntax/namespaces.js';
import type { NameFault, NameUse } from '../types.js';
import { judgePath } from './judge.js';
import { failureOf, queryOf } from './lookups.js';

export class UsersView {
  private constructor(
    private readonly crate: Crate,
    /** The dependencies that have more features for the authors. */
    private readonly widened: ReadonlySet<Package | undefined>,
  ) {}

  /** `undefined` where users build the crate as its authors do. */
  static of(crate: Crate): UsersView | undefined {
    const { owner, session } = crate;
    if (!crate.canBeDependedOn || !session.graph.unifiesAllTables(owner)) return undefined;
    const widened = owner.dependencies.filter(
      dev =>
        dev.kind === 'dev' &&
        owner.dependencies.some(
          ({ kind, packageName, features, usesDefaultFeatures }) =>
            kind === 'normal' &&
            packageName === dev.packageName &&
            (dev.features.some(each => !features.includes(each)) || (dev.usesDefaultFeatures && !usesDefaultFeatures)),
        ),
    );
    return widened.length > 0
      ? new UsersView(crate, new Set(widened.map(dev => session.graph.locate(owner, dev))))
      : undefined;
  }

  /** Whether the path, or a part of it, leads into such a dependency. */
  concerns(use: NameUse): boolean {
    const { lookup } = this.crate;
    const enters = (binding: Binding | undefined): boolean =>
      binding !== undefined &&
      (('context' in binding.step && this.widened.has(binding.step.context.scope.crate.owner)) ||
        enters(binding.qualifier) ||
        enters(binding.source));
    const { root, segments } = use.path;
    return segments.some((_, at) => {
      const prefix = { ...use, path: { root, segments: segments.slice(0, at + 1) } };
      const namespaces = at === segments.length - 1 ? use.namespaces : [Namespace.Type];
      return namespaces.some(
        namespace =>
          namespace !== Namespace.Macro &&
          lookup.resolve(queryOf(prefix, namespace, use.context.condition)).bindings.some(enters),
      );
    });
  }

  /** Looks the path up again in the library as a dependent walks it. That has no blocks, so only a missing feature counts. */
  judge(use: NameUse, within: Condition): NameFault | undefined {
    const { bdd, test } = this.crate;
    const condition = bdd.without(bdd.and(certain(use.context), within), test);
    if (condition === NEVER || use.locals.length > 0 || !this.concerns(use)) return undefined;
    const module = this.twinOf(use.context.scope.module);
    if (!module?.start) return undefined;
    const context = derive(module.start.context, {
      condition: bdd.exists(condition, each => bdd.variable(each) === test),
    });
    const item = use.item?.type === 'import' ? { ...use.item, context } : undefined;
    const twin = { ...use, context, item, path: withoutMarks(use.path) };
    do failureOf(twin, context.condition);
    while (module.crate.catchUp());
    const fault = judgePath(twin, context.condition);
    if (fault?.kind !== 'gated' || !adviseOn(fault.occurrence, fault.provisions).dependencyFeatures) return undefined;
    return { ...fault, use, ident: use.path.segments[twin.path.segments.indexOf(fault.ident)], isForUsers: true };
  }

  private twinOf(module: Scope): Scope | undefined {
    const { owner, session } = this.crate;
    if (!module.parent) return session.library(owner)?.root;
    const position = module.node?.tokens.position(module.node.shape.head);
    const twin = this.twinOf(module.parent.module)
      ?.declared(module.name)
      .map(each => (each.type === 'item' && each.entity.type === 'scope' ? each.entity : undefined))
      .find(each => each?.node?.tokens.position(each.node.shape.head) === position);
    twin?.crate.read(twin);
    return twin;
  }
}
