import { toResults } from '../results.js';
import { printableJson } from '../text.js';
import type { Report } from './index.js';

/** ESLint's result array. */
export function json(report: Report): string {
  return `${printableJson(toResults(report))}\n`;
}
