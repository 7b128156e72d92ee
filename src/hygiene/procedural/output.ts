/** All that a `proc-macro` crate can emit, as far as its `quote!`s show it. Nothing is run. */
import { memoize } from '../../base/memoize.js';
import type { Crate } from '../../resolve/crate.js';
import { noteTooDeep } from '../../resolve/faults/limit-notes.js';
import { Functions } from './functions.js';
import { readPiece, type Piece } from './pieces.js';
import { quotesIn } from './quotes.js';

export interface Output {
  readonly crate: Crate;
  readonly pieces: readonly Piece[];
  readonly functions: Functions;
}

const known = new WeakMap<Crate, Output | undefined>();

/** `undefined` for any other crate, or one that quotes nothing. The crate's function bodies must have been walked. */
export function outputOf(crate: Crate): Output | undefined {
  return memoize(known, crate, () => {
    const quotes = crate.isProcedural && crate.target.kind === 'lib' ? quotesIn(crate) : [];
    const pieces = quotes.map(quote => readPiece(quote, crate.target.edition));
    const tooDeep = pieces.find(({ isTooDeep }) => isTooDeep)?.quote.input;
    if (tooDeep) noteTooDeep(crate, () => crate.session.sources.tokenSpan(tooDeep.tokens, tooDeep.start - 1));
    return pieces.length > 0 ? { crate, pieces, functions: new Functions(crate) } : undefined;
  });
}
