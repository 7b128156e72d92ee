/** Sorts what a procedural macro's output names by what it does to a caller. A path has at most one fault. */
import { memoize } from '../../base/memoize.js';
import type { Span } from '../../base/source-file.js';
import { crateNameOf } from '../../cargo/types.js';
import { NEVER } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { publicRoutes } from '../../resolve/find-path/from-outside.js';
import type { Route } from '../../resolve/find-path/routes.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { hasDeprecation } from '../../syntax/attributes.js';
import { isPlaceholder } from '../../syntax/body/placeholders.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { isPathKeyword, T } from '../../syntax/codes.js';
import { nameText } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText, isBare, lastIdent } from '../../syntax/paths.js';
import { isTool } from '../../syntax/std/builtin-attributes.js';
import { SYSROOT_CRATES } from '../../syntax/std/crates.js';
import { nameOf, type Position } from '../../syntax/tokens.js';
import { testedFeature } from '../feature-tests.js';
import { mayLackStd } from '../paths/no-std.js';
import { isPreludeResult, isPrimitive, preludePathOf } from '../paths/prelude.js';
import {
  companionsOf,
  isCompanionFeature,
  isFacade,
  isNamedAfter,
  whereOffered,
  whereUsable,
  type Companion,
} from '../procedural/companions.js';
import type { WrittenFunction } from '../procedural/functions.js';
import { cratesOfInputTypes } from '../procedural/input-types.js';
import { outputOf, type Output } from '../procedural/output.js';
import { OwnNames } from '../procedural/own-names.js';
import { IN_FRAME } from '../procedural/piece-tokens.js';
import { indexIn, type OutputPath, type Piece } from '../procedural/pieces.js';
import { needsOperatingSystem, standardPathOf } from '../procedural/standard-items.js';
import { hasOpenPath, standingOf } from '../procedural/standing.js';

/** Where in a `proc-macro` crate a part of the output is written. */
export interface Generated {
  readonly span: Span;
  readonly piece: Piece;
  readonly generator: WrittenFunction | undefined;
  /** The macros that may emit it. */
  readonly macros: readonly MacroDefinition[];
}

export type OutputVerdict =
  | { readonly kind: 'result' }
  /**
   * `external` is what the first segment stands for, as a path that starts with a crate's name. In `task::spawn`, where no
   * crate `task` is in sight, the first segment may also be a module that the caller is to import.
   */
  | { readonly kind: 'leaked'; readonly external: readonly string[]; readonly mayBeModule?: boolean }
  | { readonly kind: 'standard-item'; readonly external: readonly string[] }
  /** There is no route where the companion is out of sight. */
  | { readonly kind: 'companion-item'; readonly companion: Companion | undefined; readonly routes: readonly Route[] };

export type OutputFault<Kind extends OutputVerdict['kind'] = OutputVerdict['kind']> = Extract<
  OutputVerdict,
  { kind: Kind }
> &
  Generated & { readonly use: OutputPath };

export interface GeneratedFeatureTest extends Generated {
  readonly feature: string;
}

const known = new WeakMap<Output, OutputFault[]>();

export function outputFaults<Kind extends OutputVerdict['kind']>(crate: Crate, ...kinds: Kind[]): OutputFault<Kind>[] {
  const output = outputOf(crate);
  const faults = output ? memoize(known, output, () => new OutputJudge(output).faults()) : [];
  return faults.filter(({ kind }) => kinds.includes(kind as Kind)) as OutputFault<Kind>[];
}

/** The tests of a feature of the macro crate or of a companion. */
export function generatedFeatureTests(crate: Crate): GeneratedFeatureTest[] {
  const output = outputOf(crate);
  const isOurs = (feature: string): boolean => crate.owner.features.has(feature) || isCompanionFeature(crate, feature);
  return (output?.pieces ?? []).flatMap(piece =>
    piece.featureTests.flatMap(test => {
      const feature = testedFeature(test);
      const position = test.tokens.position(test.start);
      if (!output || feature === undefined || !isWritten(crate, position) || !isOurs(feature)) return [];
      return [{ ...generatedAt(output, piece, position, crate.session.sources.rangeSpan(test)), feature }];
    }),
  );
}

