/** What depends on the folder in which the user stands: how a cargo command finds a package, and a target's file. */
import { resolve } from 'node:path';
import { InputError } from '../base/input-error.js';
import { relativePath } from '../base/relative-path.js';
import { shellWord } from '../base/shell-word.js';
import { CargoConfig } from './config.js';
import { packageTableOf, type Manifests } from './manifests.js';
import { ancestorsOf } from './paths.js';
import { unlessInvalid, type Table } from './toml-file.js';
import type { Package, PackageLocation } from './types.js';
import type { RunState, Workspace } from './workspace.js';

/** A config file without any of these, such as one of aliases, does not change a build. */
const BUILD_KEYS = ['build', 'include', 'patch', 'paths', 'profile', 'resolver', 'source', 'target', 'unstable'];

export function locationOf(member: Package, workspace: Workspace | undefined, state: RunState): PackageLocation {
  const { cwd, manifests, env, cargoHome } = state;
  if (cwd === undefined || !workspace || member.manifestPath === undefined)
    return { manifestPath: undefined, configFiles: [] };
  const [here, there] = [cwd, member.directory].map(
    directory => new CargoConfig(manifests.fileSystem, env, directory, cargoHome).found,
  );
  return {
    manifestPath: isInReach(member, workspace, cwd, state) ? undefined : relativePath(cwd, member.manifestPath),
    configFiles: there
      .filter(table => !here.some(other => other.filePath === table.filePath))
      .filter(table => BUILD_KEYS.some(key => table.get(key) !== undefined))
      .map(table => relativePath(cwd, table.filePath))
      .reverse(),
  };
}

/** Whether `cargo -p NAME --features ..` in `cwd` means the package, and its features. */
function isInReach(member: Package, workspace: Workspace, cwd: string, { manifests }: RunState): boolean {
  const current = manifestAround(cwd, manifests);
  if (current?.filePath === member.manifestPath) return true;
  // Under the first resolver the feature flags go to the package of the working directory, whatever `-p` says.
  if (!current || (packageTableOf(current) && workspace.unifiesBuildFeatures)) return false;
  return unlessInvalid(() => manifests.rootOf(current)) === workspace.root && workspace.hasMember(member);
}

/** A folder may hold several workspaces, and `cargo fetch` serves just the one around the working directory. */
export function fetchCommandOf({ root }: Workspace, { cwd, manifests }: RunState): string {
  const current = cwd === undefined ? undefined : manifestAround(cwd, manifests);
  return cwd === undefined || (current && unlessInvalid(() => manifests.rootOf(current)) === root)
    ? 'cargo fetch'
    : `cargo fetch --manifest-path ${shellWord(relativePath(cwd, root.filePath))}`;
}

function manifestAround(cwd: string, manifests: Manifests): Table | undefined {
  return unlessInvalid(() => {
    const directory = [...ancestorsOf(cwd)].find(each => manifests.in(each));
    return directory === undefined ? undefined : manifests.in(directory);
  });
}

/** A relative path starts at the working directory, as a flag's does, or at a folder that may hold a config. */
export function readTargetFile(
  member: Package,
  name: string,
  { cwd = member.workspaceDirectory, manifests: { fileSystem } }: RunState,
): { path: string; specification: Readonly<Record<string, unknown>> } {
  const path = [cwd, ...ancestorsOf(member.directory)]
    .map(directory => resolve(directory, name))
    .find(each => fileSystem.kind(each) === 'file');
  if (path === undefined) throw new InputError(`${name}: no such target specification`);
  let specification: unknown;
  try {
    specification = JSON.parse(
      fileSystem
        .read(path)
        .toString()
        .replace(/^\uFEFF/, ''),
    );
  } catch (error) {
    throw new InputError(`${path}: not a target specification: ${(error as Error).message}`);
  }
  if (typeof specification !== 'object' || specification === null || !('arch' in specification))
    throw new InputError(`${path}: not a target specification: it has no \`arch\``);
  return { path: relativePath(cwd, path), specification };
}
