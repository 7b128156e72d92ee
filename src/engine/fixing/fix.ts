/**
 * Applies fixes in memory until none is left.
 *
 * Invariant: the result has no error that the original lacked, in any configuration, whichever rules are switched
 * off or silenced. A fix that would add one is withheld.
 */
import type { Fix } from '../../base/edit.js';
import { lineOf, textOf, type Span } from '../../base/source-file.js';
import { applicableFix, type Finding } from '../finding.js';
import { lintProject, type LintResult } from '../lint.js';
import { withEdits, type Project } from '../project.js';
import { applyEdits, type FileChange } from './apply-edits.js';
import { compatible, editsOf } from './fix-batch.js';
import { obstacleTo, writeChanges } from './write-files.js';

/** Far above what real crates need; it ends fixes that feed each other for ever. */
const MAX_PASSES = 100;
const MAX_ROUNDS = 8;
/** Passes that may go by without fewer errors than ever before, while each adds some. */
const MAX_DETOUR = 8;

export interface FixOptions {
  readonly allowsUnsafe: boolean;
  /** Lints as the user asked. Only what it reports is fixed. */
  readonly lint?: (project: Project) => LintResult;
}

export interface FixPlan {
  readonly changes: readonly FileChange[];
  readonly before: LintResult;
  readonly after: LintResult;
  readonly fixedCount: number;
  /** Findings whose fix would have added an error. */
  readonly withheld: readonly Finding[];
}

export interface FixOutcome extends FixPlan {
  /** The reason, for each file that had to be left alone. */
  readonly skipped: ReadonlyMap<string, string>;
}

interface State {
  readonly changes: ReadonlyMap<string, FileChange>;
  readonly result: LintResult;
  readonly errors: readonly Finding[];
  readonly fixedCount: number;
}

interface Candidate {
  readonly finding: Finding;
  readonly fix: Fix;
}

/** Plans and writes. A fix may span files, so when one cannot be written, the plan is made again without it. */
export function fixProject(project: Project, options: FixOptions): FixOutcome {
  const skipped = new Map<string, string>();
  for (;;) {
    const plan = planFixes(project, options, new Set(skipped.keys()));
    const known = skipped.size;
    for (const change of plan.changes) {
      const obstacle = obstacleTo(change);
      if (obstacle !== undefined) skipped.set(change.path, obstacle);
    }
    if (skipped.size > known) continue;
    writeChanges(plan.changes);
    return { ...plan, skipped };
  }
}

