/** Has the hygiene rules repair the bodies of newly exported macros. What they found before is not this change's. */
import { diffArrays } from 'diff';
import type { Edit } from '../../base/edit.js';
import { withOverlay } from '../../base/file-system.js';
import { textOf, type SourceFile } from '../../base/source-file.js';
import { Config } from '../../engine/config/config.js';
import type { Finding } from '../../engine/finding.js';
import { planFixes } from '../../engine/fixing/fix.js';
import { lintProject, type LintResult } from '../../engine/lint.js';
import type { Member, Project } from '../../engine/project.js';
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
      plan.changes.flatMap(({ path, after: text }) => editsBetween(sources.load(path).file, text)),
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

/** Word by word, so that the proof can tell which tokens stayed. */
function editsBetween(file: SourceFile, content: string): Edit[] {
  const words = (text: string): string[] => text.match(/\w+|[^]/gu) ?? [];
  const edits: Edit[] = [];
  let offset = 0;
  for (const { added, removed, value } of diffArrays(words(file.text), words(content.replace(/^\uFEFF/, '')))) {
    const text = value.join('');
    const end = added ? offset : offset + text.length;
    const last = edits.at(-1);
    if (added && last?.span.end === offset) edits[edits.length - 1] = { ...last, text };
    else if (added || removed) edits.push({ span: { file, start: offset, end }, text: added ? text : '' });
    offset = end;
  }
  return edits;
}
