/**
 * Random crates whose only possible faults are those of macro scope.
 *
 * Invariant: each call, import and opening of a definition has a line to itself, so that a line names one fault. A
 * macro's body calls only later names, and an import renames only to an earlier one, so every expansion ends.
 */
import fc from 'fast-check';
import { createCrate, manifest } from '../support/crate.js';

const FEATURES = '[features]\na = []\nb = []\nc = ["a"]\n';
/** Every set of features that cargo can switch on. */
export const FEATURE_SETS = [[], ['a'], ['b'], ['a', 'b'], ['a', 'c'], ['a', 'b', 'c']];
export const DEPENDENCY = `
#[macro_export] macro_rules! y { () => {} }
#[macro_export] macro_rules! x { () => { $crate::y!{} } }
`;

const NAMES = ['x', 'y', 'z'];
const PRELUDE = [
  'macro_rules! trees { ($($t:tt)*) => { $($t)* } }',
  'macro_rules! when { ($p:meta; $($i:item)*) => { $(#[cfg($p)] $i)* } }',
];
/** An import of a name that is nowhere a macro's is not the linter's to judge. */
const POSTLUDE = `mod elsewhere { ${NAMES.map(name => `macro_rules! ${name} { () => {} }`).join(' ')} }`;

/** Where a path starts; a number picks one of the crate's modules. */
export type Prefix = '' | 'self::' | 'super::' | 'crate::' | 'dep::' | number;

type Item = { readonly cfg: string | null } & (
  | { kind: 'define'; name: number; exported: string; body: Item[] }
  | { kind: 'call'; name: number; prefix: Prefix }
  | { kind: 'import'; name: number; as: number | null; prefix: Prefix; visibility: string }
  | { kind: 'glob'; prefix: Prefix; visibility: string }
  | { kind: 'module'; macroUse: string; visibility: string; body: Item[] }
  | { kind: 'function' | 'trees'; body: Item[] }
  | { kind: 'when'; predicate: string; body: Item[] }
  | { kind: 'select'; predicate: string; body: Item[]; otherwise: Item[] }
);

export interface RandomCrate {
  readonly edition: string;
  readonly lines: readonly string[];
}

const feature = fc.constantFrom('a', 'b', 'c').map(name => `feature = "${name}"`);
const literal = fc.oneof(
  feature,
  feature,
  feature.map(option => `not(${option})`),
);
export const predicate = fc.oneof(
  { weight: 3, arbitrary: literal },
  fc.tuple(fc.constantFrom('any', 'all'), literal, literal).map(([word, left, right]) => `${word}(${left}, ${right})`),
);
const sometimes = <T>(arbitrary: fc.Arbitrary<T>) => fc.oneof({ weight: 2, arbitrary: fc.constant(null) }, arbitrary);
const attribute = (word: string) =>
  fc.oneof(
    { weight: 2, arbitrary: fc.constantFrom('', `#[${word}] `) },
    predicate.map(condition => `#[cfg_attr(${condition}, ${word})] `),
  );
export const cfg = sometimes(predicate);
const name = fc.nat(NAMES.length - 1);
export const visibility = fc.constantFrom('pub(crate) ', '', 'pub ');
export const prefix = fc.oneof(
  { weight: 4, arbitrary: fc.constant<Prefix>('') },
  { weight: 2, arbitrary: fc.nat(9) },
  { weight: 2, arbitrary: fc.constantFrom<Prefix>('crate::', 'super::', 'self::', 'dep::') },
);

function items(depth: number, maxLength: number): fc.Arbitrary<Item[]> {
  const kind = <const K>(word: K) => fc.constant(word);
  const body = depth > 0 ? items(depth - 1, 4) : fc.constant([]);
  const shortBody = depth > 0 ? items(0, 2) : fc.constant([]);
  const nests = depth > 0 ? 1 : 0;
  const choices: [number, fc.Arbitrary<Item>][] = [
    [6, fc.record({ kind: kind('call'), cfg, name, prefix })],
    [
      5,
      fc.record({
        kind: kind('define'),
        cfg,
        name,
        exported: sometimes(attribute('macro_export')).map(text => text ?? ''),
        body: shortBody,
      }),
    ],
    [4, fc.record({ kind: kind('import'), cfg, name, as: sometimes(name), prefix, visibility })],
    [2, fc.record({ kind: kind('glob'), cfg, prefix, visibility })],
    [5 * nests, fc.record({ kind: kind('module'), cfg, macroUse: attribute('macro_use'), visibility, body })],
    [2 * nests, fc.record({ kind: fc.constantFrom('function', 'trees'), cfg, body })],
    [nests, fc.record({ kind: kind('when'), cfg, predicate, body })],
    [nests, fc.record({ kind: kind('select'), cfg, predicate, body: shortBody, otherwise: shortBody })],
  ];
  return fc.array(fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary }))), {
    maxLength,
    size: 'max',
  });
}

