/**
 * The variables of which conditions are made.
 *
 * Invariant: every assignment of them is a configuration that cargo could produce. A feature is the conjunction of
 * its own variable and those of all it implies, so implications hold with no side condition.
 */
import { memoize } from '../base/memoize.js';
import type { CfgOption, Dependency, Package } from '../cargo/types.js';
import { lex } from '../syntax/lex/lexer.js';
import { ALWAYS, Bdd, NEVER, type Condition, type Variable } from './bdd.js';
import { FeatureGraph } from './features.js';
import { PLATFORM_VARIABLES, Platforms } from './platforms.js';
import { evaluatePredicate } from './predicate.js';

export type VariableMeaning =
  | { readonly kind: 'platform' | 'test' | 'release' }
  | { readonly kind: 'feature'; readonly package: Package; readonly feature: string }
  | CustomOption;

/** An option that neither the platform table nor the manifest declares. */
export interface CustomOption extends CfgOption {
  readonly kind: 'custom';
  /** The packages whose code has asked for it so far. The build script of each may set it. */
  readonly testedBy: Set<Package>;
}

export class Configurations {
  readonly bdd = new Bdd();
  readonly platforms = new Platforms(this.bdd, (name, value) => this.custom(name, value));
  private readonly meanings = new Array<VariableMeaning>(PLATFORM_VARIABLES).fill({ kind: 'platform' });
  readonly test = this.bdd.variable(this.declare({ kind: 'test' }));
  readonly release = this.bdd.variable(this.declare({ kind: 'release' }));
  /** How often the meaning of a variable has changed, because one more package tests it. */
  revisions = 0;
  private readonly customs = new Map<string, Variable>();
  private readonly tableConditions = new Map<string, Condition>();
  private readonly packages = new Map<Package, PackageVariables>();

  meaning(variable: Variable): VariableMeaning {
    return this.meanings[variable];
  }

  featureGraph(owner: Package): FeatureGraph {
    return this.variablesOf(owner).graph;
  }

  /** Where `name` or `name = "value"` is set for a crate of the package, `test` aside. */
  option(owner: Package, name: string, value: string | undefined): Condition {
    if (name === 'feature' && value !== undefined && owner.features.has(value)) return this.feature(owner, value);
    if (name === 'debug_assertions' && value === undefined) return this.bdd.not(this.release);
    return this.platforms.option(name, value) ?? this.custom(name, value, owner);
  }

  feature(owner: Package, feature: string): Condition {
    const { graph, variables, conditions } = this.variablesOf(owner);
    let condition = conditions.get(feature);
    if (condition !== undefined) return condition;
    const all = [...graph.closure([feature])].reverse().map(name => {
      // A feature's variable lies beside those of its refinements; with them all apart, `any` of them is exponential.
      for (const next of variables.has(name) ? [] : graph.withRefinements(name))
        if (!variables.has(next)) variables.set(next, this.declare({ kind: 'feature', package: owner, feature: next }));
      return variables.get(name) as Variable;
    });
    condition = all
      .sort((a, b) => b - a)
      .reduce((rest, variable) => this.bdd.and(this.bdd.variable(variable), rest), ALWAYS);
    conditions.set(feature, condition);
    return condition;
  }

  /** Where a target with these `required-features` is built. `key/feature` takes the dependency to be present. */
  requiring(owner: Package, entries: readonly string[]): Condition {
    const conditionOf = (entry: string): Condition => {
      if (owner.features.has(entry)) return this.feature(owner, entry);
      const dependencies = owner.dependencies.filter(({ key }) => entry.startsWith(`${key}/`));
      return dependencies.length === 0 ? ALWAYS : this.bdd.any(dependencies.map(each => this.dependency(owner, each)));
    };
    return entries.reduce((all, entry) => this.bdd.and(all, conditionOf(entry)), ALWAYS);
  }

  /** Where an entry of a dependency table is in force, its kind aside. */
  dependency(owner: Package, dependency: Dependency): Condition {
    const onPlatform = dependency.platform === undefined ? ALWAYS : this.onPlatform(dependency.platform);
    if (!dependency.isOptional) return onPlatform;
    const entries = this.featureGraph(owner).entriesFor(dependency.key);
    const enablers = entries.filter(entry => entry.enablesDependency).map(entry => this.feature(owner, entry.owner));
    return this.bdd.and(onPlatform, this.bdd.any(enablers));
  }

  /**
   * Where `[target.X]` applies. Cargo asks rustc for the options of the bare platform, so there `debug_assertions`
   * always holds, and `feature = ".."`, `test` and `proc_macro` never do.
   */
  onPlatform(platform: string): Condition {
    return memoize(this.tableConditions, platform, () => this.evaluateTable(platform));
  }

  private evaluateTable(platform: string): Condition {
    if (!platform.startsWith('cfg')) return this.platforms.named(platform) ?? this.custom('target_triple', platform);
    const { tokens, fault } = lex(platform);
    if (fault || tokens.length < 3) return NEVER;
    return evaluatePredicate(this.bdd, tokens.inside(1), (name, value) => {
      if (name === 'debug_assertions') return ALWAYS;
      if (name === 'feature' || name === 'test' || name === 'proc_macro') return NEVER;
      return this.platforms.option(name, value) ?? this.custom(name, value);
    });
  }

  private custom(name: string, value: string | undefined, user?: Package): Condition {
    const key = JSON.stringify([name === 'feature' ? user?.name : '', name, value]);
    const variable = memoize(this.customs, key, () =>
      this.declare({ kind: 'custom', name, value, testedBy: new Set() }),
    );
    const { testedBy } = this.meanings[variable] as CustomOption;
    if (user && !testedBy.has(user)) {
      this.revisions++;
      testedBy.add(user);
    }
    return this.bdd.variable(variable);
  }

  private declare(meaning: VariableMeaning): Variable {
    return this.meanings.push(meaning) - 1;
  }

  private variablesOf(owner: Package): PackageVariables {
    let entry = this.packages.get(owner);
    if (!entry)
      this.packages.set(
        owner,
        (entry = { graph: new FeatureGraph(owner), variables: new Map(), conditions: new Map() }),
      );
    return entry;
  }
}

interface PackageVariables {
  readonly graph: FeatureGraph;
  readonly variables: Map<string, Variable>;
  readonly conditions: Map<string, Condition>;
}
