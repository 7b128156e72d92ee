/** `macroscope tree`. */
import { rules } from '../../rules/index.js';
import { createAnalyser, openProject } from '../engine/project.js';
import { distinct } from '../inspect/macros.js';
import { callViews, crateTrees, type CallView, type CrateTree } from '../inspect/tree.js';
import { treeJson, treeText } from '../report/tree.js';
import type { Line } from './command.js';
import { projectOptions } from './project-options.js';
import type { Terminal } from './terminal.js';
import type { TreeFlags } from './tree-command.js';

export async function tree(line: Line<TreeFlags>, terminal: Terminal): Promise<number> {
  const project = await openProject(projectOptions(line, terminal), rules);
  const analyse = createAnalyser(project);
  const crates: CrateTree[] = [];
  let calls: CallView[] = [];
  for (const member of project.members) {
    const analysis = analyse(member);
    const isSelected = (path: string): boolean => (member.files?.has(path) ?? true) && !member.config.ignores(path);
    crates.push(...crateTrees(analysis).filter(({ modules }) => modules.some(module => isSelected(module.file))));
    if (line.flags.format === 'json')
      calls = calls.concat(callViews(analysis).filter(({ span }) => isSelected(span.file.path)));
  }
  // Two packages may load one file.
  calls = distinct(calls, ({ span }) => `${span.start} ${span.file.path}`);
  terminal.stdout.write(line.flags.format === 'json' ? treeJson(crates, calls) : treeText(crates, terminal.cwd));
  return 0;
}
