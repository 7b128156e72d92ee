/**
 * Interned text. Two names are the same text exactly when they are the same number.
 *
 * The table is our own because the lexer looks up a slice of the source without making a string of it first. Most names
 * are never asked for their text, and so never get a string.
 */

export type Name = number;

/** The characters of all names in a row. A name's lie from its own entry of `starts` to the next one. */
let characters = new Uint16Array(1 << 18);
let starts = new Int32Array(1 << 14);
let count = 1;
/** A hash and its name, side by side. */
let slots = new Int32Array(2 << 15);
const texts = new Map<Name, string>();

export function intern(text: string): Name {
  return internSlice(text, 0, text.length);
}

export function internSlice(source: string, start: number, end: number): Name {
  let hash = 0;
  for (let at = start; at < end; at++) hash = mix(hash, source.charCodeAt(at));
  return internHashed(source, start, end, hash);
}

/** One step of the hash, for a caller that is scanning the characters anyway. */
export function mix(hash: number, character: number): number {
  return (Math.imul(hash, 31) + character) | 0;
}

export function internHashed(source: string, start: number, end: number, hash: number): Name {
  const table = slots;
  const mask = table.length - 2;
  for (let slot = firstSlot(hash, mask); ; slot = (slot + 2) & mask) {
    const name = table[slot + 1];
    if (name === 0) return add(source, start, end, hash, slot);
    if (table[slot] !== hash) continue;
    let own = starts[name];
    if (starts[name + 1] - own !== end - start) continue;
    let at = start;
    for (const known = characters; at < end && known[own] === source.charCodeAt(at); own++) at++;
    if (at === end) return name;
  }
}

/** Every name so far is below it. */
export function nameCount(): number {
  return count;
}

export function nameText(name: Name): string {
  let text = texts.get(name);
  if (text === undefined) {
    const bytes = Buffer.from(characters.buffer, 2 * starts[name], 2 * (starts[name + 1] - starts[name]));
    texts.set(name, (text = bytes.toString('utf16le')));
  }
  return text;
}

/** Without making a string of the name. */
export function firstCharacter(name: Name): number {
  return characters[starts[name]];
}

/** As `nameText(name).includes`, for one character. Most literals are never made into strings. */
export function hasCharacter(name: Name, character: string): boolean {
  const code = character.charCodeAt(0);
  for (let at = starts[name]; at < starts[name + 1]; at++) if (characters[at] === code) return true;
  return false;
}

/** As types and variants have, by convention. */
export function hasCapital(name: Name): boolean {
  const first = characters[starts[name]];
  return first < 128 ? first >= 65 && first <= 90 : /^\p{Lu}/u.test(nameText(name));
}

/** The names in a list that spaces separate. */
export function internAll(words: string): Name[] {
  return words.split(' ').filter(Boolean).map(intern);
}

function firstSlot(hash: number, mask: number): number {
  return (Math.imul(hash, 0x9e3779b1) >>> 6) & mask;
}

function add(source: string, start: number, end: number, hash: number, slot: number): Name {
  const name = count++;
  let to = starts[name];
  if (to + end - start > characters.length) characters = enlarged(characters, new Uint16Array(2 * (to + end - start)));
  if (count === starts.length) starts = enlarged(starts, new Int32Array(2 * count));
  for (let at = start; at < end; at++) characters[to++] = source.charCodeAt(at);
  starts[count] = to;
  slots[slot] = hash;
  slots[slot + 1] = name;
  if (count * 4 > slots.length) rehash();
  return name;
}

function enlarged<Numbers extends Uint16Array | Int32Array>(old: Numbers, larger: Numbers): Numbers {
  larger.set(old);
  return larger;
}

function rehash(): void {
  const old = slots;
  slots = new Int32Array(old.length * 4);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = firstSlot(old[from], mask);
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
}

/** What `set_width` and `SetWidth` have in common. */
export function lettersOf(name: Name): string {
  return nameText(name).replaceAll('_', '').toLowerCase();
}
