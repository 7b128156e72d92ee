/**
 * The files `.cargo/config.toml` that apply in a folder, and what they say about where sources are.
 *
 * Invariant: files are held nearest first, and the nearest that sets a key decides it, as in cargo.
 */
import { dirname, join, resolve } from 'node:path';
import type { FileSystem } from '../base/file-system.js';
import { readGitRequest, type GitRequest } from './dependencies.js';
import { ancestorsOf } from './paths.js';
import { canonicalSource, DEFAULT_REGISTRY, isSameGitRequest } from './sources/source-id.js';
import { readToml, unlessInvalid, type Table } from './toml-file.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** What stands in for a source: a folder of vendored packages, or another registry. */
export interface Replacement {
  readonly directory?: string;
  readonly registry?: string;
}

export class CargoConfig {
  private readonly files = new Map<string, Table | undefined>();
  /** Those that cargo finds by their place, and not through `include`. */
  readonly found: Table[] = [];

  constructor(
    private readonly fileSystem: FileSystem,
    readonly env: Environment,
    directory: string,
    cargoHome: string,
  ) {
    for (const folder of [...[...ancestorsOf(directory)].map(ancestor => join(ancestor, '.cargo')), cargoHome]) {
      const path = [join(folder, 'config'), join(folder, 'config.toml')].find(path => fileSystem.kind(path) === 'file');
      const table = path === undefined ? undefined : this.load(path);
      if (table) this.found.push(table);
    }
  }

  /** `resolver.lockfile-path`. A variable's path starts at `cwd`. */
  lockFilePath(cwd: string): string | undefined {
    if (this.env.CARGO_RESOLVER_LOCKFILE_PATH) return resolve(cwd, this.env.CARGO_RESOLVER_LOCKFILE_PATH);
    const resolver = this.tablesNamed('resolver').find(table => table.get('lockfile-path') !== undefined);
    return resolver?.path('lockfile-path', baseOf(resolver));
  }

  /** The folders of `paths`, whose packages override any of the same name. */
  get overridePaths(): string[] {
    return this.tables.flatMap(table => (table.strings('paths') ?? []).map(path => resolve(baseOf(table), path)));
  }

  /** Each `[patch]` table, with the folder that its paths start from. */
  get patches(): { table: Table; base: string }[] {
    return this.tablesNamed('patch').map(table => ({ table, base: baseOf(table) }));
  }

  /** The canonical source of a registry's name or a URL. */
  sourceOf(nameOrUrl: string = DEFAULT_REGISTRY): string {
    const variable = `CARGO_REGISTRIES_${nameOrUrl.toUpperCase().replaceAll('-', '_')}_INDEX`;
    const index = this.env[variable] ?? this.setting('registries', nameOrUrl, 'index')?.string('index');
    return canonicalSource(nameOrUrl === DEFAULT_REGISTRY ? nameOrUrl : (index ?? nameOrUrl));
  }

  /** Follows `replace-with` from a canonical registry or a repository. */
  replacementOf(source: string | GitRequest): Replacement | undefined {
    const chain = new Set([this.nameOf(source)]);
    for (const name of chain) {
      const next = name && this.setting('source', name, 'replace-with')?.string('replace-with');
      if (next) chain.add(next);
    }
    const last = [...chain].at(-1);
    if (chain.size === 1 || last === undefined) return undefined;
    const vendor = this.setting('source', last, 'directory');
    if (vendor) return { directory: vendor.path('directory', baseOf(vendor)) };
    return { registry: this.sourceOf(this.setting('source', last, 'registry')?.string('registry') ?? last) };
  }

  private nameOf(source: string | GitRequest): string | undefined {
    if (source === DEFAULT_REGISTRY) return source;
    const describesSource = (table: Table): boolean => {
      if (typeof source === 'string') return canonicalSource(table.string('registry') ?? '') === source;
      const git = readGitRequest(table);
      return git !== undefined && isSameGitRequest(git, source);
    };
    const sources = this.tablesNamed('source').flatMap(table => table.subtables());
    return sources.find(([, table]) => describesSource(table))?.[0];
  }

  /** The nearest `[section.name]` that has `key`. */
  private setting(section: string, name: string, key: string): Table | undefined {
    return this.tablesNamed(section)
      .map(table => table.table(name))
      .find(table => table?.get(key) !== undefined);
  }

  get tables(): Table[] {
    return [...this.files.values()].filter(table => table !== undefined);
  }

  tablesNamed(section: string): Table[] {
    return this.tables.flatMap(table => table.table(section) ?? []);
  }

  /** A file comes before those that it includes, and of those the last comes first. */
  private load(path: string): Table | undefined {
    if (this.files.has(path)) return undefined;
    const table = unlessInvalid(() => readToml(this.fileSystem, path));
    this.files.set(path, table);
    const includes = [table?.get('include') ?? []].flat() as (string | { path?: unknown })[];
    for (const include of includes.reverse()) {
      const included = typeof include === 'string' ? include : include.path;
      if (typeof included === 'string') this.load(resolve(dirname(path), included));
    }
    return table;
  }
}

/** A config file's paths start from the folder that holds its `.cargo`. */
export function baseOf(table: Table): string {
  return dirname(table.directory);
}
