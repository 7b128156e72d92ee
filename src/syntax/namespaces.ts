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
