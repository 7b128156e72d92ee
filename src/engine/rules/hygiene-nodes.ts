/** What the hygiene rules visit. Each kind is worked out only when a rule listens for it. */
import type { Span } from '../../base/source-file.js';
import {
  appliedDerives,
  docMetavariables,
  emissions,
  featureTests,
  generatedFeatureTests,
  hiddenUses,
  outputFaults,
  pathFaults,
  privateFields,
  shadowableResults,
  unhiddenHelpers,
  type AppliedDerive,
  type DocMetavariable,
  type Emission,
  type FeatureTest,
  type GeneratedFeatureTest,
  type HiddenUse,
  type OutputFault,
  type OutputVerdict,
  type PathFault,
  type PathVerdict,
  type PrivateField,
} from '../../hygiene/index.js';
import type { Crate } from '../../resolve/crate.js';
import { declaredIdent } from '../../resolve/faults/duplicates.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { Declaration } from '../../resolve/types.js';
import type { Position } from '../../syntax/tokens.js';
import type { NodeBase } from './nodes.js';

export interface HygieneNodes {
  /** A path of an exported macro that names an item of its crate without `$crate`. */
  OwnPath: NodeBase<'OwnPath'> & { readonly fault: PathFault<'own'> };
  UnreachablePath: NodeBase<'UnreachablePath'> & { readonly fault: PathFault<'unreachable'> };
  DependencyPath: NodeBase<'DependencyPath'> & { readonly fault: PathFault<'leaked'> };
  StandardPath: NodeBase<'StandardPath'> & { readonly fault: PathFault<'shadowable'> };
  /** The standard paths that are a bare `Result<T, E>`. */
  PreludeResult: NodeBase<'PreludeResult'> & { readonly fault: PathFault<'shadowable'> };
  PrivateField: NodeBase<'PrivateField'> & PrivateField;
  /** A derive in an exported macro, whose output names a crate that the caller may lack. */
  AppliedDerive: NodeBase<'AppliedDerive'> & AppliedDerive;
  /** These four lie in a procedural macro's output. */
  GeneratedResult: NodeBase<'GeneratedResult'> & { readonly fault: OutputFault<'result'> };
  GeneratedBareName: NodeBase<'GeneratedBareName'> & {
    readonly fault: OutputFault<'standard-item' | 'companion-item'>;
  };
  GeneratedDependency: NodeBase<'GeneratedDependency'> & { readonly fault: OutputFault<'leaked'> };
  GeneratedFeatureTest: NodeBase<'GeneratedFeatureTest'> & GeneratedFeatureTest;
  FeatureTest: NodeBase<'FeatureTest'> & FeatureTest;
  EmittedImport: NodeBase<'EmittedImport'> & Emission;
  EmittedItem: NodeBase<'EmittedItem'> & Emission;
  DocMetavariable: NodeBase<'DocMetavariable'> & DocMetavariable;
  HiddenUse: NodeBase<'HiddenUse'> & HiddenUse;
  UnhiddenHelper: NodeBase<'UnhiddenHelper'> & { readonly declaration: Declaration };
}

type Collector<Node> = (analysis: PackageAnalysis, crate: Crate) => Node[];

export const HYGIENE_COLLECTORS: { readonly [Type in keyof HygieneNodes]: Collector<HygieneNodes[Type]> } = {
  OwnPath: collector('OwnPath', (crate, analysis) => faultsOf(analysis, crate, 'own')),
  UnreachablePath: collector('UnreachablePath', (crate, analysis) => faultsOf(analysis, crate, 'unreachable')),
  DependencyPath: collector('DependencyPath', (crate, analysis) => faultsOf(analysis, crate, 'leaked')),
  StandardPath: collector('StandardPath', (crate, analysis) => faultsOf(analysis, crate, 'shadowable')),
  PreludeResult: collector('PreludeResult', crate =>
    shadowableResults(crate).map(fault => ({ fault, span: crate.spanOf(fault.ident) })),
  ),
  PrivateField: collector('PrivateField', crate =>
    privateFields(crate).map(each => ({ ...each, span: crate.spanOf(each.ident) })),
  ),
  AppliedDerive: collector('AppliedDerive', (crate, analysis) =>
    crate.definitions.some(({ context }) => analysis.isWanted(context))
      ? appliedDerives(crate).map(each => ({ ...each, span: crate.spanOf(each.ident) }))
      : [],
  ),
  GeneratedResult: collector('GeneratedResult', crate => generated(crate, 'result')),
  GeneratedBareName: collector('GeneratedBareName', crate => generated(crate, 'standard-item', 'companion-item')),
  GeneratedDependency: collector('GeneratedDependency', crate => generated(crate, 'leaked')),
  GeneratedFeatureTest: collector('GeneratedFeatureTest', generatedFeatureTests),
  FeatureTest: collector('FeatureTest', crate =>
    featureTests(crate).map(test => ({ ...test, span: crate.session.sources.rangeSpan(test.range) })),
  ),
  EmittedImport: collector('EmittedImport', crate => emitted(crate, true)),
  EmittedItem: collector('EmittedItem', crate => emitted(crate, false)),
  DocMetavariable: collector('DocMetavariable', crate => crate.definitions.flatMap(docMetavariables)),
  HiddenUse: collector('HiddenUse', crate => hiddenUses(crate).map(use => ({ ...use, span: crate.spanOf(use.ident) }))),
  UnhiddenHelper: collector('UnhiddenHelper', crate =>
    unhiddenHelpers(crate).map(declaration => ({ declaration, span: crate.spanOf(declaredIdent(declaration)) })),
  ),
};

function collector<Type extends string, Details extends { readonly span: Span }>(
  type: Type,
  find: (crate: Crate, analysis: PackageAnalysis) => Details[],
): Collector<NodeBase<Type> & Details> {
  return (analysis, crate) => find(crate, analysis).map(details => ({ ...details, type, analysis, crate }));
}

/** A token on which one of the package's own calls already fails is a scope rule's to report. */
function faultsOf<Kind extends PathVerdict['kind']>(
  analysis: PackageAnalysis,
  crate: Crate,
  kind: Kind,
): { fault: PathFault<Kind>; span: Span }[] {
  const faults = pathFaults(crate, kind);
  const taken = new Set(faults.length > 0 ? analysis.crates.flatMap(each => failingPositions(analysis, each)) : []);
  return faults
    .filter(({ ident }) => !taken.has(ident.position))
    .map(fault => ({ fault, span: crate.spanOf(fault.ident) }));
}

function failingPositions(analysis: PackageAnalysis, crate: Crate): Position[] {
  const verdicts = analysis.verdictsOf(crate);
  const faults = [...crate.calls.map(call => verdicts.of(call).fault), ...verdicts.imports.values()];
  return faults.flatMap(fault => (fault ? [fault.ident.position] : []));
}

function emitted(crate: Crate, wantsImports: boolean): (Emission & { span: Span })[] {
  return emissions(crate, wantsImports).map(emission => ({ ...emission, span: crate.spanOf(emission.item.ident) }));
}

function generated<Kind extends OutputVerdict['kind']>(
  crate: Crate,
  ...kinds: Kind[]
): { fault: OutputFault<Kind>; span: Span }[] {
  return outputFaults(crate, ...kinds).map(fault => ({ fault, span: fault.span }));
}
