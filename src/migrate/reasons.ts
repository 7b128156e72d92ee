/** Why something stays as it is, and what its maintainer can do about it. The names are public, and more may be added. */

export type Reason =
  | 'edition-2015'
  | 'rust-version'
  | 'no-path'
  | 'no-spelling'
  | 'generated-call'
  | 'unread-code'
  | 'missing-source'
  | 'not-editable'
  | 'call-as-argument'
  | 'private-name'
  | 'waiting'
  | 'unproved';

export const EXPLANATIONS: Readonly<Record<Reason, { readonly message: string; readonly help: string }>> = {
  'edition-2015': {
    message: 'in edition 2015 a `use` cannot name a macro that is not exported',
    help: 'Run `cargo fix --edition`, set `edition = "2018"`, and migrate again.',
  },
  'rust-version': {
    message: "the package's `rust-version` is older than the syntax that this needs",
    help: 'Raise `rust-version` to 1.32, and migrate again.',
  },
  'no-path': {
    message: 'no path can reach a macro that is defined inside a function, or in a module that a macro writes',
    help: 'Move the definition to a module of its own.',
  },
  'no-spelling': {
    message: 'a call can neither import its macro, whose name is taken there, nor be given a path',
    help: 'Rename the macro, or what shares its name.',
  },
  'generated-call': {
    message: 'generated code may call the macro by its bare name',
    help: 'Import it where that code lands, or have the generator write a path; then migrate again.',
  },
  'unread-code': {
    message: 'code that macroscope cannot read may define or call macros through textual scope',
    help: 'Remove the attribute by hand, and import what `cargo check` then misses.',
  },
  'missing-source': {
    message: "the crate's source is not on this machine, so its macros are unknown",
    help: 'Run `cargo fetch`, and migrate again.',
  },
  'not-editable': {
    message: 'it is written by a macro, or in a file that another package loads too',
    help: 'Change it by hand, where it is written.',
  },
  'call-as-argument': {
    message: 'the body hands a helper to another macro, which may not accept a path',
    help: 'Make that macro accept paths, and write `$crate::` before each helper.',
  },
  'private-name': {
    message: 'the body of the macro to export names something that cannot be made reachable for other crates',
    help: 'Give it a public path, write that with `$crate::`, and export again.',
  },
  waiting: {
    message: 'an import would be unused while the `#[macro_use]` that supplies the macro stays',
    help: 'Deal with what keeps the attribute, and migrate again.',
  },
  unproved: {
    message: 'no rewrite was found that keeps the meaning of every call and adds no warning',
    help: 'Give the macro a name that nothing else has, and migrate again.',
  },
};
