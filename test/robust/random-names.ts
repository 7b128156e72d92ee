/**
 * Random crates whose only possible faults are those of names other than macros.
 *
 * Invariant: each item, import and use has a line to itself, so that a line names one fault.
 */
import fc from 'fast-check';
import { cfg, predicate, prefix, visibility, type Prefix, type RandomCrate } from './random-crate.js';

const TYPES = ['A', 'B'];
const VALUES = ['f', 'g'];
const NAMES = [...TYPES, ...VALUES];
/** Ends a line whose bare name may be defined nowhere, which is not the linter's to judge. */
export const MAY_BE_NOWHERE = '// bare';

type Item = { readonly cfg: string | null } & (
  | { kind: 'define'; name: number; visibility: string }
  | { kind: 'use'; name: number; prefix: Prefix; form: number }
  | { kind: 'import'; name: number; prefix: Prefix; visibility: string }
  | { kind: 'glob'; prefix: Prefix; visibility: string }
  | { kind: 'module'; visibility: string; body: Item[] }
  | { kind: 'block'; body: Item[] }
  | { kind: 'when'; predicate: string; body: Item[] }
);

const TYPE_USES = [
  (path: string) => `const _: Option<${path}> = None;`,
  (path: string) => `const _: fn() = || { let _ = |_: &${path}| (); };`,
  (path: string) => `const _: fn() = || { assert!(matches!(None, Some(${path} {}))); };`,
];
const VALUE_USES = [
  (path: string) => `const _: fn() = ${path};`,
  (path: string) => `const _: fn() = || { if true { ${path}(); } };`,
  (path: string) => `const _: fn() = || { twice!(${path}()); };`,
];
const PRELUDE = [
  'macro_rules! when { ($p:meta; $($i:item)*) => { $(#[cfg($p)] $i)* } }',
  'macro_rules! twice { ($e:expr) => { $e; $e } }',
];

const name = fc.nat(NAMES.length - 1);
const ownPrefix = prefix.filter(start => start !== 'dep::');

function items(depth: number, maxLength: number): fc.Arbitrary<Item[]> {
  const kind = <const K>(word: K) => fc.constant(word);
  const body = depth > 0 ? items(depth - 1, 5) : fc.constant([]);
  const nests = depth > 0 ? 1 : 0;
  const choices: [number, fc.Arbitrary<Item>][] = [
    [7, fc.record({ kind: kind('define'), cfg, name, visibility })],
    [6, fc.record({ kind: kind('use'), cfg, name, prefix: ownPrefix, form: fc.nat(2) })],
    [4, fc.record({ kind: kind('import'), cfg, name, prefix: ownPrefix, visibility })],
    [2, fc.record({ kind: kind('glob'), cfg, prefix: ownPrefix, visibility })],
    [5 * nests, fc.record({ kind: kind('module'), cfg, visibility, body })],
    [nests, fc.record({ kind: kind('block'), cfg, body })],
    [nests, fc.record({ kind: kind('when'), cfg, predicate, body })],
  ];
  return fc.array(fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary }))), {
    maxLength,
    size: 'max',
  });
}

/** Names of their own, whose definition is always in sight: a function, a variant and a variable. */
const gatedAndUsed = fc.tuple(fc.constantFrom('a', 'b', 'c'), cfg).map(([feature, user]) => {
  const gate = `#[cfg(feature = "${feature}")]`;
  const used = user === null ? '' : `#[cfg(${user})] `;
  return [
    `${gate} fn gated() {} enum Kind { Plain, ${gate} Gated }`,
    `${used}const _: fn() = gated;`,
    `${used}const _: Kind = Kind::Gated;`,
    `${used}const _: fn() = || { ${gate} let local = 1; let _ = local; };`,
  ];
});

export const randomNames: fc.Arbitrary<RandomCrate> = fc
  .record({ edition: fc.constantFrom('2021', '2018', '2015'), root: items(2, 12), gatedAndUsed })
  .map(({ edition, root, gatedAndUsed }) => {
    // The first pass learns which modules there are, for the paths of the second.
    const modules: string[] = [];
    print(root, 'crate::', modules, []);
    return { edition, lines: [...PRELUDE, ...print(root, 'crate::', [], modules), ...gatedAndUsed] };
  });

function print(list: readonly Item[], module: string, found: string[], known: readonly string[]): string[] {
  const start = (chosen: Prefix): string => {
    const text = typeof chosen === 'number' ? (known[chosen % known.length] ?? 'crate::') : chosen;
    return text === 'super::' && module === 'crate::' ? 'crate::' : text;
  };
  const group = (open: string, body: readonly Item[], close: string, inner = module) => [
    open,
    ...print(body, inner, found, known),
    close,
  ];
  const linesOf = (item: Item): string[] => {
    switch (item.kind) {
      case 'define':
        return [
          item.visibility +
            (item.name < TYPES.length ? `struct ${NAMES[item.name]} {}` : `fn ${NAMES[item.name]}() {}`),
        ];
      case 'use': {
        const code = (item.name < TYPES.length ? TYPE_USES : VALUE_USES)[item.form](
          start(item.prefix) + NAMES[item.name],
        );
        return [item.prefix === '' ? `${code} ${MAY_BE_NOWHERE}` : code];
      }
      case 'import':
        return [`${item.visibility}use ${start(item.prefix || 'super::')}${NAMES[item.name]};`];
      case 'glob': {
        const source = start(item.prefix || 'super::');
        // A module cannot import itself.
        return source === module || source === 'self::' ? [] : [`${item.visibility}use ${source}*;`];
      }
      case 'module': {
        const own = `m${found.length}`;
        found.push(`${module}${own}::`);
        return group(`${item.visibility}mod ${own} {`, item.body, '}', `${module}${own}::`);
      }
      case 'block':
        return group(
          'const _: fn() = || {',
          item.body.filter(inner => inner.kind !== 'module' && inner.kind !== 'when'),
          '};',
        );
      case 'when':
        return group(`when! { ${item.predicate};`, item.body, '}');
    }
  };
  return list.flatMap(item => {
    const [first, ...rest] = linesOf(item);
    return first ? [`${item.cfg ? `#[cfg(${item.cfg})] ` : ''}${first}`, ...rest] : [];
  });
}
