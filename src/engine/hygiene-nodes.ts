/** What the hygiene rules visit. Each kind is worked out only when a rule listens for it. */
import { docMetavariables, type DocMetavariable } from '../hygiene/doc-comments.js';
import { emissions, featureTests, type Emission, type FeatureTest } from '../hygiene/emissions.js';
import { pathFaults, type PathFault, type Verdict } from '../hygiene/faults.js';
import { unhiddenHelpers } from '../hygiene/helpers.js';
import { hiddenUses, type HiddenUse } from '../hygiene/hidden-api.js';
import type { Crate } from '../resolve/crate.js';
import { declaredWord } from '../resolve/duplicates.js';
import type { Declaration } from '../resolve/model.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import type { Span } from '../syntax/source-file.js';
import type { NodeBase } from './nodes.js';

export interface HygieneNodes {
  /** A path of an exported macro that names an item of its crate without `$crate`. */
  OwnPath: NodeBase<'OwnPath'> & { readonly fault: PathFault<'own'> };
  UnreachablePath: NodeBase<'UnreachablePath'> & { readonly fault: PathFault<'unreachable'> };
  DependencyPath: NodeBase<'DependencyPath'> & { readonly fault: PathFault<'leaked'> };
  StandardPath: NodeBase<'StandardPath'> & { readonly fault: PathFault<'shadowable'> };
  FeatureTest: NodeBase<'FeatureTest'> & FeatureTest;
  EmittedImport: NodeBase<'EmittedImport'> & Emission;
  EmittedItem: NodeBase<'EmittedItem'> & Emission;
  DocMetavariable: NodeBase<'DocMetavariable'> & DocMetavariable;
  HiddenUse: NodeBase<'HiddenUse'> & HiddenUse;
  UnhiddenHelper: NodeBase<'UnhiddenHelper'> & { readonly declaration: Declaration };
}

type Collector<Node> = (analysis: PackageAnalysis, crate: Crate) => Node[];

export const HYGIENE_COLLECTORS: { readonly [Type in keyof HygieneNodes]: Collector<HygieneNodes[Type]> } = {
  OwnPath: collector('OwnPath', crate => faultsOf(crate, 'own')),
  UnreachablePath: collector('UnreachablePath', crate => faultsOf(crate, 'unreachable')),
  DependencyPath: collector('DependencyPath', crate => faultsOf(crate, 'leaked')),
  StandardPath: collector('StandardPath', crate => faultsOf(crate, 'shadowable')),
  FeatureTest: collector('FeatureTest', crate =>
    featureTests(crate).map(test => ({ ...test, span: crate.session.sources.rangeSpan(test.range) })),
  ),
  EmittedImport: collector('EmittedImport', crate => emitted(crate, true)),
  EmittedItem: collector('EmittedItem', crate => emitted(crate, false)),
  DocMetavariable: collector('DocMetavariable', crate => crate.definitions.flatMap(docMetavariables)),
  HiddenUse: collector('HiddenUse', crate => hiddenUses(crate).map(use => ({ ...use, span: crate.spanOf(use.word) }))),
  UnhiddenHelper: collector('UnhiddenHelper', crate =>
    unhiddenHelpers(crate).map(declaration => ({ declaration, span: crate.spanOf(declaredWord(declaration)) })),
  ),
};

function collector<Type extends string, Details extends { readonly span: Span }>(
  type: Type,
  find: (crate: Crate) => Details[],
): Collector<NodeBase<Type> & Details> {
  return (analysis, crate) => find(crate).map(details => ({ ...details, type, analysis, crate }));
}

function faultsOf<Kind extends Verdict['kind']>(crate: Crate, kind: Kind): { fault: PathFault<Kind>; span: Span }[] {
  return pathFaults(crate, kind).map(fault => ({ fault, span: crate.spanOf(fault.word) }));
}

function emitted(crate: Crate, wantsImports: boolean): (Emission & { span: Span })[] {
  return emissions(crate, wantsImports).map(emission => ({ ...emission, span: crate.spanOf(emission.item.word) }));
}
