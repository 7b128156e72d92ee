/** A folder of files for one test, with its own `CARGO_HOME` in `home`. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { diskFileSystem } from '../../src/base/file-system.js';
import { Cargo } from '../../src/cargo/cargo.js';
import type { Package } from '../../src/cargo/types.js';
import { manifest, temporaryDirectory } from '../support/crate.js';

export type Files = Record<string, string>;

export function createTree(files: Files) {
  const root = temporaryDirectory();
  const path = (name: string) => join(root, name);
  const write = (more: Files) => {
    for (const [name, text] of Object.entries(more)) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), text);
    }
  };
  write(files);
  const env = { CARGO_HOME: path('home') };
  const cargo = new Cargo(diskFileSystem, { env });
  const short = (absolute: string) => relative(root, absolute).replaceAll(sep, '/');
  const packageIn = (folder: string) => cargo.packageAt(path(`${folder}/Cargo.toml`)) as Package;
  /** Follows dependency keys from the package in `app`. */
  const follow = (...keys: string[]) =>
    keys.reduce<Package | undefined>((from, key) => {
      const dependency = from?.dependencies.find(each => each.key === key);
      if (!from || !dependency) throw new Error(`no dependency \`${key}\``);
      return cargo.locate(from, dependency);
    }, packageIn('app'));
  const where = (...keys: string[]) => {
    const found = follow(...keys);
    return found && short(found.directory);
  };
  return { root, env, cargo, path, write, short, packageIn, follow, where };
}

/** A library named after its folder, or as given. `more` goes on after the keys of [package]. */
export function library(folder: string, more = '', name = folder.split('/').at(-1) ?? '', version = '0.1.0'): Files {
  return { [`${folder}/Cargo.toml`]: manifest(name).replace('0.1.0', version) + more, [`${folder}/src/lib.rs`]: '' };
}

export const REGISTRY = 'home/registry/src/mirror.example-0123456789abcdef';

export function release(name: string, version: string, more = ''): Files {
  return library(`${REGISTRY}/${name}-${version}`, more, name, version);
}

export function emptyFiles(folder: string, names: string): Files {
  return Object.fromEntries(names.split(/\s+/).map(name => [`${folder}/${name}`, '']));
}