function generatedAt({ functions }: Output, piece: Piece, position: Position, span: Span): Generated {
  return { span, piece, generator: functions.around(position), macros: functions.macrosEmitting(position) };
}

/** Only `#[deprecated]` macros emit it. */
function isRetired({ macros }: Generated): boolean {
  return macros.length > 0 && macros.every(({ node }) => hasDeprecation(node.attributes));
}

function isWritten(crate: Crate, position: Position): boolean {
  return position !== IN_FRAME && crate.hasWritten(position);
}

class OutputJudge {
  private readonly crate: Crate;
  private readonly companions: readonly Companion[];
  private readonly ownNames: OwnNames;
  private readonly hasOpenPaths: boolean;
  private traitCrates: ReadonlySet<string> | undefined;
  private inputCrates: ReadonlySet<string> | undefined;

  constructor(private readonly output: Output) {
    this.crate = output.crate;
    this.companions = companionsOf(output.crate);
    this.ownNames = new OwnNames(output);
    this.hasOpenPaths = output.pieces.some(hasOpenPath);
  }

  faults(): OutputFault[] {
    const { crate, output } = this;
    return output.pieces.flatMap(piece =>
      piece.paths.flatMap(use => {
        const [first] = use.path.segments;
        const isName = !isPlaceholder(first.code) && !isPathKeyword(first.code) && !isPrimitive(nameOf(first.code));
        const verdict = isName && isWritten(crate, first.position) ? this.verdictOn(piece, use) : undefined;
        const generated = verdict && generatedAt(output, piece, first.position, crate.spanOf(first));
        return generated && !isRetired(generated) ? [{ ...verdict, ...generated, use }] : [];
      }),
    );
  }

  private verdictOn(piece: Piece, use: OutputPath): OutputVerdict | undefined {
    const { path, role } = use;
    const name = nameOf(path.segments[0].code);
    const mayBeCrate = (path.segments.length > 1 || use.isImport) && /^\p{Ll}/u.test(nameText(name));
    const stands = standingOf(piece, use);
    if (stands === 'continuation' || isTool(name)) return undefined;
    if (path.root)
      return mayBeCrate && (stands !== 'whole-piece' || this.isKnownCrate(use))
        ? this.crateVerdict(piece, use)
        : undefined;
    if (this.ownNames.declares(use) || role === 'constant') return undefined;
    if (mayBeCrate && this.isKnownCrate(use)) return this.crateVerdict(piece, use);
    if (piece.handedOn.has(use) || stands === 'lone-name') return undefined;
    if (isPreludeResult(use)) return { kind: 'result' };
    if (this.ownNames.mayDeclare(use)) return undefined;
    const prelude = preludePathOf(name, namespacesAt(use, 0));
    if (prelude) {
      const needsStd = prelude[0] !== 'core' && role !== 'derive' && role !== 'attribute';
      return needsStd && this.callerMayLackStd(piece, use) ? { kind: 'leaked', external: prelude } : undefined;
    }
    if (stands === 'whole-piece' || (stands === 'start' && this.hasOpenPaths)) return undefined;
    return this.itemVerdict(piece, use) ?? (mayBeCrate ? this.crateVerdict(piece, use) : undefined);
  }

  private isKnownCrate({ path }: OutputPath): boolean {
    const name = identText(path.segments[0]);
    return (
      SYSROOT_CRATES.includes(name) ||
      isNamedAfter(this.crate, name) ||
      this.companions.some(
        ({ crate }) =>
          crate.target.crateName === name || crate.externs.dependencies.some(({ key }) => crateNameOf(key) === name),
      )
    );
  }