/** Writes nothing. */
export function planFixes(project: Project, options: FixOptions, frozen: ReadonlySet<string> = new Set()): FixPlan {
  const { allowsUnsafe, lint = lintProject } = options;
  const before = lint(project);
  const candidatesIn = (findings: readonly Finding[]): Candidate[] =>
    findings.flatMap(finding => {
      const fix = applicableFix(finding, before.ownFiles);
      const isAllowed = fix && (allowsUnsafe || fix.safety === 'safe');
      return isAllowed && !fix.edits.some(({ span }) => frozen.has(span.file.path)) ? { finding, fix } : [];
    });
  if (candidatesIn(before.findings).length === 0)
    return { changes: [], before, after: before, fixedCount: 0, withheld: [] };
  const original: State = { changes: new Map(), result: before, errors: errorsIn(project), fixedCount: 0 };

  function advance(state: State, batch: readonly Candidate[]): State {
    const changes = new Map(state.changes);
    for (const change of applyEdits(editsOf(batch.map(({ fix }) => fix)))) {
      changes.set(change.path, { ...change, before: changes.get(change.path)?.before ?? change.before });
    }
    const texts = new Map([...changes].map(([path, change]) => [path, change.after]));
    const edited = withEdits(project, texts);
    return { changes, result: lint(edited), errors: errorsIn(edited), fixedCount: state.fixedCount + batch.length };
  }

  /** `isHarmless` judges the errors that a pass adds. A batch that fails is cut down until the culprit is alone. */
  function settle(start: State, isHarmless: (added: readonly Finding[]) => boolean): State {
    const rejected = new Set<string>();
    const visited = new Set([contentKey(start)]);
    let state = start;
    let fewest = start.errors.length;
    let detour = 0;
    for (let pass = 0; pass < MAX_PASSES && detour < MAX_DETOUR; pass++) {
      let batch = compatible(candidatesIn(state.result.findings).filter(each => !rejected.has(candidateKey(each))));
      if (batch.length === 0) break;
      while (batch.length > 0) {
        const next = advance(state, batch);
        const key = contentKey(next);
        const added = addedErrors(state, next);
        if (!visited.has(key) && isHarmless(added)) {
          visited.add(key);
          state = next;
          detour = next.errors.length < fewest ? 0 : detour + Number(added.length > 0);
          fewest = Math.min(fewest, next.errors.length);

          break;
        }
        if (batch.length === 1) rejected.add(candidateKey(batch[0]));
        batch = withoutSuspects(batch, added);
      }
    }
    return state;
  }

  /** One repair may lead to the next, so first allow errors on the way that have a fix of their own. */
  function round(start: State): State {
    const hopeful = settle(start, added => candidatesIn(added).length === added.length);
    return addedErrors(start, hopeful).length === 0 ? hopeful : settle(start, added => added.length === 0);
  }

  // A fix that one round withheld may be harmless after the others, and a second run must find nothing to do.
  let state = original;
  for (const seen = new Set<string>(); !seen.has(contentKey(state)) && seen.size < MAX_ROUNDS; state = round(state))
    seen.add(contentKey(state));
  const changes = [...state.changes.values()].filter(change => change.before !== change.after);
  const withheld = candidatesIn(state.result.findings).map(({ finding }) => finding);
  return { changes, before, after: state.result, fixedCount: changes.length > 0 ? state.fixedCount : 0, withheld };
}

/** Each try costs an analysis, so the fixes for the new errors' names go first, then those in their files, then half. */
function withoutSuspects(batch: readonly Candidate[], added: readonly Finding[]): Candidate[] {
  for (const traitOf of [textOf, ({ file }: Span): string => file.path]) {
    const suspect = new Set(added.map(({ span }) => traitOf(span)));
    const others = batch.filter(({ finding }) => !suspect.has(traitOf(finding.span)));
    if (others.length > 0 && others.length < batch.length) return others;
  }
  return batch.slice(0, batch.length >> 1);
}

/** What the default errors report, with nothing narrowed, ignored or silenced. */
function errorsIn(project: Project): readonly Finding[] {
  const members = project.members.map(member => ({
    ...member,
    files: undefined,
    config: member.config.withDefaultRules(),
  }));
  const rules = project.rules.filter(rule => rule.meta.docs.level === 'error');
  return lintProject({ ...project, members, rules, configuration: undefined }, { ignoresComments: true }).findings;
}

function addedErrors(before: State, after: State): Finding[] {
  const counts = new Map<string, number>();
  for (const key of before.errors.map(findingKey)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return after.errors.filter(finding => {
    const key = findingKey(finding);
    const left = counts.get(key) ?? 0;
    counts.set(key, left - 1);
    return left <= 0;
  });
}

/**
 * Keys leave out offsets and messages, which move as edits are applied. They leave out the rule too: a call that failed
 * everywhere, and now fails only without some feature, is not a new error.
 */
function findingKey({ span }: Finding): string {
  return JSON.stringify([span.file.path, textOf(span)]);
}

/** Many findings may share one fix, such as moving a module; it is judged once. */
function candidateKey({ fix }: Candidate): string {
  return JSON.stringify(
    fix.edits.map(({ span, text }) => [span.file.path, span.file.lineText(lineOf(span)), textOf(span), text]),
  );
}

function contentKey({ changes }: State): string {
  const changed = [...changes.values()].filter(change => change.before !== change.after);
  return JSON.stringify(changed.map(change => [change.path, change.after]));
}
