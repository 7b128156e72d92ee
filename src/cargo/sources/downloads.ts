/** The sources that cargo has unpacked under `CARGO_HOME`. Nothing here writes or fetches. */
import { join } from 'node:path';
import type { FileSystem } from '../../base/file-system.js';
import { memoize } from '../../base/memoize.js';
import type { GitRequest } from '../dependencies.js';
import { canonicalSource, DEFAULT_REGISTRY } from './source-id.js';

export interface Release {
  readonly version: string;
  readonly directory: string;
}

/** Cargo names a registry's folder `HOST-HASH`. The default registry has one host for each of its protocols. */
const DEFAULT_REGISTRY_FOLDER = /^(index\.crates\.io|github\.com)-/;

export class Downloads {
  private readonly listings = new Map<string, string[]>();
  private readonly knownReleases = new Map<string, Release[]>();

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly cargoHome: string,
  ) {}

  /** The folder of one release. `registry` is a canonical source. */
  release(registry: string, name: string, version: string): string | undefined {
    return this.registryFolders(registry)
      .map(folder => join(folder, `${name}-${version}`))
      .find(directory => this.fileSystem.kind(directory) === 'directory');
  }

  /** Every release of a package that is here. A `version` may be the tail of a longer name, and so not valid. */
  releases(registry: string, name: string): Release[] {
    return memoize(this.knownReleases, `${registry} ${name}`, () =>
      this.registryFolders(registry).flatMap(folder =>
        this.list(folder)
          .filter(entry => entry.startsWith(`${name}-`))
          .map(entry => ({ version: entry.slice(name.length + 1), directory: join(folder, entry) })),
      ),
    );
  }

  /** The checkouts of a repository at `commit`, or else at the commit that cargo last saw for the request. */
  checkouts(git: GitRequest, commit: string | undefined): string[] {
    const repository = canonicalSource(git.url).split('/').at(-1);
    const checkouts = join(this.cargoHome, 'git', 'checkouts');
    return this.list(checkouts)
      .filter(folder => folder.replace(/-[\da-f]{16}(-shallow)?$/, '').toLowerCase() === repository)
      .flatMap(folder => {
        const wanted = commit ?? this.lastSeenCommit(folder, git) ?? git.rev;
        return this.list(join(checkouts, folder))
          .filter(short => wanted !== undefined && (wanted.startsWith(short) || short.startsWith(wanted)))
          .map(short => join(checkouts, folder, short));
      });
  }

  private lastSeenCommit(folder: string, { branch, tag, rev }: GitRequest): string | undefined {
    const reference = branch ?? (tag === undefined ? (rev ?? 'HEAD') : `tags/${tag}`);
    const path = join(this.cargoHome, 'git', 'db', folder, 'refs', 'remotes', 'origin', reference);
    return this.fileSystem.kind(path) === 'file' ? this.fileSystem.read(path).toString().trim() : undefined;
  }

  /** Those of the registry's host. With none, all of them: a mirror can be set in ways that leave no file. */
  private registryFolders(registry: string): string[] {
    const sources = join(this.cargoHome, 'registry', 'src');
    const host = /\/\/(?:[^/@]*@)?([^/:]*)/.exec(registry)?.[1] ?? '';
    const folders = this.list(sources);
    const own = folders.filter(folder =>
      registry === DEFAULT_REGISTRY ? DEFAULT_REGISTRY_FOLDER.test(folder) : folder.startsWith(`${host}-`),
    );
    return (own.length === 0 && registry === DEFAULT_REGISTRY ? folders : own).map(folder => join(sources, folder));
  }

  private list(directory: string): string[] {
    return memoize(this.listings, directory, () => this.fileSystem.list(directory).sort());
  }
}