export const randomCrate: fc.Arbitrary<RandomCrate> = fc
  .record({
    edition: fc.constantFrom('2021', '2024', '2018', '2015'),
    macroUse: sometimes(attribute('macro_use')),
    root: items(3, 12),
  })
  .map(({ edition, macroUse, root }) => {
    // The first pass learns which modules there are, for the paths of the second.
    const survey = new Printer([]);
    survey.print(root, ROOT);
    const lines = new Printer(survey.modules).print(root, ROOT);
    return { edition, lines: [...PRELUDE, `${macroUse ?? ''}extern crate dep;`, ...lines, POSTLUDE] };
  });

/** A package on disk, with its dependency, that takes one random crate after another. */
export function createHost(): { directory: string; take(crate: RandomCrate): void } {
  const host = createCrate(`//- ../dep/Cargo.toml\n${manifest('dep')}//- ../dep/src/lib.rs${DEPENDENCY}`);
  return {
    directory: host.directory,
    take({ edition, lines }) {
      host.write('Cargo.toml', `${manifest('demo', edition)}${FEATURES}[dependencies]\ndep = { path = "../dep" }\n`);
      host.write('src/lib.rs', lines.join('\n'));
    },
  };
}

interface Surroundings {
  readonly module: string;
  /** The name of the macro whose body this is, or -1. */
  readonly owner: number;
}

const ROOT: Surroundings = { module: 'crate::', owner: -1 };

class Printer {
  readonly modules: string[] = [];

  constructor(private readonly known: readonly string[]) {}

  print(list: readonly Item[], around: Surroundings): string[] {
    return list.flatMap(item => {
      const [first, ...rest] = this.item(item, around);
      return first ? [`${item.cfg ? `#[cfg(${item.cfg})] ` : ''}${first}`, ...rest] : [];
    });
  }

  private item(item: Item, around: Surroundings): string[] {
    const group = (open: string, body: Item[], inner = around, close = '}') => [
      open,
      ...this.print(body, inner),
      close,
    ];
    switch (item.kind) {
      case 'define':
        return group(
          `${item.exported}macro_rules! ${NAMES[item.name]} { () => {`,
          item.body,
          { ...around, owner: item.name },
          '} }',
        );
      case 'call':
        return item.name > around.owner ? [`${this.path(item.prefix, around)}${NAMES[item.name]}!{}`] : [];
      case 'import': {
        const rename = item.as !== null && item.as < item.name ? ` as ${NAMES[item.as]}` : '';
        return [`${item.visibility}use ${this.path(item.prefix, around)}${NAMES[item.name]}${rename};`];
      }
      case 'glob':
        return [`${item.visibility}use ${this.path(item.prefix || 'super::', around)}*;`];
      case 'module': {
        const own = `m${this.modules.length}`;
        const module = `${around.module}${own}::`;
        this.modules.push(module);
        return group(`${item.macroUse}${item.visibility}mod ${own} {`, item.body, { ...around, module });
      }
      case 'function':
        return group(
          'const _: fn() = || {',
          item.body.filter(inner => inner.kind !== 'module'),
          around,
          '};',
        );
      case 'trees':
        return group('trees! {', item.body);
      case 'when':
        return group(`when! { ${item.predicate};`, item.body);
      case 'select':
        return [
          ...group(`cfg_select! { ${item.predicate} => {`, item.body),
          ...group('_ => {', item.otherwise, around, '} }'),
        ];
    }
  }

  private path(start: Prefix, { module, owner }: Surroundings): string {
    const text = typeof start === 'number' ? (this.known[start % this.known.length] ?? 'crate::') : start;
    const valid = text === 'super::' && (module === 'crate::' || owner >= 0) ? 'crate::' : text;
    return owner >= 0 ? valid.replace(/^crate/, '$crate') : valid;
  }
}
