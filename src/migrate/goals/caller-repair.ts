/** Has the hygiene rules repair the bodies of newly exported macros. What they found before is not this change's. */
import { withOverlay } from '../../base/file-system.js';
import { relativePath } from '../../base/relative-path.js';
import { lineOf, textOf } from '../../base/source-file.js';
import { Config } from '../../engine/config/config.js';
import type { Finding } from '../../engine/finding.js';
import { planFixes } from '../../engine/fixing/fix.js';
import { lintProject, type LintResult } from '../../engine/lint.js';
import type { Member, Project } from '../../engine/project.js';
import { editsBetween } from '../../fixes/edits/text-edits.js';
import { leftoversOf } from '../outcome.js';
import { troublesOf } from '../proof/proof.js';
import { quietImports } from '../proof/quiet-imports.js';
import type { Snapshot } from '../proof/snapshot.js';
import { strandedImports } from '../proof/stranded-imports.js';
import type { CallerRepair } from './export.js';

/** The faults that would keep a caller from using the macro at all. */
const REPAIRED = ['missing-dollar-crate', 'unreachable-crate-path', 'leaked-dependency'];

/** What else an export may bring, which is for its author to judge. */
const REPORTED = [
  ...REPAIRED,
  'caller-cfg',
  'doc-comment-metavariable',
  'generated-item-unused',
  'generated-name-collision',
  'leaked-import',
  'missing-doc-inline',
  'shadowable-result',
  'unhidden-helper',
  'unqualified-std-path',
];

/** One line for each hygiene finding that `macroscope check` has for `after` and not for `before`. */
export function newHygieneFindings(project: Project, member: Member, before: Snapshot, after: Snapshot): string[] {
  const rules = project.rules.filter(({ name }) => REPORTED.includes(name));
  const [old, revised] = [before, after].map(
    each => lintProject({ ...projectAt(each, project, member), rules }).findings,
  );
  const known = new Set(old.map(keyOf));
  return revised
    .filter(finding => !known.has(keyOf(finding)))
    .map(({ rule, message, span }) => {
      const path = relativePath(member.package.workspaceDirectory, span.file.path);
      return `the export brings a finding of ${rule} at ${path}:${lineOf(span)}: ${message}`;
    });
}

export function callerRepair(project: Project, member: Member): CallerRepair {
  const projectOf = (snapshot: Snapshot): Project =>
    projectAt(snapshot, project, { ...member, config: new Config([{ platforms: member.config.platforms }]) });
  return (before, after) => {
    const known = new Set(findFaults(projectOf(before)).findings.map(keyOf));
    const lint = (subject: Project): LintResult => {
      const result = findFaults(subject);
      return { ...result, findings: result.findings.filter(each => !known.has(keyOf(each))) };
    };
    const plan = planFixes(projectOf(after), { allowsUnsafe: true, lint });
    const unrepaired = plan.after.findings.map(({ span }) => ({
      span,
      subject: textOf(span),
      reason: 'private-name' as const,
    }));
    if (unrepaired.length > 0 || plan.changes.length === 0) return { snapshot: after, leftovers: unrepaired };
    const { sources } = after.analysis.session;
    const repaired = after.revise(
      plan.changes.flatMap(({ path, after: text }) => {
        const { file } = sources.load(path);
        return editsBetween({ file, start: 0, end: file.text.length }, text.replace(/^\uFEFF/, ''));
      }),
    );
    const troubles = troublesOf(after, repaired);
    const faults = troubles.filter(({ cause }) => cause !== 'warning');
    return {
      snapshot: quietImports(repaired, troubles, strandedImports(after, repaired)),
      leftovers: leftoversOf(after, faults),
    };
  };
}

function projectAt({ texts }: Snapshot, project: Project, member: Member): Project {
  return { ...project, members: [{ ...member, files: undefined }], fileSystem: withOverlay(project.fileSystem, texts) };
}

/** Lines move, so a finding is known by the text of its line. */
function keyOf({ rule, messageId, span }: Finding): string {
  return [rule, messageId, span.file.path, textOf(span), span.file.lineText(lineOf(span))].join('\n');
}

function findFaults(project: Project): LintResult {
  const rules = project.rules.filter(({ name }) => REPAIRED.includes(name));
  return lintProject({ ...project, rules }, { ignoresComments: true });
}
