/** Has the hygiene rules repair the bodies of newly exported macros. What they found before is not this change's. */
import { withOverlay } from '../../base/file-system.js';
import { textOf } from '../../base/source-file.js';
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
import type { CallerRepair } from './export.js';

const RULES = ['missing-dollar-crate', 'unreachable-crate-path', 'leaked-dependency'];

export function callerRepair(project: Project, member: Member): CallerRepair {
  const projectOf = ({ texts }: Snapshot): Project => ({
    ...project,
    members: [{ ...member, files: undefined, config: new Config([{ platforms: member.config.platforms }]) }],
    fileSystem: withOverlay(project.fileSystem, texts),
  });
  const keyOf = ({ rule, message, span }: Finding): string =>
    [rule, message, span.file.path, span.file.lineText(span.file.locate(span.start).line)].join('\n');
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
    return { snapshot: quietImports(repaired, troubles), leftovers: leftoversOf(after, faults) };
  };
}

function findFaults(project: Project): LintResult {
  const rules = project.rules.filter(({ name }) => RULES.includes(name));
  return lintProject({ ...project, rules }, { ignoresComments: true });
}
