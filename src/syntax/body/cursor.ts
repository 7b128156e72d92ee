/**
 * The base of the readers, which go through an expansion by Rust's grammar and tell a listener what it names.
 *
 * Invariant: a lone name is passed on only once the statement around it has been read to its end. Where a placeholder
 * breaks the grammar, the rest is skimmed for what can only be a path, and nothing is read twice.
 */
import { LIMITS } from '../../base/limits.js';
import { T } from '../codes.js';
import { Grammar } from '../grammar/grammar.js';
import { nameText } from '../names.js';
import { identAt, isBare, type Path, type Ident } from '../paths.js';
import { Kind, kindOf, nameOf, spell, type TokenCode, type TokenRange, type Tokens } from '../tokens.js';
import { Rib } from './rib.js';
import type { ConditionHandle, Emitted, NestedCall, PathUse, Role, Surroundings } from './types.js';

export interface Listener<Author> {
  authorOf(ident: Ident): Author;
  editionOf(ident: Ident): number;
  onRib(rib: Rib<Author>): void;
  onPath(use: PathUse<Author>): void;
  onCall(call: NestedCall<Author>): void;
  onItem(item: Omit<Emitted, 'isInPlace'>, at: Surroundings<Author>): void;
  onMacroRules(definition: TokenRange, at: Surroundings<Author>): void;
  /** Returns where the predicate holds; `undefined` when only the caller knows. */
  onPredicate(predicate: TokenRange, within: ConditionHandle): ConditionHandle | undefined;
  /** The word must stay one identifier. */
  pin(ident: Ident): void;
  /** The code from this token on nests past the limit, and is not read. */
  onTooDeep(token: Ident): void;
}

/** Made once: it is thrown often, and its stack is of no use. */
const UNREADABLE = new Error('the tokens do not follow the grammar');

export abstract class Cursor<Author> {
  protected readonly tokens: Tokens;
  protected readonly grammar: Grammar;
  protected index: number;
  protected end: number;
  /** What is left of a token such as `>>` once its first character has been taken. */
  private remainder: TokenCode = 0;
  private readonly unconfirmed: PathUse<Author>[] = [];
  private depth = 0;

  constructor(
    { tokens, start, end }: TokenRange,
    protected at: Surroundings<Author>,
    protected readonly listener: Listener<Author>,
  ) {
    this.tokens = tokens;
    this.grammar = new Grammar(tokens, end);
    this.index = start;
    this.end = end;
  }

  /** Goes to the end of the statement, or of the group, without a grammar. */
  protected abstract skim(isStatement: boolean): void;

  protected get code(): TokenCode {
    return this.remainder || this.peek(0);
  }

  protected get isDone(): boolean {
    return this.index >= this.end;
  }

  protected peek(offset: number): TokenCode {
    return this.index + offset < this.end ? this.tokens.code(this.index + offset) : 0;
  }

  protected advance(): void {
    if (this.isDone) this.fail();
    this.remainder = 0;
    this.index = this.tokens.next(this.index);
  }

  protected eat(code: TokenCode): boolean {
    if (this.code !== code) return false;
    this.advance();
    return true;
  }

  protected eatKind(kind: Kind): boolean {
    return kindOf(this.code) === kind && this.eat(this.code);
  }

  protected startsWith(character: string): boolean {
    return kindOf(this.code) === Kind.Punctuation && nameText(nameOf(this.code)).startsWith(character);
  }

  /** Takes one character of punctuation, which may be the first of a longer token. */
  protected eatCharacter(character: string): boolean {
    if (!this.startsWith(character)) return false;
    const rest = nameText(nameOf(this.code)).slice(1);
    if (rest === '') this.advance();
    else this.remainder = spell(Kind.Punctuation, rest);
    return true;
  }

  protected expect(code: TokenCode): void {
    if (!this.eat(code)) this.fail();
  }

  protected fail(): never {
    throw UNREADABLE;
  }

  private isTooDeep(): boolean {
    if (this.depth < LIMITS.nesting) return false;
    this.listener.onTooDeep(identAt(this.tokens, Math.min(this.index, this.end - 1)));
    return true;
  }

  /** Counts a level of recursion. */
  protected nested(read: () => void): void {
    if (this.isTooDeep()) this.fail();
    this.depth++;
    read();
    this.depth--;
  }

  /** Reads the inside of the group at the cursor, and steps over it. What goes wrong inside stays there. */
  protected group(read: () => void): void {
    const { tokens, index, end } = this;
    if (kindOf(this.code) !== Kind.Open && kindOf(this.code) !== Kind.Fragment) this.fail();
    if (!this.isTooDeep()) {
      this.depth++;
      this.index = index + 1;
      this.end = tokens.next(index) - 1;
      this.whole(read, false);
      this.depth--;
    }
    this.index = tokens.next(index);
    this.end = end;
  }

  /** Reads all that is left. `confirms`: the lone names in it need nothing around them to be sure. */
  protected whole(read: () => void, confirms: boolean): void {
    this.attempt(
      () => {
        read();
        if (!this.isDone) this.fail();
      },
      confirms,
      false,
    );
  }

  protected attempt(read: () => void, confirms: boolean, isStatement: boolean): void {
    const { at, depth, unconfirmed } = this;
    const { length } = unconfirmed;
    try {
      read();
      if (confirms) for (const use of unconfirmed.splice(length)) this.listener.onPath(use);
    } catch (error) {
      if (error !== UNREADABLE) throw error;
      unconfirmed.length = length;
      this.depth = depth;
      this.remainder = 0;
      this.skim(isStatement);
      this.at = { ...at, rib: this.at.rib.block === at.rib.block ? this.at.rib : at.rib };
    }
  }

  /** Elements with commas between them, up to the end of the group. */
  protected list(read: () => void): void {
    while (!this.isDone) {
      read();
      if (!this.isDone) this.expect(T.comma);
    }
  }

  /** Starts a rib, which lasts until the enclosing `scoped` ends. */
  protected enter(kind: Rib<Author>['kind']): void {
    const rib = new Rib(kind, this.at.rib);
    this.listener.onRib(rib);
    this.at = { ...this.at, rib };
  }

  protected scoped(read: () => void): void {
    const { at } = this;
    read();
    this.at = at;
  }

  protected use(path: Path, role: Role, argumentCount = 0, isImport = false, fields?: TokenRange): PathUse<Author> {
    const author = this.listener.authorOf(path.segments[0]);
    const use = { path, role, at: this.at, author, isImport, argumentCount, fields };
    const isLoneName = isBare(path) && role !== 'bang' && !isImport;
    if (isLoneName) this.unconfirmed.push(use);
    else this.listener.onPath(use);
    return use;
  }
}
