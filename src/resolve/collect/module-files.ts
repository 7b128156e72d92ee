/** Which files a `mod` or an `include!` loads, and where the modules that those declare lie in turn. */
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import type { FileSystem } from '../../base/file-system.js';
import { LIMITS } from '../../base/limits.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { attributeString } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import type { ItemNode } from '../../syntax/outline.js';
import type { Ident } from '../../syntax/paths.js';
import type { LexedFile } from '../../syntax/sources.js';
import type { Crate } from '../crate.js';
import { roughly } from '../externs/file-searches.js';
import type { ModuleProblem, WalkContext, SourceContext } from '../types.js';

export interface PathChoice {
  /** `undefined` where no `#[path]` applies. */
  readonly path: string | undefined;
  readonly condition: Condition;
}

/** The first `#[path]` that applies wins, so `cfg_attr` can make one declaration stand for several modules. */
export function pathChoices(crate: Crate, node: ItemNode, within: Condition): PathChoice[] {
  const choices: PathChoice[] = [];
  let rest = within;
  for (const attribute of node.attributes) {
    const path = attribute.code === T.path ? attributeString(attribute) : undefined;
    if (path === undefined) continue;
    choices.push({ path, condition: crate.conditionOf(attribute, rest) });
    rest = crate.bdd.without(rest, crate.conditionOf(attribute));
  }
  return [...choices, { path: undefined, condition: rest }].filter(choice => choice.condition !== NEVER);
}

/** A module's file without `.rs`, or its folder: where its own file and its children's are, as a rule. */
export function moduleHome({ directory, stem }: SourceContext, name: string, path: string | undefined): string {
  return path === undefined ? join(directory, stem ?? '', name) : dirname(resolve(directory, path));
}

export function inlineModuleSource(source: SourceContext, name: string, path: string | undefined): SourceContext {
  const directory =
    path === undefined ? join(source.directory, source.stem ?? '', name) : resolve(source.directory, path);
  return { file: source.file, directory, stem: undefined, parent: source.parent };
}

/** `undefined` when there is no such file to load; the fault is recorded where `failing` holds. */
export function openModule(
  context: WalkContext,
  at: Ident,
  name: string,
  choice: PathChoice,
): SourceContext | undefined {
  const { directory, stem } = context.source;
  const { fileSystem } = context.scope.crate.session.sources;
  const home = join(directory, stem ?? '');
  const candidates =
    choice.path === undefined
      ? [join(home, `${name}.rs`), join(home, name, 'mod.rs')]
      : [relativeTo(fileSystem, directory, choice.path)];
  const found = candidates.filter(path => fileSystem.kind(path) === 'file');
  if (found.length !== 1)
    return fail(context, at, choice.condition, found.length === 0 ? 'missing' : 'two-files', candidates);
  const isNamedFile = choice.path === undefined && found[0] === candidates[0];
  return open(context, at, choice.condition, found[0], isNamedFile ? name : undefined, 'cycle');
}

/** The path is relative to the file in which the outermost call is written. */
export function openInclude(context: WalkContext, at: Ident, written: string): SourceContext | undefined {
  const { fileSystem } = context.scope.crate.session.sources;
  const path = relativeTo(fileSystem, dirname(context.source.file.file.path), written);
  if (fileSystem.kind(path) !== 'file') return fail(context, at, context.condition, 'missing-include', [path]);
  // It need not hold items, so it has no interface.
  context.scope.crate.session.sources.load(path);
  return open(context, at, context.condition, path, undefined, 'include-cycle');
}

export function openRoot(crate: Crate): SourceContext {
  return enter(crate, crate.target.rootFile, undefined, undefined);
}

function open(
  context: WalkContext,
  at: Ident,
  failing: Condition,
  path: string,
  stem: string | undefined,
  onCycle: ModuleProblem,
): SourceContext | undefined {
  const { crate } = context.scope;
  const { sources } = crate.session;
  const file = load(crate, path);
  let depth = 0;
  for (let outer: SourceContext | undefined = context.source; outer; outer = outer.parent, depth++) {
    // A cycle through a symbolic link has a new path at each turn, but the same text.
    const isSame =
      outer.file === file ||
      (outer.file.file.text === file.file.text &&
        sources.fileSystem.realPath(outer.file.file.path) === sources.fileSystem.realPath(path));
    if (isSame) return fail(context, at, failing, onCycle, [path]);
  }
  const { budget } = crate;
  const loads = crate.loads.get(file) ?? 0;
  let limit: string;
  if (depth >= LIMITS.fileDepth) limit = `files nest deeper than ${LIMITS.fileDepth}`;
  else if (loads >= LIMITS.fileLoads) limit = `one file is loaded more than ${LIMITS.fileLoads} times`;
  else if (loads > 0 && budget.isExhausted)
    limit = `walking the crate's repeated files takes more than ${budget.total} steps`;
  else return enter(crate, path, stem, context.source);
  // Whatever doubles reaches the limit at many places, and the first says it all.
  if (budget.noteRunaway()) crate.faults.push({ kind: 'limit', context, failing, at, limit });
  return undefined;
}

function enter(crate: Crate, path: string, stem: string | undefined, parent: SourceContext | undefined): SourceContext {
  const file = load(crate, path);
  const { length } = file.tokens;
  crate.budget.addFile(crate.isLinted ? length : roughly(length), !crate.loads.has(file));
  crate.loads.set(file, (crate.loads.get(file) ?? 0) + 1);
  if (!crate.isLinted) crate.session.libraryFiles.set(file, crate.owner);
  return { file, directory: dirname(path), stem, parent };
}

function load({ isLinted, owner, session: { sources } }: Crate, path: string): LexedFile {
  return isLinted || owner.origin !== 'local' ? sources.load(path) : sources.loadInterface(path);
}

function fail(
  context: WalkContext,
  at: Ident,
  failing: Condition,
  problem: ModuleProblem,
  paths: readonly string[],
): undefined {
  context.scope.crate.faults.push({ kind: 'module', context, failing, at, problem, paths });
  return undefined;
}

/** The system follows a symbolic link before it applies `..`, which tidying the text of the path would not. */
function relativeTo(fileSystem: FileSystem, directory: string, written: string): string {
  const tidy = resolve(directory, written);
  if (!written.includes('..') || fileSystem.kind(tidy) === 'file') return tidy;
  const asWritten = isAbsolute(written) ? written : directory + sep + written;
  return fileSystem.kind(asWritten) === 'file' ? fileSystem.realPath(asWritten) : tidy;
}
