/** One grammar finds where a construct ends, and the other reads the names in it. They must take the same tokens. */
import { expect, test } from 'vitest';
import type { Listener } from '../../src/syntax/body/cursor.js';
import { Reader } from '../../src/syntax/body/reader.js';
import { Rib } from '../../src/syntax/body/rib.js';
import { T } from '../../src/syntax/codes.js';
import { Grammar } from '../../src/syntax/grammar/grammar.js';
import { Namespace } from '../../src/syntax/namespaces.js';
import type { TokenRange } from '../../src/syntax/tokens.js';
import { readCases } from '../support/cases.js';
import { WHOLE } from '../support/fragments.js';
import { spellings, tokensOf } from '../support/tokens.js';

type Construct = 'expr' | 'ty' | 'pat';

const ignore = () => {};
const DEAF: Listener<undefined> = {
  authorOf: () => undefined,
  editionOf: () => 2021,
  onRib: ignore,
  onPath: ignore,
  onCall: ignore,
  onItem: ignore,
  onMacroRules: ignore,
  onPredicate: (_, within) => within,
  pin: ignore,
};

class Probe extends Reader<undefined> {
  /** The tokens at which the reader gave up on its grammar. */
  readonly skimmed: string[] = [];

  constructor(range: TokenRange) {
    super(range, { rib: new Rib('module', undefined), condition: 1, isGated: false, isTentative: false }, DEAF);
  }

  endOf(construct: Construct) {
    if (construct === 'expr') this.expression();
    else if (construct === 'ty') this.typeWithBounds();
    else this.pattern(true);
    return this.index;
  }

  protected override skim(isStatement: boolean) {
    const { tokens, index, end } = this;
    this.skimmed.push(spellings({ tokens, start: index, end: Math.min(end, index + 8) }).join(' '));
    super.skim(isStatement);
  }
}

function extentOf({ tokens, start, end }: TokenRange, construct: Construct) {
  const grammar = new Grammar(tokens, end);
  return construct === 'expr'
    ? grammar.expression(start)
    : construct === 'ty'
      ? grammar.type(start)
      : grammar.pattern(start);
}

function skimmedIn(range: TokenRange) {
  const probe = new Probe(range);
  probe.expansion('statements');
  return probe.skimmed;
}

const files = readCases()
  .filter(([, text]) => /^\/\/ cargo: passes$/m.test(text))
  .flatMap(([name, text]) =>
    text
      .split(/^\/\/- /m)
      .filter(section => /^src\/\S+\.rs\n/.test(section))
      .map(section => ({ name, range: tokensOf(section.slice(section.indexOf('\n'))) })),
  );

test.each(['expr', 'ty', 'pat'] as const)('both grammars end each %s of the table at the same token', construct => {
  for (const input of WHOLE[construct]) {
    const range = tokensOf(`${input}, end`);
    const probe = new Probe(range);
    expect([input, probe.endOf(construct), probe.skimmed]).toEqual([input, extentOf(range, construct), []]);
  }
});

test('the reader follows each statement and item of the table', () => {
  for (const input of [...WHOLE.stmt, ...WHOLE.item]) expect([input, skimmedIn(tokensOf(input))]).toEqual([input, []]);
});

test('the reader follows every file of the cases that build', () => {
  expect(files.length).toBeGreaterThan(100);
  expect(files.flatMap(({ name, range }) => skimmedIn(range).map(text => `${name}: ${text}`))).toEqual([]);
});

test("both grammars end the cases' return types at the same token", () => {
  const types = files.flatMap(({ range }) =>
    range.tokens
      .indicesOf(T.arrow)
      .filter(arrow => !range.tokens.contains(T.dollar, arrow, arrow + 8))
      .map(arrow => ({ ...range, start: arrow + 1 })),
  );
  expect(types.length).toBeGreaterThan(50);
  expect(types.map(range => new Probe(range).endOf('ty'))).toEqual(types.map(range => extentOf(range, 'ty')));
});

test.each([
  ['struct A;', true],
  ['struct A(u8);', true],
  ['struct A { b: u8 }', false],
])('`%s` is a value: %s', (text, isValue) => {
  const range = tokensOf(text);
  const rib = new Probe(range).expansion('statements');
  expect(rib.own(range.tokens.name(1), [Namespace.Value]) !== undefined).toBe(isValue);
});
