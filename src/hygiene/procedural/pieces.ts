/**
 * Reads what one `quote!` holds: a piece of output, whose kind of syntax only the running macro knows.
 *
 * Invariant: the piece is read in the frame that leaves the fewest tokens unread. Among those, the reader passes on only
 * macro calls and paths of several segments.
 */
import type { Listener } from '../../syntax/body/cursor.js';
import { Reader } from '../../syntax/body/reader.js';
import { Rib } from '../../syntax/body/rib.js';
import type { ConditionHandle, NestedCall, PathUse, Surroundings } from '../../syntax/body/types.js';
import { STD_PRELUDE } from '../../resolve/externs/std.js';
import { MACRO } from '../../syntax/namespaces.js';
import { identText, isBare, lastIdent, type Ident } from '../../syntax/paths.js';
import { SYSROOT_CRATES } from '../../syntax/std/crates.js';
import { nameOf, type Position, type TokenRange, type Tokens } from '../../syntax/tokens.js';
import { featureTestsIn } from '../feature-tests.js';
import { framed, withPlaceholders } from './piece-tokens.js';
import type { Quote } from './quotes.js';

export type OutputPath = PathUse<Quote>;

export interface Piece {
  readonly quote: Quote;
  /** With placeholders, and without the frame. */
  readonly tokens: Tokens;
  readonly ribs: readonly Rib<Quote>[];
  readonly paths: readonly OutputPath[];
  /** The paths in the input of a macro other than the standard library's, which need not be code. */
  readonly handedOn: ReadonlySet<OutputPath>;
  /** Each `feature = "x"` that a `cfg` tests. */
  readonly featureTests: readonly TokenRange[];
  /** Tokens that cannot become a longer path. */
  readonly pinned: ReadonlySet<Position>;
  /** Part of it nests past the limit, and has not been read. */
  readonly isTooDeep: boolean;
}

export function readPiece(quote: Quote, edition: number): Piece {
  const tokens = withPlaceholders(quote.input);
  let best: PieceListener | undefined;
  for (const candidate of framed(tokens)) {
    const reading = new PieceListener(quote, tokens, edition);
    reading.read(candidate.all());
    if (!best || reading.unread < best.unread) best = reading;
    if (best.unread === 0) break;
  }
  return best as PieceListener;
}

/** Of the token that is written there, among the piece's own. */
export function indexIn({ tokens }: Piece, position: Position): number {
  let index = 0;
  while (index < tokens.length && tokens.position(index) !== position) index++;
  return index;
}

class PieceReader extends Reader<Quote> {
  /** How many times it lost the grammar, and how many tokens that cost. */
  unread = 0;

  /** Skimming takes each lone name for a declaration. Those go into a rib that the listener does not hear of. */
  protected override skim(isStatement: boolean): void {
    const { at, index, unread } = this;
    this.at = { ...at, rib: new Rib('bindings', at.rib) };
    super.skim(isStatement);
    this.at = at;
    this.unread = unread + 1 + this.index - index;
  }
}

class PieceListener implements Listener<Quote>, Piece {
  readonly ribs = [new Rib<Quote>('block', undefined)];
  readonly paths: OutputPath[] = [];
  readonly handedOn = new Set<OutputPath>();
  readonly featureTests: TokenRange[] = [];
  readonly pinned = new Set<Position>();
  unread = 0;
  isTooDeep = false;
  /** The input of each macro call, and the name of the standard macro that takes it. */
  private readonly inputs: (Omit<NestedCall<Quote>, 'use'> & { at: Surroundings<Quote>; standard?: string })[] = [];
  private isInUnknownInput = false;

  constructor(
    readonly quote: Quote,
    readonly tokens: Tokens,
    private readonly edition: number,
  ) {}

  read(range: TokenRange): void {
    const top = { rib: this.ribs[0], condition: this.quote.condition, isGated: false, isTentative: false };
    const reader = new PieceReader(range, top, this);
    reader.expansion('unknown');
    this.unread = reader.unread;
    for (const { input, syntax, at, standard } of this.inputs) {
      this.isInUnknownInput = standard === undefined;
      if (standard === undefined) new PieceReader(input, at, this).unknownInput();
      else new PieceReader(input, at, this).standardInput(standard, syntax);
    }
  }

  onTooDeep(): void {
    this.isTooDeep = true;
  }

  authorOf(): Quote {
    return this.quote;
  }

  editionOf(): number {
    return this.edition;
  }

  onRib(rib: Rib<Quote>): void {
    this.ribs.push(rib);
  }

  onPath(use: OutputPath): void {
    this.paths.push(use);
    if (this.isInUnknownInput) this.handedOn.add(use);
  }

  onCall({ use: { path, at }, input, syntax }: NestedCall<Quote>): void {
    const name = lastIdent(path);
    const mayBeStandard = isBare(path) || SYSROOT_CRATES.includes(identText(path.segments[0]));
    const standard = mayBeStandard && STD_PRELUDE.has(nameOf(name.code)) ? identText(name) : undefined;
    if (standard !== 'stringify')
      this.inputs.push({ input, syntax, at, standard: this.isInUnknownInput ? undefined : standard });
  }

  onItem(): void {}

  onMacroRules({ tokens, start }: TokenRange, at: Surroundings<Quote>): void {
    at.rib.block.declare(tokens.name(start), { namespaces: MACRO });
    this.inputs.push({ input: tokens.inside(start + 1), syntax: 'unknown', at });
  }

  /** Every `cfg` in the output is the caller's to decide. */
  onPredicate(predicate: TokenRange): ConditionHandle | undefined {
    this.featureTests.push(...featureTestsIn(predicate));
    return undefined;
  }

  pin({ position }: Ident): void {
    this.pinned.add(position);
  }
}
