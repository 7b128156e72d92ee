import type { ItemKind, ItemShape } from './grammar/grammar.js';
import { NO_MATCH } from './grammar/type-grammar.js';

/** One name can mean a type, a value and a macro at once: `struct Debug;` beside `#[derive(Debug)]`. */
export const enum Namespace {
  Type,
  Value,
  Macro,
}

export const NAMESPACES: readonly Namespace[] = [Namespace.Macro, Namespace.Type, Namespace.Value];

export const TYPE: readonly Namespace[] = [Namespace.Type];
export const VALUE: readonly Namespace[] = [Namespace.Value];
export const MACRO: readonly Namespace[] = [Namespace.Macro];
export const TYPE_OR_VALUE: readonly Namespace[] = [Namespace.Value, Namespace.Type];

const BY_KIND: Partial<Record<ItemKind, readonly Namespace[]>> = {
  const: VALUE,
  enum: TYPE,
  function: VALUE,
  module: TYPE,
  static: VALUE,
  trait: TYPE,
  type: TYPE,
  union: TYPE,
};

/** Where an item puts its name. `undefined` for one that has none, and for a macro, an import or an `extern crate`. */
export function itemNamespaces({ kind, body }: ItemShape): readonly Namespace[] | undefined {
  // `struct Id(u8);` and `struct Unit;` are also their constructors, and `struct Point { x: u8 }` is not.
  if (kind === 'struct') return body === NO_MATCH ? TYPE_OR_VALUE : TYPE;
  return BY_KIND[kind];
}
