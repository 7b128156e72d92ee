/** Turns a new text for a span into the few edits that make it. */
import { diffArrays } from 'diff';
import type { Edit } from '../../base/edit.js';
import { textOf, type Span } from '../../base/source-file.js';

/** Word by word, so that the tokens that stay keep their places and other edits can go between them. */
export function editsBetween(span: Span, content: string): Edit[] {
  const source = textOf(span);
  const [old, revised] = [source, content].map(text => [...text.matchAll(/\w+|\S/gu)]);
  const edits: Edit[] = [];
  let [from, to, oldIndex, newIndex] = [0, 0, 0, 0];
  /** What lies between the last word that stays and the next. */
  const bridge = (oldEnd: number, newEnd: number): void => {
    while (from < oldEnd && to < newEnd && source[from] === content[to] && /[ \t\n]/.test(source[from]))
      [from, to] = [from + 1, to + 1];
    const [gap, text] = [source.slice(from, oldEnd), content.slice(to, newEnd)];
    if (gap.replaceAll('\r', '') !== text.replaceAll('\r', ''))
      edits.push({ span: { file: span.file, start: span.start + from, end: span.start + oldEnd }, text });
  };
  for (const { added, removed, value } of diffArrays(
    old.map(([word]) => word),
    revised.map(([word]) => word),
  )) {
    if (added) newIndex += value.length;
    else if (removed) oldIndex += value.length;
    else
      for (const { length } of value) {
        const [here, there] = [old[oldIndex++].index, revised[newIndex++].index];
        bridge(here, there);
        [from, to] = [here + length, there + length];
      }
  }
  bridge(source.length, content.length);
  return edits;
}
