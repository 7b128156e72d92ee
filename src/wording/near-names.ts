import { distance } from 'fastest-levenshtein';
import { nameText, type Name } from '../syntax/names.js';

/** The names of which the word may be a misspelling, the nearest first. */
export function namesNear(word: string, names: Iterable<Name>): Name[] {
  // rustc's bound: a third of the name's length.
  const bound = Math.max(1, Math.floor(word.length / 3));
  return [...names]
    .map(name => ({ name, edits: distance(word.toLowerCase(), nameText(name).toLowerCase()) }))
    .filter(({ edits }) => edits <= bound && edits < word.length)
    .sort((first, second) => first.edits - second.edits)
    .map(({ name }) => name);
}
