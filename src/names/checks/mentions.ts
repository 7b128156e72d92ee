/**
 * Where a module's code mentions some names.
 *
 * Invariant: this errs towards "mentioned". Any word counts, even a field's name or a word in a string, and so does
 * whatever unseen code may hold.
 */
import { groupBy } from '../../base/groups.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { whereCompiled } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import type { Scope } from '../../resolve/scope.js';
import type { Call } from '../../resolve/types.js';
import { mayAssemble } from '../../resolve/unseen/generators.js';
import { generatorsOf } from '../../resolve/unseen/mentions.js';
import type { WalkedItem } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import { intern, nameText, type Name } from '../../syntax/names.js';
import { itemContents, outline, type ItemNode, type OutlineNode } from '../../syntax/outline.js';
import type { LexedFile } from '../../syntax/sources.js';
import {
  codeOf,
  Kind,
  kindOf,
  nameOf,
  STRIDE,
  type TokenCode,
  type TokenRange,
  type Tokens,
} from '../../syntax/tokens.js';
import type { WalkIndex } from '../bodies/walk-index.js';
import { pastesNames, wordsOfMacros, wordsOfMacrosNamedIn } from '../paths/unseen-names.js';

/** Hears of a word and where it is compiled. `qualifier` is the token before its `::`, if it has one. */
export type MentionListener = (name: Name, condition: Condition, qualifier: TokenCode | undefined) => void;

export class Mentions {
  constructor(
    private readonly crate: Crate,
    private readonly index: WalkIndex,
    /** The names that are still of interest. The listener may take some out. */
    private readonly names: ReadonlySet<Name>,
    private readonly hear: MentionListener,
  ) {}

  /** The items of a module or a block, with all that is inside them. */
  inItems({ items = [], opaqueSources = [] }: Scope): void {
    for (const { node, context } of items)
      if (this.names.size > 0 && this.mayMention(node, context.source.file)) this.inNode(node, context.condition);
    for (const { type, context } of opaqueSources)
      if (type === 'unread-code') this.hearAll(() => true, context.condition);
  }

  /** Some of what `inItems` hears: the mentions that no `cfg` in their item covers. The engine's search finds them. */
  inPlainItems({ items = [] }: Scope): void {
    for (const [tokens, inTokens] of groupBy(items, ({ node }) => node.tokens))
      for (const name of this.names) this.plainly(name, tokens, inTokens);
  }

  private plainly(name: Name, tokens: Tokens, items: readonly WalkedItem[]): void {
    const code = codeOf(Kind.Identifier, name);
    const last = items[items.length - 1].node.end;
    let index = -1;
    for (const { node, context } of items) {
      if (index < node.start) index = tokens.indexOf(code, node.start, last);
      if (index === last) return;
      for (; index < node.end && index < last; index = tokens.indexOf(code, index + 1, last)) {
        const before = tokens.code(index - 1);
        if (before === T.dot || before === T.pathSeparator) continue;
        if (mayBeSetApart(node, index)) continue;
        this.hear(name, context.condition, undefined);
        break;
      }
      if (!this.names.has(name)) return;
    }
  }

  inBlock(code: TokenRange, condition: Condition): void {
    this.inCode(code, condition, () => outline(code, 'statements'));
  }

  inCall(call: Call): void {
    const { node, path, context, mayEmit, bindings, remaining } = call;
    const { condition } = context;
    const [first] = path.segments;
    if (this.names.has(nameOf(first.code))) this.hear(nameOf(first.code), condition, undefined);
    // The items of an expansion are items of the scope.
    if (node.type === 'call' && node.syntax !== 'items')
      for (const { output } of this.index.expansionsOf(call))
        if (output && this.names.size > 0)
          this.inCode(output.all(), condition, () => outline(output.all(), node.syntax));
    if ((mayEmit === 'nothing' && remaining === NEVER) || this.names.size === 0) return;
    this.inTokens(node, condition, true);
    for (const { all } of wordsOfMacros(call)) this.hearAll(name => all.has(name), condition);
    if (mayEmit !== 'anything') return;
    const generators = generatorsOf(call);
    const isProcedural =
      bindings.length > 0 && bindings.every(({ entity }) => entity.type === 'macro' && entity.form === 'procedural');
    const isFree = !isProcedural || pastesNames(node);
    // `for_each_tuple!(tuple_impls)` calls the macro that it is given.
    for (const { all } of wordsOfMacrosNamedIn(call)) this.hearAll(name => all.has(name), condition);
    // `#[reflect(Default)]` needs `ReflectDefault` in scope.
    this.hearAll(
      name => isFree || mayAssemble(call, name) || generators.some(generator => generator.mentions(name)),
      condition,
    );
  }

