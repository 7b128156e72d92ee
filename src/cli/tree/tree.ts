/** `macroscope tree`. */
import { rules } from '../../../rules/index.js';
import { distinct } from '../../base/groups.js';
import { InputError } from '../../base/input-error.js';
import { reportsOn } from '../../engine/lint.js';
import { createAnalyser, openProject, type Member } from '../../engine/project.js';
import { macroDependencies } from '../../inspect/dependencies.js';
import { macroGraph } from '../../inspect/graph.js';
import { callViews, crateTrees, type CrateTree, type ModuleView } from '../../inspect/tree.js';
import { count } from '../../report/text.js';
import { mermaidText } from '../../report/views/mermaid.js';
import { treeJson, treeText } from '../../report/views/tree.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { Line } from '../command.js';
import { projectOptions } from '../project-options.js';
import type { Terminal } from '../terminal.js';
import type { TreeFlags } from './command.js';

export async function tree(line: Line<TreeFlags>, terminal: Terminal): Promise<number> {
  const { format } = line.flags;
  const depth = depthOf(line.flags);
  const project = await openProject(projectOptions(line, terminal), rules);
  const analyse = createAnalyser(project);
  const collect = <Part>(read: (analysis: PackageAnalysis, member: Member) => Part): Part[] =>
    project.members.map(member => read(analyse(member), member));

  let text: string;
  let note = '';
  if (format === 'mermaid') {
    const names = new Set(project.members.map(member => member.package.name));
    const dependencies = collect(analysis => macroDependencies(analysis, name => names.has(name)));
    text = mermaidText(macroGraph(dependencies.flat(), depth));
  } else if (format === 'text') {
    const whole = collect(selectedTrees).flat();
    const shown = line.flags.all ? whole : whole.flatMap(withMacrosOnly);
    text = treeText(shown, terminal.cwd);
    const [before, after] = [whole, shown].map(crates => crates.flatMap(crate => crate.modules).length);
    if (after < before) note = `note: left out ${count(before - after, 'module')} with no macros; --all lists them\n`;
  } else {
    const parts = collect((analysis, member) => ({
      crates: selectedTrees(analysis, member),
      calls: callViews(analysis).filter(({ span }) => reportsOn(member, span.file.path)),
    }));
    // Two packages may load one file.
    const calls = distinct(
      parts.flatMap(part => part.calls),
      ({ span }) => `${span.start} ${span.file.path}`,
    );
    text = treeJson(
      parts.flatMap(part => part.crates),
      calls,
    );
  }
  terminal.stdout.write(text);
  terminal.stderr.write(note);
  return 0;
}

function selectedTrees(analysis: PackageAnalysis, member: Member): CrateTree[] {
  return crateTrees(analysis).filter(({ modules }) => modules.some(module => reportsOn(member, module.file)));
}

/** The modules that have something to list, and those on the way to them. */
function withMacrosOnly(crate: CrateTree): CrateTree[] {
  const kept = new Set<ModuleView>();
  const around: ModuleView[] = [];
  for (const module of crate.modules) {
    while (around.length > 0 && !module.path.startsWith(`${around[around.length - 1].path}::`)) around.pop();
    around.push(module);
    const { loads, defines, escapes, exports } = module;
    if ([loads, defines, escapes, exports].some(list => list.length > 0)) for (const each of around) kept.add(each);
  }
  return kept.size > 0 ? [{ ...crate, modules: [...kept] }] : [];
}

function depthOf({ depth, format }: Line<TreeFlags>['flags']): number | undefined {
  if (depth === undefined) return undefined;
  if (format !== 'mermaid') throw new InputError('--depth is for --format mermaid');
  if (!/^\d+$/.test(depth)) throw new InputError(`--depth takes a whole number, not \`${depth}\``);
  return Number(depth);
}
