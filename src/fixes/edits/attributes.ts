/** Adding, removing and replacing attributes. Invariant: the others in a `cfg_attr`, or on the line, stay as they are. */
import type { Edit } from '../../base/edit.js';
import { textOf } from '../../base/source-file.js';
import type { WalkContext } from '../../resolve/types.js';
import { spanIn, writtenToken, type Body, type WrittenItem, type WrittenToken } from '../../resolve/written.js';
import { readAttributes, type Attribute } from '../../syntax/attributes.js';
import { T } from '../../syntax/codes.js';
import type { OutlineNode } from '../../syntax/outline.js';
import { identAt, type Ident } from '../../syntax/paths.js';
import type { Range } from '../../syntax/tokens.js';
import { insertBefore, remove } from './layout.js';

/** Adds whole attributes, such as `#[doc(hidden)]`, after the item's docs and other attributes. */
export function addAttributes({ body, node }: WrittenItem<OutlineNode>, attributes: readonly string[]): Edit {
  const start = readAttributes(node.tokens, node.start, false, []);
  return insertBefore(spanIn(body, { start, end: start + 1 }), attributes);
}

/** A `cfg_attr` goes with its last attribute. */
export function removeAttribute(attribute: Attribute, context: WalkContext): Edit | undefined {
  const token = writtenToken(identAt(attribute.tokens, attribute.start), context);
  if (!token) return undefined;
  const { tokens } = token.file;
  for (const open of token.groups) {
    if (tokens.code(open) === T.openBracket) {
      const start = tokens.code(open - 1) === T.bang ? open - 2 : open - 1;
      return remove(spanIn(token, { start, end: tokens.next(open) }));
    }
    const parts = partsOf(token, open);
    if (parts.length > 2) return removePart(token, parts, token.index);
  }
  return undefined;
}

/** `text` takes the place of the attribute's path and input: `macro_export`, without `#[` and `]`. */
export function replaceAttribute(attribute: Attribute, context: WalkContext, text: string): Edit | undefined {
  const token = writtenToken(identAt(attribute.tokens, attribute.start), context);
  const part = token && partAround(token);
  return part && { span: spanIn(token, part), text };
}

/** Removes the entry that starts with the word from an attribute's list, and the list with its last entry. */
export function removeListEntry(ident: Ident, context: WalkContext): Edit | undefined {
  const token = writtenToken(ident, context);
  if (!token || token.groups.length === 0) return undefined;
  const [open] = token.groups;
  const parts = partsOf(token, open);
  if (parts.length > 1) return removePart(token, parts, token.index);
  return { span: spanIn(token, { start: open, end: token.file.tokens.next(open) }), text: '' };
}

/** The item's own conditions, as attributes for another item that must come and go with it. */
export function cfgAttributesOf({ body, node }: WrittenItem<OutlineNode>): string[] {
  return node.attributes
    .filter(attribute => attribute.code === T.cfg)
    .map(attribute => {
      const text = attribute.predicates.reduceRight(
        (inner, predicate) => `cfg_attr(${textOf(spanIn(body, predicate))}, ${inner})`,
        textOf(spanIn(body, attribute)),
      );
      return `#[${text}]`;
    });
}

/** Removes, with one comma, the part of a list of several that holds the token at `index`. */
export function removePart(source: Pick<Body, 'sources' | 'file'>, parts: readonly Range[], index: number): Edit {
  const at = parts.findIndex(part => index < part.end);
  const { start, end } = parts[at];
  const hasComma = source.file.tokens.code(end) === T.comma;
  if (hasComma) return remove(spanIn(source, { start, end: end + 1 }));
  const span = spanIn(source, { start: parts[at - 1].end, end });
  return textOf(span).includes('//') ? remove(spanIn(source, { start, end })) : { span, text: '' };
}

export function partsOf({ file: { tokens } }: Pick<Body, 'file'>, open: number): Range[] {
  return tokens.split(T.comma, open + 1, tokens.next(open) - 1);
}

function partAround(token: WrittenToken): Range | undefined {
  return token.groups.length === 0 ? undefined : partsOf(token, token.groups[0]).find(part => token.index < part.end);
}
