import { closest } from 'fastest-levenshtein';

/** The message for a misspelt rule, key, package or value. */
export function unknownName(kind: string, name: string, known: Iterable<string>): string {
  const candidates = [...known];
  const hint = candidates.length > 0 ? `; the nearest is \`${closest(name, candidates)}\`` : '';
  return `unknown ${kind} \`${name}\`${hint}`;
}
