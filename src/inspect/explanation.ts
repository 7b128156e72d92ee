/** All that `explain` says of the macros at one place. */
import type { Member, Project } from '../engine/project.js';
import { MODELS, type ModelName } from '../resolve/models.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import type { Span } from '../syntax/source-file.js';
import { definitionView, type DefinitionView } from './definition.js';
import { createJudge, type ModelVerdict } from './model-verdicts.js';
import { analyseFile, type Subject } from './place.js';
import { readingsOf, type Reading } from './reference.js';

export type Explanation = { readonly text: string; readonly span: Span } & (
  | { readonly type: 'definition'; readonly views: readonly DefinitionView[] }
  | {
      readonly type: 'call' | 'import' | 'dormant-call';
      readonly readings: readonly Reading[];
      /** The project's own model first. */
      readonly verdicts: readonly ModelVerdict[];
    }
);

/** The subjects all stand in one file. */
export function explainSubjects(
  project: Project,
  member: Member,
  analysis: PackageAnalysis,
  subjects: readonly Subject[],
): Explanation[] {
  const { file } = subjects[0].span;
  const own = analysis.session.model.name;
  const others = (Object.keys(MODELS) as ModelName[]).filter(model => model !== own);
  // The library is walked along with any other target, since a failed lookup there is explained by what it has.
  const targets = analysis.crates
    .filter(crate => crate.target.kind === 'lib' || [...crate.files.keys()].some(lexed => lexed.file === file))
    .map(crate => crate.target);
  const judges = subjects.every(({ type }) => type === 'definition')
    ? []
    : [analysis, ...others.map(model => analyseFile(project, member, file.path, model, targets))].map(each =>
        createJudge(each, file.path),
      );
  return subjects.map(subject => {
    const { text, span } = subject;
    if (subject.type === 'definition')
      return { type: subject.type, text, span, views: subject.instances.map(each => definitionView(analysis, each)) };
    const verdicts = judges.map(judge => judge(subject));
    return { type: subject.type, text, span, readings: readingsOf(subject.instances), verdicts };
  });
}
