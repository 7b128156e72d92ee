/** What the name rules visit. Each kind is worked out only when a rule listens for it. */
import { pathFaults } from '../../hygiene/index.js';
import { namesOf } from '../../names/index.js';
import type { NameClash, NameFault, UnusedImport } from '../../names/types.js';
import type { Crate } from '../../resolve/crate.js';
import { declaredIdent } from '../../resolve/faults/duplicates.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import { findingSpan } from '../../resolve/spans.js';
import type { NodeBase } from './nodes.js';

/** The rules that listen for them. */
export const NAME_RULES: readonly string[] = [
  'cfg-gated-name',
  'unresolved-name',
  'private-name',
  'duplicate-name',
  'cfg-unused-import',
];

export interface NameNodes {
  /** An import or a path, of anything but a macro, that fails in some configuration. */
  NameFault: NodeBase<'NameFault'> & { readonly fault: NameFault };
  NameClash: NodeBase<'NameClash'> & { readonly clash: NameClash };
  UnusedImport: NodeBase<'UnusedImport'> & { readonly unused: UnusedImport };
}

export const NAME_COLLECTORS: {
  readonly [Type in keyof NameNodes]: (analysis: PackageAnalysis, crate: Crate) => NameNodes[Type][];
} = {
  NameFault: (analysis, crate) =>
    withoutHygieneFaults(crate, namesOf(analysis, crate).faults).map(fault => {
      return { type: 'NameFault', span: findingSpan(fault.ident, fault.use.context), analysis, crate, fault };
    }),
  NameClash: (analysis, crate) =>
    namesOf(analysis, crate).clashes.map(clash => {
      const span = findingSpan(declaredIdent(clash.later), clash.later.context);
      return { type: 'NameClash', span, analysis, crate, clash };
    }),
  UnusedImport: (analysis, crate) =>
    namesOf(analysis, crate).unusedImports.map(unused => {
      return { type: 'UnusedImport', span: crate.spanOf(declaredIdent(unused.item)), analysis, crate, unused };
    }),
};

/** A path of an exported macro that fails for its callers too is a hygiene rule's to report. */
function withoutHygieneFaults({ lintedLibrary }: Crate, faults: readonly NameFault[]): readonly NameFault[] {
  if (!lintedLibrary || faults.every(({ ident }) => ident.mark === 0)) return faults;
  const ofHygiene = (['own', 'unreachable', 'leaked'] as const).flatMap(kind => pathFaults(lintedLibrary, kind));
  const taken = new Set(ofHygiene.map(({ ident }) => ident.position));
  return faults.filter(({ use }) => !use.path.segments.some(({ position }) => taken.has(position)));
}
