/** `macroscope explain NAME`: the project's macros of that name, or else the first call of another crate's. */
import { dirname } from 'node:path';
import { rules } from '../../../rules/index.js';
import { distinct } from '../../base/groups.js';
import { InputError } from '../../base/input-error.js';
import { unknownName } from '../../base/unknown-name.js';
import { createAnalyser, openProject, type Member, type Project } from '../../engine/project.js';
import { explainSubjects, type Explanation } from '../../inspect/explanation.js';
import { analyseFile, subjectsIn, type Subject } from '../../inspect/place.js';
import { explanationText } from '../../report/views/explanation.js';
import { targetFiles } from '../../resolve/externs/target-files.js';
import { intern } from '../../syntax/names.js';
import { lastIdent, type Ident } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import type { Line } from '../command.js';
import { projectOptions, type inspectionFlags } from '../project-options.js';
import type { Terminal } from '../terminal.js';

const DEFINITION =
  /(?:\bmacro_rules\s*!|\bmacro\s|\bproc_macro_derive\s*\(|\bproc_macro(?:_attribute)?\][^{]*?\bfn\s)\s*(?:r#)?(\w+)/g;

export async function explainMacro(line: Line<typeof inspectionFlags>, terminal: Terminal): Promise<number> {
  const [written] = line.operands;
  // `ticket`, `ticket!` or `demo::ticket!`
  const name = written.replace(/^.*::|!$/g, '').replace(/^r#/, '');
  const ruleNames = rules.map(rule => rule.name);
  const unknown = (macros: readonly string[]): InputError =>
    new InputError(unknownName('rule or macro', written, [...ruleNames, ...macros]));
  const project = await openProject(projectOptions({ ...line, operands: [] }, terminal), rules).catch(error => {
    throw error instanceof InputError ? new InputError(`${unknown([]).message} (${error.message})`) : error;
  });

  // An analysis of every package would be slow, so those whose text defines the name go first.
  const texts = project.members.map(member => ({ member, ...searchText(project, member, name) }));
  let explanations = texts.flatMap(({ member, defined }) =>
    defined.includes(name) ? explainIn(project, member, name, 'definition') : [],
  );
  for (const type of ['definition', 'call'] as const) {
    for (const { member, isMentioned } of texts)
      if (explanations.length === 0 && isMentioned) explanations = explainIn(project, member, name, type);
  }
  if (explanations.length === 0) throw unknown(texts.flatMap(({ defined }) => defined.filter(other => other !== name)));
  terminal.stdout.write(explanationText(explanations, terminal.cwd));
  return 0;
}

function searchText(
  { fileSystem }: Project,
  { package: owner }: Member,
  name: string,
): { defined: string[]; isMentioned: boolean } {
  const texts = distinct(owner.targets, ({ kind, rootFile }) =>
    kind === 'build-script' ? rootFile : dirname(rootFile),
  )
    .flatMap(target => [...targetFiles(fileSystem, owner, target)])
    .map(([, bytes]) => bytes.toString());
  return {
    defined: texts.flatMap(text => [...text.matchAll(DEFINITION)].map(match => match[1])),
    isMentioned: texts.some(text => text.includes(name)),
  };
}

function explainIn(project: Project, member: Member, name: string, type: 'definition' | 'call'): Explanation[] {
  const wanted = intern(name);
  const { crates, files } = createAnalyser(project)(member);
  const spans = crates
    .flatMap(crate => {
      const idents: Ident[] =
        type === 'definition'
          ? (crate.definitionsByName.get(wanted) ?? []).map(({ ident }) => ident)
          : crate.calls.map(({ path }) => lastIdent(path)).filter(({ code }) => nameOf(code) === wanted);
      return idents.map(ident => crate.spanOf(ident));
    })
    .filter(span => files.includes(span.file))
    .slice(0, type === 'call' ? 1 : undefined);
  return [...new Set(spans.map(span => span.file.path))].flatMap(path => {
    const analysis = analyseFile(project, member, path);
    const isWanted = (subject: Subject): boolean =>
      subject.type === type && spans.some(({ file, start }) => file.path === path && start === subject.span.start);
    const subjects = subjectsIn(analysis, path).filter(isWanted);
    return subjects.length > 0 ? explainSubjects(project, member, analysis, subjects) : [];
  });
}
