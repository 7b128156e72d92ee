/** The library. Invariant: it writes no file and prints nothing, and all that it exports is a promise. */
export { InputError } from './base/input-error.js';
export { analyse } from './library/analyse.js';
export { createRule } from './library/create-rule.js';
export { lint } from './library/lint.js';
export { planMigration } from './library/plan-migration.js';
export type {
  AnalysisReport,
  CustomRule,
  LintOptions,
  LintReport,
  MigrationOptions,
  Options,
} from './library/types.js';
export type { MigrationLeftover, MigrationPlan } from './report/migration-types.js';
export type { FileResult, Message } from './report/result-types.js';
