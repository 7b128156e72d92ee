/**
 * Rust text to token trees.
 *
 * Invariant: the result balances whatever the input, so the layers above can use what precedes a fault.
 */
import { LIMITS } from '../../base/limits.js';
import { T } from '../codes.js';
import { intern, internHashed, internSlice, mix, nameText } from '../names.js';
import { TokenBuilder } from '../token-builder.js';
import { codeOf, Kind, nameOf, spell, type TokenCode, type Position, type Tokens } from '../tokens.js';
import {
  blockCommentEnd,
  frontmatterEnd,
  identifierEnd,
  numberEnd,
  quotedEnd,
  rawStringEnd,
  shebangEnd,
} from './scanning.js';

/** Offsets are into the text. */
export interface LexFault {
  readonly cause: string;
  readonly start: number;
  readonly end: number;
  /** The delimiter that is left open, if that is the trouble. */
  readonly opener?: number;
}

export interface Lexed {
  readonly tokens: Tokens;
  /** Only the first: the later ones tend to follow from it. */
  readonly fault: LexFault | undefined;
}

/** `base` is the position of the text's first character. `onComment` hears of each comment that is not a token. */
export function lex(text: string, base: Position = 0, onComment?: (start: number, end: number) => void): Lexed {
  return new Lexer(text, base, onComment).run();
}

const enum Class {
  Other,
  Space,
  Letter,
  Digit,
  Open,
  Close,
  Punctuation,
  Slash,
  Apostrophe,
  Quote,
}

const CLASSES = new Uint8Array(128);
const SINGLE_CODES = new Int32Array(128);
for (const [characters, characterClass, kind] of [
  [' \t\n\r\v\f', Class.Space, Kind.None],
  ['abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_', Class.Letter, Kind.None],
  ['0123456789', Class.Digit, Kind.None],
  ['([{', Class.Open, Kind.Open],
  [')]}', Class.Close, Kind.Close],
  ['+-*%^!&|=<>@.,;:#$?~', Class.Punctuation, Kind.Punctuation],
  ['/', Class.Slash, Kind.Punctuation],
  ["'", Class.Apostrophe, Kind.None],
  ['"', Class.Quote, Kind.None],
] as const) {
  for (const character of characters) {
    CLASSES[character.charCodeAt(0)] = characterClass;
    if (kind !== Kind.None) SINGLE_CODES[character.charCodeAt(0)] = spell(kind, character);
  }
}

/** From a punctuation token and the next character to the token that they form together. */
const GLUED = new Map<number, TokenCode>();
for (const text of ':: -> <- => == != <= >= && || += -= *= /= %= ^= &= |= << >> .. ... ..= <<= >>='.split(' ')) {
  GLUED.set(
    spell(Kind.Punctuation, text.slice(0, -1)) * 128 + text.charCodeAt(text.length - 1),
    spell(Kind.Punctuation, text),
  );
}

const UNICODE_SPACE = /[\u0085\u200e\u200f\u2028\u2029]/;
const builder = new TokenBuilder();

function closerOf(open: TokenCode): TokenCode {
  return open === T.openBrace ? T.closeBrace : open === T.openBracket ? T.closeBracket : T.closeParenthesis;
}

class Lexer {
  private fault: LexFault | undefined;
  private readonly open: number[] = [];

  constructor(
    private readonly text: string,
    private readonly base: Position,
    private readonly onComment: ((start: number, end: number) => void) | undefined,
  ) {}

  run(): Lexed {
    const { text, base } = this;
    const { length } = text;
    for (let at = frontmatterEnd(text, shebangEnd(text)); at < length;) {
      let character = text.charCodeAt(at);
      const characterClass: Class = character < 128 ? CLASSES[character] : Class.Other;
      if (characterClass === Class.Space) {
        do at++;
        while (at < length && text.charCodeAt(at) === 32);
      } else if (characterClass === Class.Letter) {
        const start = at;
        let hash = 0;
        do {
          hash = mix(hash, character);
          character = ++at < length ? text.charCodeAt(at) : 0;
        } while (character < 128 && (CLASSES[character] & ~1) === (Class.Letter as number));
        if (character >= 128 || character === 34 || character === 35 || character === 39) at = this.unusualWord(start);
        else builder.push(codeOf(Kind.Identifier, internHashed(text, start, at, hash)), base + start, 0);
      } else {
        at = this.token(at, character, characterClass);
      }
    }
    this.closeAll();
    return { tokens: builder.finish(), fault: this.fault };
  }

  private token(at: number, character: number, characterClass: Class): number {
    switch (characterClass) {
      case Class.Punctuation:
        return this.punctuation(at, character);
      case Class.Open:
        if (this.open.length >= LIMITS.nesting) {
          return this.giveUp(`brackets nest deeper than macroscope's limit of ${LIMITS.nesting}`, at, at + 1);
        }
        this.open.push(builder.push(SINGLE_CODES[character], this.base + at, 0));
        return at + 1;
      case Class.Close:
        this.close(at, SINGLE_CODES[character]);
        return at + 1;
      case Class.Slash:
        return this.commentOrSlash(at);
      case Class.Digit:
        return this.literal(at, numberEnd(this.text, at), 'number');
      case Class.Quote:
        return this.literal(at, quotedEnd(this.text, at), 'string');
      case Class.Apostrophe:
        return this.characterOrLifetime(at);
      default:
        return UNICODE_SPACE.test(this.text[at]) ? at + 1 : this.unusualWord(at);
    }
  }

