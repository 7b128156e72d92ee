/** The output formats. Each is loaded only when it is asked for. */
import type { LintResult } from '../../engine/lint.js';
import type { Project } from '../../engine/project.js';

export interface Report extends LintResult {
  readonly project: Project;
  /** Paths are shown from here. */
  readonly cwd: string;
  /** The checkout, from which CI services count paths. */
  readonly root: string;
  readonly hasColour: boolean;
  readonly isQuiet: boolean;
  /** Every finding in full, and not each cause once. */
  readonly showsAll: boolean;
}

export const FORMATS = {
  pretty: async () => (await import('./pretty.js')).pretty,
  short: async () => (await import('./short.js')).short,
  json: async () => (await import('./json.js')).json,
  sarif: async () => (await import('./sarif.js')).sarif,
  github: async () => (await import('./github.js')).github,
  gitlab: async () => (await import('./gitlab.js')).gitlab,
  'cargo-json': async () => (await import('./cargo-json.js')).cargoJson,
} satisfies Record<string, () => Promise<(report: Report) => string>>;

export const FORMAT_NAMES = Object.keys(FORMATS) as (keyof typeof FORMATS)[];
