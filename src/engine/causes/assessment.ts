/** What a problem's cause is, what it costs, and whether the focused preset holds it back. */
import { relativePath } from '../../base/relative-path.js';
import type { Span } from '../../base/source-file.js';
import { isWithin } from '../../cargo/paths.js';
import type { Package } from '../../cargo/types.js';
import { isForStrangers } from '../../hygiene/checks/documented-macros.js';
import type { Assessment, Cost, HeldBackReason } from '../finding.js';
import type { Problem, Rule } from '../rules/create-rule.js';
import { everydayCommand, occursInEverydayBuild, occursOutsideTests } from './everyday-builds.js';

/** Enough of a dependency's path to tell its files apart, and to be the same on every machine. */
const FOREIGN_SEGMENTS = 3;

export function assess(owner: Package, rule: Rule, problem: Problem): Assessment {
  return {
    cause: causeOf(owner, rule, problem),
    cost: costOf(rule, problem),
    isChoice: problem.isChoice ?? false,
    heldBack: whyHeldBack(problem),
  };
}

export function whyHeldBack({ occurrence, exportedMacros = [] }: Problem): HeldBackReason | undefined {
  if (exportedMacros.length > 0 && !exportedMacros.some(isForStrangers)) return 'internal-macro';
  if (!occurrence || occursInEverydayBuild(occurrence)) return undefined;
  return occursOutsideTests(occurrence) ? 'internal-feature' : 'rare-test-build';
}

/** Under the focused preset, a message names a build that the preset judges. */
export function focusedMessage({ occurrence }: Problem, message: string): string {
  return occurrence
    ? message.replace(`\`${occurrence.command}\``, () => `\`${everydayCommand(occurrence)}\``)
    : message;
}

function costOf({ meta }: Rule, { occurrence, exportedMacros }: Problem): Cost {
  if (meta.type === 'suggestion') return 'upkeep';
  if (exportedMacros) return 'callers';
  if (occurrence) return occursOutsideTests(occurrence) ? 'library' : 'tests';
  return meta.docs.level === 'error' ? 'library' : 'upkeep';
}

/** One gate may break a macro call and an import, so the rules about failing builds share the causes that they name. */
function causeOf(owner: Package, rule: Rule, { cause, span, occurrence, exportedMacros }: Problem): string {
  const macro = exportedMacros?.length === 1 ? exportedMacros[0] : undefined;
  const parts = cause ?? [macro ? macro.crate.spanOf(macro.ident) : span];
  const isShared = cause && occurrence && !exportedMacros;
  const words = parts.map(part => (typeof part === 'string' ? part : placeIn(owner, part)));
  return [owner.name, ...(isShared ? [] : [rule.name]), ...words].join(' ');
}

function placeIn({ directory, workspaceDirectory }: Package, { file, start }: Span): string {
  const { line, column } = file.locate(start);
  const segments = relativePath(directory, file.path).split('/');
  const kept = isWithin(file.path, workspaceDirectory) ? segments : segments.slice(-FOREIGN_SEGMENTS);
  return `${kept.join('/')}:${line}:${column}`;
}
