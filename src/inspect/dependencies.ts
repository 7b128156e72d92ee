/** Which modules rely on which others' macros, and by what kind of route. The standard library is left out. */
import type { Target } from '../cargo/types.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import type { Scope } from '../resolve/scope.js';
import { isInWorkspace } from '../resolve/spans.js';
import type { Binding } from '../resolve/types.js';
import { spellName } from '../syntax/codes.js';
import { lastIdent } from '../syntax/paths.js';

export interface ModuleName {
  readonly package: string;
  readonly crate: string;
  /** `dependency` for a crate outside the analysed packages, whose modules are not told apart. */
  readonly kind: Target['kind'] | 'dependency';
  /** Below the root. */
  readonly segments: readonly string[];
}

export interface MacroDependency {
  readonly user: ModuleName;
  readonly provider: ModuleName;
  /** `textual`: by textual scope or `#[macro_use]`. `path`: by a path or an import. */
  readonly route: 'textual' | 'path';
  readonly macro: string;
}

/** One for each meaning of each call. `isAnalysed` tells which packages are shown module by module. */
export function macroDependencies(analysis: PackageAnalysis, isAnalysed: (name: string) => boolean): MacroDependency[] {
  const nameOf = ({ crate, path }: Scope): ModuleName => {
    const { owner, target } = crate;
    const isShown = owner.origin === 'local' && isAnalysed(owner.name);
    const names = { package: owner.name, crate: target.crateName };
    return isShown || owner === analysis.package
      ? { ...names, kind: target.kind, segments: path.split('::').slice(1) }
      : { ...names, kind: 'dependency', segments: [] };
  };
  return analysis.crates
    .flatMap(crate => crate.calls)
    .filter(({ path, context }) => isInWorkspace(lastIdent(path).position, context))
    .flatMap(({ bindings, context }) =>
      bindings.flatMap(binding => {
        const { entity } = binding;
        if (entity.type !== 'macro') return [];
        const [user, provider] = [nameOf(context.scope), nameOf(entity.context.scope)];
        return { user, provider, route: routeKindOf(binding), macro: spellName(entity.name) };
      }),
    );
}

function routeKindOf({ step }: Binding): MacroDependency['route'] {
  return step.type === 'textual' || step.type === 'macro-use' || step.type === 'private-helper' ? 'textual' : 'path';
}
