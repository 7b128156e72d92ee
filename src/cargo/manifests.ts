/**
 * Manifests, and the workspaces that they form.
 *
 * Invariant: each manifest is parsed once, and finding a package's workspace never reads its siblings.
 */
import { basename, dirname, join, parse, resolve, sep } from 'node:path';
import picomatch from 'picomatch';
import type { FileSystem } from '../base/file-system.js';
import { memoize } from '../base/memoize.js';
import { readDependencies } from './dependencies.js';
import { ancestorsOf, isWithin, MANIFEST_NAME } from './paths.js';
import { readToml, type Table } from './toml-file.js';

export class Manifests {
  private readonly byDirectory = new Map<string, Table | undefined>();
  private readonly membersByRoot = new Map<Table, Table[]>();

  constructor(
    readonly fileSystem: FileSystem,
    private readonly cargoHome: string,
  ) {}

  /** `undefined` when the directory has none. */
  in(directory: string): Table | undefined {
    return memoize(this.byDirectory, directory, () => {
      const path = join(directory, MANIFEST_NAME);
      if (this.fileSystem.kind(path) !== 'file') return undefined;
      const manifest = readToml(this.fileSystem, path);
      if (packageTableOf(manifest) ?? manifest.table('workspace')) return manifest;
      throw manifest.fault('the manifest has neither a [package] nor a [workspace] table');
    });
  }

  /** The root manifest of its workspace, or the manifest itself when it is in none. */
  rootOf(manifest: Table): Table {
    if (manifest.table('workspace')) return manifest;
    const named = this.namedRootOf(manifest);
    if (named) return named;
    for (const directory of ancestorsOf(dirname(manifest.directory))) {
      const isPackagingFolder = basename(directory) === 'package' && basename(dirname(directory)) === 'target';
      if (directory === this.cargoHome || isPackagingFolder) break;
      const above = this.in(directory);
      const root = above && (above.table('workspace') ? above : this.namedRootOf(above));
      if (root && !excludes(root, manifest.directory)) return root;
    }
    return manifest;
  }

  /** The root's own package, the listed members, and their path dependencies inside the workspace. */
  membersOf(root: Table): Table[] {
    return memoize(this.membersByRoot, root, () => this.readMembers(root));
  }

  private readMembers(root: Table): Table[] {
    const workspace = root.table('workspace');
    if (!workspace) return [root];
    const listed = (workspace.strings('members') ?? []).flatMap(pattern => this.listedMembers(root, pattern));
    const members = new Set(packageTableOf(root) ? [root, ...listed] : listed);
    for (const member of members) {
      for (const { path } of readDependencies(member, root).values()) {
        const dependency = path !== undefined && isWithin(path, root.directory) ? this.in(path) : undefined;
        if (dependency && this.rootOf(dependency) === root) members.add(dependency);
      }
    }
    return [...members];
  }

  private namedRootOf(manifest: Table): Table | undefined {
    const table = packageTableOf(manifest);
    const directory = table?.path('workspace');
    if (!table || directory === undefined) return undefined;
    const root = this.in(directory);
    if (root?.table('workspace')) return root;
    throw table.fault(`\`package.workspace\` names ${directory}, which is not the root of a workspace`, 'workspace');
  }

  private listedMembers(root: Table, pattern: string): Table[] {
    if (isGlob(pattern)) {
      const start = parse(pattern).root;
      return this.expand(resolve(root.directory, start), pattern.slice(start.length).split(sep === '/' ? '/' : /[\\/]/))
        .filter(directory => !excludes(root, directory))
        .flatMap(directory => this.in(directory) ?? []);
    }
    const member = this.in(resolve(root.directory, pattern));
    if (member) return [member];
    throw (root.table('workspace') ?? root).fault(`the member \`${pattern}\` has no ${MANIFEST_NAME}`, 'members');
  }

  /** The directories that match. Synchronous, for the ESLint plugin. */
  private expand(directory: string, segments: readonly string[]): string[] {
    if (this.fileSystem.kind(directory) !== 'directory') return [];
    if (segments.length === 0) return [directory];
    const [segment, ...rest] = segments;
    if (!isGlob(segment)) return this.expand(resolve(directory, segment), rest);
    const names = this.fileSystem.list(directory).sort();
    if (segment === '**') {
      const below = names.flatMap(name => this.expand(join(directory, name), segments));
      return [...this.expand(directory, rest), ...below];
    }
    const matches = picomatch(segment, { dot: true, posix: true, nobrace: true, noextglob: true, nonegate: true });
    return names.filter(name => matches(name)).flatMap(name => this.expand(join(directory, name), rest));
  }
}

/** `undefined` for a virtual manifest. */
export function packageTableOf(manifest: Table): Table | undefined {
  return manifest.table('package') ?? manifest.table('project');
}

function excludes(root: Table, directory: string): boolean {
  const isUnder = (key: string): boolean =>
    (root.table('workspace')?.strings(key) ?? []).some(path => isWithin(directory, resolve(root.directory, path)));
  return isUnder('exclude') && !isUnder('members');
}

function isGlob(pattern: string): boolean {
  return /[*?[]/.test(pattern);
}
