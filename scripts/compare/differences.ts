/** How two runs of one command differ, as lines to print. */
import { relative } from 'node:path';
import { createTwoFilesPatch } from 'diff';
import type { FileResult, Message } from '../../src/report/result-types.js';

export interface Run {
  readonly status: number | null;
  readonly stdout: string;
}

export function exitDifferences(before: Run, after: Run): string[] {
  return before.status === after.status ? [] : [`exit code ${before.status} is now ${after.status}`];
}

export function textDifferences(before: Run, after: Run): string[] {
  if (before.stdout === after.stdout) return [];
  return [createTwoFilesPatch('before', 'after', before.stdout, after.stdout, '', '', { context: 1 })];
}

/** A verdict is a rule, a place and a severity. Without `onlyVerdicts`, every field that `before` has must agree too. */
export function reportDifferences(directory: string, before: Run, after: Run, onlyVerdicts: boolean): string[] {
  if (![before, after].every(run => run.stdout.startsWith('['))) return textDifferences(before, after);
  const [earlier, later] = [before, after].map(run => messagesByVerdict(directory, run));
  const lines: string[] = [];
  for (const [verdict, message] of earlier) {
    const now = later.get(verdict);
    if (!now) lines.push(`- ${verdict}: ${message.message}`);
    else if (!onlyVerdicts) lines.push(...changedFields(message, now, `~ ${verdict} `));
  }
  for (const [verdict, { message }] of later) if (!earlier.has(verdict)) lines.push(`+ ${verdict}: ${message}`);
  return lines;
}

function messagesByVerdict(directory: string, { stdout }: Run): Map<string, Message> {
  return new Map(
    (JSON.parse(stdout) as FileResult[]).flatMap(({ filePath, messages }) =>
      messages.map((message): [string, Message] => {
        const { line, column, severity, ruleId } = message;
        const place = `${relative(directory, filePath)}:${line}:${column}`;
        return [`${place} ${severity === 2 ? 'error' : 'warning'}[${ruleId}]`, message];
      }),
    ),
  );
}

/** A later release may add fields, so only those of `before` count. */
function changedFields(before: unknown, after: unknown, path: string): string[] {
  const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
  if (before === after) return [];
  if (!isObject(before) || !isObject(after) || before.length !== after.length)
    return [`${path}: ${JSON.stringify(before)} is now ${JSON.stringify(after)}`];
  return Object.keys(before).flatMap(key => changedFields(before[key], after[key], `${path}.${key}`));
}
