/** Chooses fixes that can be applied in one pass. The rest wait for the next, when their places are known again. */
import type { Edit, Fix } from '../../base/edit.js';
import { addToGroup } from '../../base/groups.js';
import { lineOf } from '../../base/source-file.js';

/** In order, each fix that clashes with no earlier one. */
export function compatible<Candidate extends { readonly fix: Fix }>(candidates: readonly Candidate[]): Candidate[] {
  const taken = new Map<string, Edit[]>();
  return candidates.filter(({ fix }) => {
    const clashes = fix.edits.some(edit =>
      linesOf(edit).some(line => taken.get(line)?.some(other => clash(edit, other))),
    );
    if (clashes) return false;
    for (const edit of fix.edits) for (const line of linesOf(edit)) addToGroup(taken, line, edit);
    return true;
  });
}

/** The fixes' edits. Lines that different fixes insert at one place, such as imports, come out in order. */
export function editsOf(fixes: readonly Fix[]): Edit[] {
  const keyOf = ({ edits }: Fix): string => edits.findLast(insertsLine)?.text ?? '';
  return fixes.toSorted((first, second) => keyOf(first).localeCompare(keyOf(second), 'en')).flatMap(fix => fix.edits);
}

/** Keys for the lines that an edit touches, so that it is compared only with its neighbours. */
function linesOf({ span }: Edit): string[] {
  const first = lineOf(span);
  const last = span.file.locate(span.end).line;
  return Array.from({ length: last - first + 1 }, (_, index) => `${first + index} ${span.file.path}`);
}

/** Edits that touch clash, except different whole lines inserted at one place, such as two imports. */
function clash(left: Edit, right: Edit): boolean {
  if (left.span.end < right.span.start || right.span.end < left.span.start) return false;
  return !(insertsLine(left) && insertsLine(right) && left.text !== right.text);
}

/** An item of Rust, or a target's table in Cargo.toml. */
function insertsLine({ span, text }: Edit): boolean {
  return span.start === span.end && /^\s*\n(.*;|\[\[.*)$|;\s*\n\s*$/s.test(text);
}
