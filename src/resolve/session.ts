import type { FileSystem } from '../base/file-system.js';
import { memoize } from '../base/memoize.js';
import type { Absence, Package, PackageGraph, Target } from '../cargo/types.js';
import { Configurations } from '../cfg/configurations.js';
import type { FeatureConstraint } from '../cfg/constraints.js';
import { Selection, type RequestedConfiguration } from '../cfg/selection.js';
import type { LexedFile, Sources } from '../syntax/sources.js';
import { walkToFixedPoint } from './collect/fixed-point.js';
import { Crate } from './crate.js';
import { PackageAnalysis } from './package-analysis.js';
import { SharedFiles } from './shared-files.js';
import { dependencyModel, MODELS, siblingModel, type VisibilityModel, type ModelName } from './visibility-models.js';
import { WorkBudget } from './work-budget.js';

export interface AnalysisOptions {
  readonly model?: ModelName;
  /** The triples on which a fault that occurs only sometimes is worth reporting. */
  readonly platforms?: readonly string[];
  /** Narrows the findings to one configuration. */
  readonly configuration?: RequestedConfiguration;
  /** The feature sets that are meant to build, of the package and of its dependencies. The default is all. */
  readonly constraintsOf?: (owner: Package) => readonly FeatureConstraint[];
  /** Another session's, so that the conditions of the two can be compared. */
  readonly configurations?: Configurations;
  /** A file whose calls and macros are expanded in full, even where macro scope cannot depend on it. */
  readonly focus?: string;
}

/**
 * The analysis of one package: its conditions, and its dependencies as far as it has read them.
 *
 * Invariant: a package's result depends only on the package, the files that were read, and the settings. Variables are
 * numbered on first use, limits fall under strain, and a dependency is read in the order of the lookups that reach it,
 * so none of these may pass from one package to the next. Only `SharedFiles` does.
 */
export class Session {
  readonly files: SharedFiles;
  readonly sources: Sources;
  readonly configurations: Configurations;
  readonly model: VisibilityModel;
  readonly focus: string | undefined;
  /** The packages that a lookup needed and did not find. */
  readonly absent = new Map<string, Absence>();
  /** The limits that ordinary crates reach, and that this package has. `--stats` tells of them. */
  readonly routineLimits = new Set<string>();
  /** While it is set, a lookup leaves a dependency's largest modules unread, and must doubt what it does not find. */
  readsSparingly = false;
  private analysed: { readonly owner: Package; readonly selection: Selection } | undefined;
  private readonly libraries = new Map<Package, Crate>();
  private readonly librariesInFull = new Map<Package, Crate | undefined>();
  /** The package of each file that a library has loaded. */
  readonly libraryFiles = new Map<LexedFile, Package>();
  /** By number. A linted crate is not kept here: only its own macros name it, and it goes when its analysis does. */
  private readonly crates: (Crate | undefined)[] = [];

  constructor(
    files: FileSystem | SharedFiles,
    readonly graph: PackageGraph,
    private readonly options: AnalysisOptions = {},
  ) {
    this.files = files instanceof SharedFiles ? files : new SharedFiles(files);
    this.sources = this.files.sources;
    this.configurations = options.configurations ?? new Configurations();
    this.model = MODELS[options.model ?? 'rustc'];
    this.focus = options.focus;
  }

  get selection(): Selection {
    if (!this.analysed) throw new Error('the session has no package yet');
    return this.analysed.selection;
  }

  constraintsOf(owner: Package): readonly FeatureConstraint[] {
    return this.options.constraintsOf?.(owner) ?? [];
  }

  /** Walks every target of the package, or just the wanted ones. */
  analyse(owner: Package, wanted: readonly Target[] = owner.targets): PackageAnalysis {
    if (this.analysed) throw new Error('a session analyses one package');
    const selection = new Selection(this.graph, owner, this.options.platforms, this.options.configuration);
    this.analysed = { owner, selection };
    for (const platform of selection.unlisted) this.configurations.platforms.add(platform);
    const targets = wanted.filter(target => this.sources.fileSystem.kind(target.rootFile) === 'file');
    const crates = targets.map(target => this.create(owner, target, this.model, true));
    const library = crates.find(crate => crate.target.kind === 'lib');
    const shared = { runaway: undefined };
    for (const crate of crates) {
      crate.budget = new WorkBudget(shared);
      crate.lintedLibrary = library;
      walkToFixedPoint(crate);
    }
    this.configurations.bdd.releaseReserve();
    return new PackageAnalysis(this, owner, crates);
  }

  /** The package's library, as its dependents see it. */
  library(owner: Package): Crate | undefined {
    let crate = this.libraries.get(owner);
    if (crate || !owner.library) return crate;
    const isSibling = owner.origin === 'local' && owner.workspaceDirectory === this.analysed?.owner.workspaceDirectory;
    crate = this.create(owner, owner.library, (isSibling ? siblingModel : dependencyModel)(this.model), false);
    this.libraries.set(owner, crate);
    walkToFixedPoint(crate);

    return crate;
  }

  /** As `library`, with its function bodies, which is where a procedural macro keeps its output. */
  libraryInFull(owner: Package, staysUnexpanded: Crate['staysUnexpanded']): Crate | undefined {
    const { library } = owner;
    return memoize(this.librariesInFull, owner, () => {
      const crate = library && this.create(owner, library, dependencyModel(this.model), true);
      if (!crate) return undefined;
      crate.staysUnexpanded = staysUnexpanded;
      walkToFixedPoint(crate);
      return crate;
    });
  }

  /** Whether the file belongs to a library of the same workspace as the package. */
  isWorkspaceLibraryFile(file: LexedFile, member: Package): boolean {
    const owner = this.libraryFiles.get(file);
    return owner === member || (owner?.origin === 'local' && owner.workspaceDirectory === member.workspaceDirectory);
  }

  /** After a library has turned out to export more than was thought. */
  forgetLookups(): void {
    for (const library of this.libraries.values()) library.lookup.members.table.invalidate();
  }

  libraryNumbered(number: number): Crate | undefined {
    return this.crates[number];
  }

  private create(owner: Package, target: Target, model: VisibilityModel, isLinted: boolean): Crate {
    const crate = new Crate(this, this.crates.length, owner, target, model, isLinted);
    this.crates.push(isLinted ? undefined : crate);
    return crate;
  }
}
