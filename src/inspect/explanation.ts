/** All that `explain` says of the macros at one place. */
import type { Span } from '../base/source-file.js';
import type { Member, Project } from '../engine/project.js';
import { PackageAnalysis } from '../resolve/package-analysis.js';
import { MODELS, type ModelName } from '../resolve/visibility-models.js';
import { definitionView, type DefinitionView } from './definition.js';
import { createJudge, type ModelVerdict } from './model-verdicts.js';
import { analyseFile, type Subject } from './place.js';
import { lookUp, readingsOf, type Reading } from './reference.js';

export type Explanation = { readonly text: string; readonly span: Span } & (
  | { readonly type: 'definition'; readonly views: readonly DefinitionView[] }
  | {
      readonly type: 'call' | 'import' | 'dormant-call';
      readonly readings: readonly Reading[];
      /** The project's own model first. */
      readonly verdicts: readonly ModelVerdict[];
    }
);

/** The subjects all stand in one file. Each of the `models`, other than the project's own, costs an analysis. */
export function explainSubjects(
  project: Project,
  member: Member,
  analysis: PackageAnalysis,
  subjects: readonly Subject[],
  models: readonly ModelName[] = Object.keys(MODELS) as ModelName[],
): Explanation[] {
  const { path } = subjects[0].span.file;
  const own = analysis.session.model.name;
  const others = models.filter(model => model !== own);
  const sites = subjects.flatMap(subject =>
    subject.type === 'definition' ? [] : subject.instances.map(each => lookUp(each).query.site),
  );
  const targets = [...new Set(sites.map(({ context }) => context.scope.crate.target))];
  // Only the targets that compile the subjects are judged: a package may have hundreds.
  const crates = analysis.crates.filter(crate => targets.includes(crate.target));
  const judges = [
    new PackageAnalysis(analysis.session, analysis.package, crates),
    ...others.map(model => analyseFile(project, member, path, model, targets)),
  ].map(each => createJudge(each, path));
  return subjects.map(subject => {
    const { text, span } = subject;
    if (subject.type === 'definition')
      return { type: subject.type, text, span, views: subject.instances.map(each => definitionView(analysis, each)) };
    const verdicts = judges.map(judge => judge(subject));
    return { type: subject.type, text, span, readings: readingsOf(subject.instances), verdicts };
  });
}
