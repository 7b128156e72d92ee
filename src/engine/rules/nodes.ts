/**
 * What rules visit.
 *
 * Invariant: a node's span lies in the file in which its findings sit, so that ESLint, which lints a file at a time,
 * can be handed just that file's nodes.
 */
import type { Span } from '../../base/source-file.js';
import type { Crate } from '../../resolve/crate.js';
import { declaredIdent, duplicatesIn, type Duplicate } from '../../resolve/faults/duplicates.js';
import type { CallStatus, LookupFault } from '../../resolve/faults/verdicts.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import { findingSpan, walkFaultSpan } from '../../resolve/spans.js';
import type { Call, Import, MacroDefinition, MacroUse, WalkFault } from '../../resolve/types.js';
import { lastIdent } from '../../syntax/paths.js';
import { HYGIENE_COLLECTORS, type HygieneNodes } from './hygiene-nodes.js';
import { NAME_COLLECTORS, type NameNodes } from './name-nodes.js';

export interface NodeBase<Type extends string> {
  readonly type: Type;
  readonly span: Span;
  readonly analysis: PackageAnalysis;
  readonly crate: Crate;
}

export interface NodeTypes extends HygieneNodes, NameNodes {
  /** Something that the walk met: a file that does not lex, a module with no file, a misplaced attribute. */
  WalkFault: NodeBase<'WalkFault'> & { readonly fault: WalkFault };
  MacroDefinition: NodeBase<'MacroDefinition'> & { readonly definition: MacroDefinition };
  MacroUse: NodeBase<'MacroUse'> & { readonly use: MacroUse };
  /** A bang call, a derive or an attribute, written or made by an expansion. */
  MacroCall: NodeBase<'MacroCall'> & {
    readonly call: Call;
    readonly status: CallStatus;
    readonly fault: LookupFault | undefined;
  };
  MacroImport: NodeBase<'MacroImport'> & { readonly import: Import; readonly fault: LookupFault | undefined };
  DuplicateName: NodeBase<'DuplicateName'> & { readonly duplicate: Duplicate };
}

export type RustNode = NodeTypes[keyof NodeTypes];

type Collectors = {
  readonly [Type in keyof NodeTypes]: (analysis: PackageAnalysis, crate: Crate) => NodeTypes[Type][];
};

const COLLECTORS: Collectors = {
  WalkFault: (analysis, crate) =>
    crate.faults.map(fault => ({ type: 'WalkFault', span: walkFaultSpan(fault), analysis, crate, fault })),
  MacroDefinition: (analysis, crate) =>
    crate.definitions.map(definition => ({
      type: 'MacroDefinition',
      span: findingSpan(definition.ident, definition.context),
      analysis,
      crate,
      definition,
    })),
  MacroUse: (analysis, crate) =>
    crate.macroUses.map(use => ({
      type: 'MacroUse',
      span: findingSpan(lastIdent(use.attribute.path), use.context),
      analysis,
      crate,
      use,
    })),
  MacroCall: (analysis, crate) =>
    [...crate.calls, ...analysis.verdictsOf(crate).faultyAttributes].map(call => new CallNode(analysis, crate, call)),
  MacroImport: (analysis, crate) =>
    [...analysis.verdictsOf(crate).imports].map(([item, fault]) => {
      const span = findingSpan(fault?.ident ?? lastIdent(item.leaf.path), item.context);
      return { type: 'MacroImport', span, analysis, crate, import: item, fault };
    }),
  DuplicateName: (analysis, crate) =>
    duplicatesIn(crate).map(duplicate => ({
      type: 'DuplicateName',
      span: findingSpan(declaredIdent(duplicate.later), duplicate.later.context),
      analysis,
      crate,
      duplicate,
    })),
  ...HYGIENE_COLLECTORS,
  // Last, so that what they read of a dependency cannot change what another rule finds.
  ...NAME_COLLECTORS,
};

export const NODE_TYPES = Object.keys(COLLECTORS) as readonly (keyof NodeTypes)[];

export function collectNodes(analysis: PackageAnalysis, type: keyof NodeTypes): readonly RustNode[] {
  return analysis.crates.flatMap((crate): RustNode[] => COLLECTORS[type](analysis, crate));
}

/** Calls are many and findings few, so a call's span is worked out only when it is read. */
class CallNode {
  readonly type = 'MacroCall';
  readonly status: CallStatus;
  readonly fault: LookupFault | undefined;

  constructor(
    readonly analysis: PackageAnalysis,
    readonly crate: Crate,
    readonly call: Call,
  ) {
    ({ status: this.status, fault: this.fault } = analysis.verdictOf(call));
  }

  get span(): Span {
    return findingSpan(this.fault?.ident ?? lastIdent(this.call.path), this.call.context);
  }
}
