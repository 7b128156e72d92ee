import { NEVER } from '../cfg/bdd.js';
import { createAnalyser } from '../engine/project.js';
import { fetchNotices } from '../report/notices.js';
import type { MacroDefinition } from '../resolve/model.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import { nameText } from '../syntax/names.js';
import { lastWord, type Word, wordText } from '../syntax/paths.js';
import { open } from './open.js';
import type { AnalysisReport, Options, PackageMacros, Place } from './types.js';

/** The macros that each selected package defines and calls, as plain data. */
export async function analyse(options: Options = {}): Promise<AnalysisReport> {
  const { project, notices } = await open(options);
  const analyseMember = createAnalyser(project);
  const missing = new Set<string>();
  const packages = project.members.map(member => {
    const analysis = analyseMember(member);
    const macros = macrosOf(analysis);
    for (const name of analysis.missingDependencies) missing.add(name);
    return macros;
  });
  return { packages, notices: [...notices, ...fetchNotices([...missing].sort())] };
}

function macrosOf(analysis: PackageAnalysis): PackageMacros {
  const placeOf = (word: Word): Place => {
    const { file, start } = analysis.crates[0].spanOf(word);
    return { filePath: file.path, ...file.locate(start) };
  };
  return {
    name: analysis.package.name,
    files: [...new Set(analysis.files.map(file => file.path))].sort(),
    definitions: distinct(analysis.crates.flatMap(crate => crate.definitions)).map(({ name, word, exported }) => ({
      name: nameText(name),
      ...placeOf(word),
      isExported: exported !== NEVER,
    })),
    calls: analysis.writtenCalls().map(({ instances, status }) => {
      const word = lastWord(instances[0].path);
      const targets = instances.flatMap(call => call.bindings.map(binding => binding.target));
      const definitions = distinct(targets.filter(target => target.type === 'macro')).map(each => placeOf(each.word));
      return { name: wordText(word), ...placeOf(word), status, definitions };
    }),
  };
}

/** Several targets may compile one definition. */
function distinct(definitions: readonly MacroDefinition[]): MacroDefinition[] {
  return [...new Map(definitions.map(each => [`${each.word.position} ${each.name}`, each])).values()];
}
