import { distinct } from '../base/groups.js';
import type { Span } from '../base/source-file.js';
import { NEVER } from '../cfg/bdd.js';
import { createAnalyser } from '../engine/project.js';
import { identityOf } from '../inspect/macros.js';
import { callViews } from '../inspect/tree.js';
import { fetchNotices } from '../report/notices.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import { spellName } from '../syntax/codes.js';
import { open } from './open.js';
import type { AnalysisReport, Options, PackageMacros, Place } from './types.js';

/** The macros that each selected package defines and calls, as plain data. */
export async function analyse(options: Options = {}): Promise<AnalysisReport> {
  const { project, notices } = await open(options);
  const analyseMember = createAnalyser(project);
  const missing = new Set<string>();
  const commands = new Set<string>();
  const packages = project.members.map(member => {
    const analysis = analyseMember(member);
    const macros = macrosOf(analysis);
    for (const name of analysis.missingDependencies) missing.add(name);
    for (const command of analysis.fetchCommands) commands.add(command);
    return macros;
  });
  const absences = { missingDependencies: [...missing].sort(), fetchCommands: [...commands].sort() };
  return { packages, notices: [...notices, ...fetchNotices(absences)] };
}

function macrosOf(analysis: PackageAnalysis): PackageMacros {
  const definitions = distinct(
    analysis.crates.flatMap(crate => crate.definitions),
    identityOf,
  );
  return {
    name: analysis.package.name,
    files: [...new Set(analysis.files.map(file => file.path))].sort(),
    definitions: definitions.map(({ name, crate, ident, exported }) => ({
      name: spellName(name),
      ...placeOf(crate.spanOf(ident)),
      isExported: exported !== NEVER,
    })),
    calls: callViews(analysis).map(({ name, span, status, definitions }) => ({
      name,
      ...placeOf(span),
      status,
      definitions: definitions.flatMap(macro => (macro.span ? placeOf(macro.span) : [])),
    })),
  };
}

function placeOf({ file, start }: Span): Place {
  return { filePath: file.path, ...file.locate(start) };
}
