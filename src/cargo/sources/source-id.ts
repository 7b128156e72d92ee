/** The names of registries and git repositories, as manifests, lock files and config files spell them. */
import type { GitRequest } from '../dependencies.js';

export const DEFAULT_REGISTRY = 'crates-io';

/** How a lock file names the default registry, whatever protocol or mirror is in use. Never contacted. */
const DEFAULT_REGISTRY_ID = 'https://github.com/rust-lang/crates.io-index';

/** A registry's index or a repository, spelled so that two spellings of one source are equal. */
export function canonicalSource(nameOrUrl: string): string {
  const url = nameOrUrl
    .replace(/^(registry|sparse|git)\+/, '')
    .replace(/[?#].*/, '')
    .replace(/\/+$/, '')
    .replace(/\.git$/, '')
    .toLowerCase();
  return url === DEFAULT_REGISTRY_ID ? DEFAULT_REGISTRY : url;
}

/** A lock file's `git+URL?branch=B#COMMIT`; `undefined` for any other source. */
export function parseGitSource(source: string | undefined): (GitRequest & { commit: string }) | undefined {
  const match = /^git\+([^?#]*)\??([^#]*)#?(.*)/.exec(source ?? '');
  if (!match) return undefined;
  const query: Partial<Record<string, string>> = Object.fromEntries(new URLSearchParams(match[2]));
  return { url: match[1], branch: query.branch, tag: query.tag, rev: query.rev, commit: match[3] };
}

export function isSameGitRequest(a: GitRequest, b: GitRequest): boolean {
  // Old lock files leave `master` out, and do not escape the `+` of a tag.
  const referenceOf = ({ branch, tag, rev }: GitRequest): string =>
    (branch ?? tag ?? rev ?? 'master').replaceAll('+', ' ');
  return canonicalSource(a.url) === canonicalSource(b.url) && referenceOf(a) === referenceOf(b);
}
