/**
 * The fixes for a name that is compiled out where it is used, the likeliest first.
 *
 * Invariant: a new `cfg` takes code only out of configurations that fail as it is.
 */
import type { Fix } from '../../base/edit.js';
import type { NameFaultOf } from '../../names/types.js';
import type { GateAdvice } from '../../resolve/faults/gate-advice.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import { needsOneOf } from '../../wording/names.js';
import { gateCode } from './gate-code.js';
import { gateFailingImport } from './gate-import.js';
import { guardFixes } from './guard.js';
import { implyFeatureFixes } from './imply-feature.js';
import { withoutStdFixes } from './without-std.js';

export function gatedNameFixes(fault: NameFaultOf<'gated'>, advice: GateAdvice, analysis: PackageAnalysis): Fix[] {
  const { use, missing, occurrence } = fault;
  const fromSmallerCrate = missing === 'std' || missing === 'unloaded' ? withoutStdFixes(fault) : [];
  const gating = occurrence.isEverywhere
    ? []
    : use.item
      ? gateFailingImport(use.item, occurrence, analysis)
      : gateCode(fault);
  const features = needsOneOf(advice);
  const guard = features.length > 1 ? guardFixes(occurrence, `Enable one of the features ${listOf(features)}.`) : [];
  const isSafe = ({ safety }: Fix): boolean => safety === 'safe';
  return [
    ...fromSmallerCrate,
    ...gating.filter(isSafe),
    ...implyFeatureFixes(fault, advice),
    ...gating.filter(fix => !isSafe(fix)),
    ...guard,
  ];
}

function listOf(features: readonly string[]): string {
  return features.map(feature => `\`${feature}\``).join(', ');
}
