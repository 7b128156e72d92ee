/** Every rule, in the order of the catalogue. */
import type { Rule } from '../src/engine/rules/create-rule.js';
import ambiguousMacro from './ambiguous-macro.js';
import callerCfg from './caller-cfg.js';
import cfgGatedMacro from './cfg-gated-macro.js';
import cfgGatedName from './cfg-gated-name.js';
import cfgUnusedImport from './cfg-unused-import.js';
import docCommentMetavariable from './doc-comment-metavariable.js';
import duplicateMacro from './duplicate-macro.js';
import duplicateName from './duplicate-name.js';
import expandedExportByPath from './expanded-export-by-path.js';
import generatedItemUnused from './generated-item-unused.js';
import generatedNameCollision from './generated-name-collision.js';
import hiddenApiUse from './hidden-api-use.js';
import invalidMacroUse from './invalid-macro-use.js';
import leakedDependency from './leaked-dependency.js';
import leakedImport from './leaked-import.js';
import legacySyntax from './legacy-syntax.js';
import macroNotInScope from './macro-not-in-scope.js';
import missingDocInline from './missing-doc-inline.js';
import missingDollarCrate from './missing-dollar-crate.js';
import needlessExport from './needless-export.js';
import preferPathScope from './prefer-path-scope.js';
import privateMacro from './private-macro.js';
import privateName from './private-name.js';
import shadowableResult from './shadowable-result.js';
import shadowedMacro from './shadowed-macro.js';
import syntaxError from './syntax-error.js';
import undefinedMacro from './undefined-macro.js';
import unhiddenHelper from './unhidden-helper.js';
import unqualifiedGeneratedPath from './unqualified-generated-path.js';
import unqualifiedStdPath from './unqualified-std-path.js';
import unreachableCratePath from './unreachable-crate-path.js';
import unresolvedModule from './unresolved-module.js';
import unresolvedName from './unresolved-name.js';
import unusedMacroUse from './unused-macro-use.js';
import unusedMacro from './unused-macro.js';
import useBeforeDefinition from './use-before-definition.js';

export const rules: readonly Rule[] = [
  syntaxError,
  unresolvedModule,
  legacySyntax,
  invalidMacroUse,
  duplicateMacro,
  cfgGatedMacro,
  useBeforeDefinition,
  macroNotInScope,
  undefinedMacro,
  privateMacro,
  ambiguousMacro,
  expandedExportByPath,
  cfgGatedName,
  unresolvedName,
  privateName,
  duplicateName,
  cfgUnusedImport,
  missingDollarCrate,
  unreachableCratePath,
  leakedDependency,
  callerCfg,
  shadowableResult,
  unqualifiedGeneratedPath,
  leakedImport,
  docCommentMetavariable,
  missingDocInline,
  hiddenApiUse,
  unqualifiedStdPath,
  unhiddenHelper,
  generatedNameCollision,
  generatedItemUnused,
  unusedMacro,
  unusedMacroUse,
  shadowedMacro,
  needlessExport,
  preferPathScope,
];