  private punctuation(start: number, character: number): number {
    const { text } = this;
    let code = SINGLE_CODES[character];
    let end = start + 1;
    for (; end < text.length; end++) {
      const next = text.charCodeAt(end);
      const glued =
        next < 128 && CLASSES[next] === (Class.Punctuation as number) ? GLUED.get(code * 128 + next) : undefined;
      if (glued === undefined) break;
      code = glued;
    }
    if (code === T.shiftLeft && text.startsWith('<<<<<<< ', start) && (start === 0 || text[start - 1] === '\n')) {
      this.report({ cause: 'the file has merge-conflict markers', start, end: start + 7 });
    }
    builder.push(code, this.base + start, 0);
    return end;
  }

  private close(at: number, code: TokenCode): void {
    const open = this.open.pop();
    if (open !== undefined && closerOf(builder.code(open)) === code) {
      builder.close(open, code, this.base + at, 0);
    } else if (open === undefined) {
      this.report({ cause: `\`${this.text[at]}\` closes nothing`, start: at, end: at + 1 });
    } else {
      const cause = `\`${this.text[at]}\` does not match the open \`${nameText(nameOf(builder.code(open)))}\``;
      this.report({ cause, start: at, end: at + 1, opener: builder.position(open) - this.base });
      builder.close(open, closerOf(builder.code(open)), this.base + at, 0);
    }
  }

  private closeAll(): void {
    for (let open = this.open.pop(); open !== undefined; open = this.open.pop()) {
      // rustc reports this at the end of the file, and so do we.
      const end = this.text.trimEnd().length;
      const cause = `the file ends with an unclosed \`${nameText(nameOf(builder.code(open)))}\``;
      this.report({ cause, start: end - 1, end, opener: builder.position(open) - this.base });
      builder.close(open, closerOf(builder.code(open)), this.base + end - 1, 0);
    }
  }

  private commentOrSlash(start: number): number {
    const { text } = this;
    const second = text.charCodeAt(start + 1);
    let end: number;
    if (second === 47) {
      end = text.indexOf('\n', start);
      if (end < 0) end = text.length;
      else if (text.charCodeAt(end - 1) === 13) end--;
    } else if (second === 42) {
      end = blockCommentEnd(text, start);
      if (end < 0) return this.giveUp('this block comment is never closed', start, start + 2);
    } else {
      return this.punctuation(start, 47);
    }
    const third = text.charCodeAt(start + 2);
    const fourth = text.charCodeAt(start + 3);
    if (third === 33) builder.push(codeOf(Kind.InnerDoc, end - start), this.base + start, 0);
    else if (third === second && fourth !== second && fourth !== 47)
      builder.push(codeOf(Kind.OuterDoc, end - start), this.base + start, 0);
    else this.onComment?.(start, end);
    return end;
  }

  private characterOrLifetime(start: number): number {
    const { text } = this;
    const nameStart = text.startsWith('r#', start + 1) ? start + 3 : start + 1;
    const nameEnd = identifierEnd(text, nameStart);
    if (nameEnd === nameStart || text[nameEnd] === "'")
      return this.literal(start, quotedEnd(text, start), 'character literal');
    builder.push(codeOf(Kind.Lifetime, internSlice(text, start, nameEnd)), this.base + start, 0);
    return nameEnd;
  }

  /** A word that is not plain ASCII, or that may be the prefix of a literal or a raw identifier. */
  private unusualWord(start: number): number {
    const { text } = this;
    const end = identifierEnd(text, start);
    if (end === start) {
      const point = text.codePointAt(start) ?? 0;
      const after = start + (point > 0xffff ? 2 : 1);
      const name = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
      this.report({ cause: `no token starts with the character ${name}`, start, end: after });
      return after;
    }
    const word = text.slice(start, end);
    const next = text[end];
    if (next === '"' && (word === 'b' || word === 'c')) return this.literal(start, quotedEnd(text, end), 'string');
    if (next === "'" && word === 'b') return this.literal(start, quotedEnd(text, end), 'byte literal');
    if (word === 'r' && next === '#' && identifierEnd(text, end + 1) > end + 1) {
      const rawEnd = identifierEnd(text, end + 1);
      builder.push(spell(Kind.RawIdentifier, text.slice(end + 1, rawEnd).normalize('NFC')), this.base + start, 0);
      return rawEnd;
    }
    if ((next === '"' || next === '#') && (word === 'r' || word === 'br' || word === 'cr')) {
      const rawEnd = rawStringEnd(text, end);
      if (rawEnd !== end) return this.literal(start, rawEnd, 'raw string');
    }
    builder.push(codeOf(Kind.Identifier, intern(word.normalize('NFC'))), this.base + start, 0);
    return end;
  }

  private literal(start: number, bodyEnd: number, description: string): number {
    if (bodyEnd < 0) return this.giveUp(`this ${description} is never closed`, start, start + 1);
    const end = identifierEnd(this.text, bodyEnd);
    builder.push(codeOf(Kind.Literal, internSlice(this.text, start, end)), this.base + start, 0);
    return end;
  }

  private giveUp(cause: string, start: number, end: number): number {
    this.report({ cause, start, end });
    return this.text.length;
  }

  private report(fault: LexFault): void {
    this.fault ??= fault;
  }
}