  /** Most items spell none of the names, and the engine's search of their text tells so, of their strings too. */
  private mayMention({ tokens, start, end }: TokenRange, { tokens: written, base, file }: LexedFile): boolean {
    if (tokens !== written) return true;
    const text = file.text.slice(
      tokens.position(start) - base,
      end < tokens.length ? tokens.position(end) - base : undefined,
    );
    for (const name of this.names) {
      const word = nameText(name);
      // The lexer normalises a word that is not ASCII.
      if (text.includes(word) || !/^\w+$/.test(word)) return true;
    }
    return false;
  }

  private inNode(node: OutlineNode, outer: Condition): void {
    const condition = whereCompiled(this.crate, node.attributes, outer);
    if (condition === NEVER) return;
    if (node.type === 'item' && node.shape.kind === 'use') return;
    const isDefinition = node.type === 'item' && (node.shape.kind === 'macro-rules' || node.shape.kind === 'module');
    this.inCode(node, condition, () =>
      node.type === 'call' || isDefinition ? [] : node.type === 'item' ? itemContents(node) : node.children,
    );
  }

  /** The outline is made only for code that has a `cfg` or an import inside it. */
  private inCode(
    { tokens, start, end }: TokenRange,
    condition: Condition,
    children: () => readonly OutlineNode[],
  ): void {
    let from = start;
    if (this.names.size === 0) return;
    const hasParts = tokens.contains(T.cfg, start, end) || tokens.contains(T.use, start, end);
    for (const child of hasParts ? children() : []) {
      this.inTokens({ tokens, start: from, end: child.start }, condition, false);
      this.inNode(child, condition);
      from = child.end;
    }
    this.inTokens({ tokens, start: from, end }, condition, false);
  }

  /** `readsAnyString`: a procedural macro may take a string for a path, as `#[serde(with = "hex")]` does. */
  private inTokens({ tokens, start, end }: TokenRange, condition: Condition, readsAnyString: boolean): void {
    const { names } = this;
    const { data } = tokens;
    for (let index = start; index < end && names.size > 0; index++) {
      const code = data[index * STRIDE];
      const kind = kindOf(code);
      if (kind <= Kind.RawIdentifier && names.has(nameOf(code))) {
        const before = tokens.code(index - 1);
        if (before !== T.dot)
          this.hear(nameOf(code), condition, before === T.pathSeparator ? tokens.code(index - 2) : undefined);
      } else if (
        kind === Kind.Literal &&
        (readsAnyString || tokens.code(index - 1) === T.openParenthesis || tokens.code(index - 1) === T.comma)
      ) {
        const text = tokens.text(index);
        const words = readsAnyString ? text : text.includes('{') ? (text.match(/\{[^}]*\}/g)?.join() ?? '') : '';
        for (const word of words.match(/[\p{XID_Start}_]\p{XID_Continue}*/gu) ?? [])
          if (names.has(intern(word))) this.hear(intern(word), condition, undefined);
      }
    }
  }

  private hearAll(mayMention: (name: Name) => boolean, condition: Condition): void {
    for (const name of this.names) if (mayMention(name)) this.hear(name, condition, T.crate);
  }
}

/** Whether the token may lie under a `#[cfg]` inside the item, or in a `use`. Either is over by the next `;`, or a method's body. */
function mayBeSetApart({ tokens, shape }: ItemNode, target: number): boolean {
  let isApart = false;
  let depth = 0;
  for (let index = shape.head; index < target;) {
    const code = tokens.code(index);
    const next = tokens.next(index);
    if (next > target && isApart) return true;
    if (next > target) depth++;
    else if (code === T.use || (code === T.openBracket && tokens.contains(T.cfg, index, next))) isApart = true;
    else if (code === T.semicolon || (code === T.openBrace && depth === 1 && shape.kind === 'impl')) isApart = false;
    index = next > target ? index + 1 : next;
  }
  return isApart;
}