  private crateVerdict(piece: Piece, use: OutputPath): OutputVerdict | undefined {
    const name = identText(use.path.segments[0]);
    // Code under a `cfg` of the caller's may rely on whatever that implies. A caller that needs `proc_macro` or `test` has them.
    if (use.at.isGated || ['core', 'proc_macro', 'test'].includes(name)) return undefined;
    if (use.author.isInBranch && this.comesWithInput(use)) return undefined;
    const isThere = name === 'std' ? !this.callerMayLackStd(piece, use) : this.isCallersDependency(name);
    const mayBeModule = !use.path.root && !use.isImport && !this.isKnownCrate(use);
    return isThere ? undefined : { kind: 'leaked', external: [name], mayBeModule };
  }

  /** `::std::path::Path` in a branch is most likely there for an input that has a `PathBuf`, and so has `std`. */
  private comesWithInput({ path }: OutputPath): boolean {
    const name = identText(path.segments[0]);
    if (SYSROOT_CRATES.includes(name)) return name === 'std' && needsOperatingSystem(path);
    return (this.inputCrates ??= cratesOfInputTypes(this.output)).has(name);
  }

  /** Whether every caller has that crate, because it is how they get the macro. */
  private isCallersDependency(name: string): boolean {
    const { crate, companions, output } = this;
    if (companions.length > 0)
      return companions.some(each => each.crate.target.crateName === name) || isFacade(crate, name);
    // `num_derive` serves `num_traits`.
    if (name.split('_')[0] === crate.target.crateName.split('_')[0] || isNamedAfter(crate, name)) return true;
    // `#[derive(FromPrimitive)]` is of no use without the crate that has the trait `FromPrimitive`.
    this.traitCrates ??= new Set(
      output.pieces.flatMap(({ paths }) =>
        paths.filter(use => this.isDerived(use)).map(({ path }) => identText(path.segments[0])),
      ),
    );
    return this.traitCrates.has(name);
  }

  /** Whether the path ends in the name of one of the crate's derives. */
  private isDerived({ path }: OutputPath): boolean {
    return this.output.functions.macros.some(
      ({ kind, name }) => kind === 'derive' && name === nameOf(lastIdent(path).code),
    );
  }

  private callerMayLackStd(piece: Piece, { at, path }: OutputPath): boolean {
    const { bdd, owner, session } = this.crate;
    const needsFeature =
      owner.features.has('std') && bdd.implies(at.condition, session.configurations.feature(owner, 'std'));
    if (at.isGated || needsFeature) return false;
    const macros = this.output.functions.macrosEmitting(path.segments[0].position);
    return this.companions.some(
      companion =>
        companion.crate.noStd !== NEVER &&
        mayLackStd(
          companion.crate,
          bdd.and(whereOffered(companion, macros, at.condition), whereUsable(companion, piece)),
        ),
    );
  }

  private itemVerdict(piece: Piece, use: OutputPath): OutputVerdict | undefined {
    const { path, role } = use;
    const [first] = path.segments;
    const name = nameOf(first.code);
    // A lone value may be a local that is named through a placeholder, and a lone attribute a derive's helper.
    const isLoneValue = isBare(path) && role !== 'type' && /^[\p{Ll}_]/u.test(nameText(name)) && role !== 'bang';
    if (
      isLoneValue &&
      (role === 'attribute' || piece.tokens.code(indexIn(piece, first.position) + 1) !== T.openParenthesis)
    )
      return undefined;
    const namespaces = namespacesAt(use, 0);
    const external = namespaces.includes(Namespace.Type) && !isLoneValue ? standardPathOf(name) : undefined;
    for (const companion of this.companions) {
      const routes = namespaces.flatMap(namespace =>
        publicRoutes(companion.crate, name, namespace, entity =>
          entity.type === 'external'
            ? namespace === Namespace.Type && !external && !isLoneValue
            : entity.type !== 'std-module',
        ),
      );
      if (routes.length > 0) return { kind: 'companion-item', companion, routes };
    }
    if (external) return { kind: 'standard-item', external };
    const isDerivedTrait = this.companions.length === 0 && isBare(path) && role !== 'derive' && this.isDerived(use);
    return isDerivedTrait ? { kind: 'companion-item', companion: undefined, routes: [] } : undefined;
  }
}
