import type { Edit } from '../../src/base/edit.js';
import { applyEdits } from '../../src/engine/fixing/apply-edits.js';
import { createAnalyser } from '../../src/engine/project.js';
import type { Crate } from '../../src/resolve/crate.js';
import { nameText } from '../../src/syntax/names.js';
import { openCrate } from '../support/check.js';
import { createCrate } from '../support/crate.js';

/** The package's last target. */
export async function walk(text: string): Promise<Crate> {
  const project = await openCrate(createCrate(text));
  return createAnalyser(project)(project.members[0]).crates.at(-1)!;
}

/** The text of the one file that the edits change. */
export async function edited(text: string, edit: (crate: Crate) => Edit | Edit[] | undefined): Promise<string> {
  return applyEdits([edit(await walk(text)) ?? []].flat())[0]?.after;
}

export const definitionOf = (crate: Crate, name: string) =>
  crate.definitions.find(each => nameText(each.name) === name)!;
export const moduleOf = (crate: Crate, path: string) => crate.modules.find(each => each.path === path)!;
