/** Lays out an attribute such as `#[cfg(any(unix, feature = "std"))]` as rustfmt does. */
import { widthOf, type Style } from './style.js';

/** `unix`, `feature = "std"` or `any(..)`. */
interface Meta {
  readonly head: string;
  readonly list?: readonly Meta[];
}

/** The columns that rustfmt leaves unused at the end of an attribute's first line, and for each list. */
const SPARE = 4;
const SPARE_IN_LIST = 1;

const TOKEN = /\s*([\w:]+(?:\s*=\s*"(?:[^"\\\n]|\\.)*")?|\S)/g;

/** `text` is the whole `#[..]`, which starts its line at `indent`. What is not made of names and strings stays as it is. */
export function layOutAttribute(text: string, indent: string, style: Style): string {
  const meta = text.startsWith('#[') ? parse(text.slice('#['.length, -']'.length)) : undefined;
  return meta ? `#[${layOut(meta, indent, style.maxWidth - widthOf(`${indent}#[]`, style) - SPARE, style)}]` : text;
}

function parse(text: string): Meta | undefined {
  const tokens = [...text.matchAll(TOKEN)].map(match => match[1]);
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;
  const meta = (): Meta | undefined => {
    if (!/^\w/.test(tokens[at] ?? '')) return undefined;
    const head = tokens[at++].replace(/\s*=\s*/, ' = ');
    if (!take('(')) return { head };
    const list: Meta[] = [];
    while (!take(')')) {
      const entry = meta();
      // rustfmt keeps a trailing comma, and then other rules hold.
      if (!entry || take(',') === (tokens[at] === ')')) return undefined;
      list.push(entry);
    }
    return { head, list };
  };
  const whole = meta();
  return at === tokens.length ? whole : undefined;
}

function layOut({ head, list }: Meta, indent: string, room: number, style: Style): string {
  if (!list) return head;
  const inside = room - `${head}()`.length - SPARE_IN_LIST;
  // A lone list stays on its parent's line: `cfg(not(any(`.
  if (list.length === 1 && list[0].list) return `${head}(${layOut(list[0], indent, inside, style)})`;
  const inner = indent + style.indent;
  const entries = list.map(entry => layOut(entry, inner, style.maxWidth - widthOf(`${inner},`, style), style));
  const line = entries.join(', ');
  const limit = list.length === 1 ? inside : Math.min(inside, style.attributeWidth);
  if (!line.includes('\n') && widthOf(line, style) <= limit) return `${head}(${line})`;
  return `${head}(\n${entries.map(entry => inner + entry).join(',\n')}\n${indent})`;
}
