/**
 * Interned text. Two names are the same text exactly when they are the same number.
 *
 * The table is our own because the lexer looks up a slice of the source without making a string of it first.
 */

export type Name = number;

const texts: string[] = [''];
const hashes: number[] = [0];
let slots = new Int32Array(1 << 14);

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
  const mask = slots.length - 1;
  for (let slot = firstSlot(hash, mask); ; slot = (slot + 1) & mask) {
    const name = slots[slot];
    if (name === 0) return add(source.slice(start, end), hash, slot);
    if (hashes[name] !== hash) continue;
    const text = texts[name];
    if (text.length !== end - start) continue;
    let at = 0;
    while (at < text.length && text.charCodeAt(at) === source.charCodeAt(start + at)) at++;
    if (at === text.length) return name;
  }
}

export function nameText(name: Name): string {
  return texts[name];
}

/** The names in a list that spaces separate. */
export function internAll(words: string): Name[] {
  return words.split(' ').filter(Boolean).map(intern);
}

function firstSlot(hash: number, mask: number): number {
  return (Math.imul(hash, 0x9e3779b1) >>> 8) & mask;
}

function add(text: string, hash: number, slot: number): Name {
  const name = texts.push(text) - 1;
  hashes.push(hash);
  slots[slot] = name;
  if (texts.length * 2 > slots.length) grow();
  return name;
}

function grow(): void {
  slots = new Int32Array(slots.length * 4);
  const mask = slots.length - 1;
  for (let name = 1; name < texts.length; name++) {
    let slot = firstSlot(hashes[name], mask);
    while (slots[slot] !== 0) slot = (slot + 1) & mask;
    slots[slot] = name;
  }
}
