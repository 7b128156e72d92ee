/** Adds a dependency to the text of a manifest. Invariant: the rest stays as it is written. */
import { parse } from 'smol-toml';

/** `undefined` if the manifest spells the table in a way that the entry cannot join. */
export function withDependency(manifest: string, table: string, name: string, version: string): string | undefined {
  const ending = manifest.includes('\r\n') ? '\r\n' : '\n';
  const lines = manifest.split(ending);
  const header = lines.findIndex(line => line.replace(/#.*/, '').replace(/\s/g, '') === `[${table}]`);
  if (header < 0) {
    const hasSubtables = lines.some(line => line.startsWith(`[${table}.`));
    const added = hasSubtables
      ? [`[${table}.${name}]`, `version = "${version}"`]
      : [`[${table}]`, `${name} = "${version}"`];
    return ifValid([manifest.trimEnd(), '', ...added, ''].join(ending));
  }
  let end = header + 1;
  while (end < lines.length && !/^\s*\[.*\]\s*(#.*)?$/.test(lines[end])) end++;
  while (end > header + 1 && /^\s*(#.*)?$/.test(lines[end - 1])) end--;
  let at = header + 1;
  while (at < end && (/^[\w-]+(?=\s*[=.])/.exec(lines[at])?.[0] ?? '') < name) at++;
  while (at < end && lines[at - 1].startsWith('#')) at--;
  return ifValid(lines.toSpliced(at, 0, `${name} = "${version}"`).join(ending));
}

function ifValid(manifest: string): string | undefined {
  try {
    parse(manifest.replace(/^\uFEFF/, ''));
    return manifest;
  } catch {
    return undefined;
  }
}
