/** Every rule, in the order of the catalogue. */
import type { Rule } from '../src/engine/create-rule.js';
import ambiguousMacro from './ambiguous-macro.js';
import cfgGatedMacro from './cfg-gated-macro.js';
import duplicateMacro from './duplicate-macro.js';
import expandedExportByPath from './expanded-export-by-path.js';
import invalidMacroUse from './invalid-macro-use.js';
import legacySyntax from './legacy-syntax.js';
import macroNotInScope from './macro-not-in-scope.js';
import needlessExport from './needless-export.js';
import preferPathScope from './prefer-path-scope.js';
import privateMacro from './private-macro.js';
import shadowedMacro from './shadowed-macro.js';
import syntaxError from './syntax-error.js';
import undefinedMacro from './undefined-macro.js';
import unresolvedModule from './unresolved-module.js';
import unusedMacro from './unused-macro.js';
import unusedMacroUse from './unused-macro-use.js';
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
  unusedMacro,
  unusedMacroUse,
  shadowedMacro,
  needlessExport,
  preferPathScope,
];
