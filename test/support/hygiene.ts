/** Shorthands for crates whose point is one exported macro. */
import { manifest } from './crate.js';

export function exported(name: string, transcriber: string, matcher = ''): string {
  return `#[macro_export]\nmacro_rules! ${name} { (${matcher}) => { ${transcriber} }; }`;
}

/** The sections of a crate that depends on `../dep`; `extra` ends its manifest. */
export function withDependency(
  library: string,
  dependency: string,
  { options = '', extra = '', lib = '' } = {},
): string {
  return `//- Cargo.toml
${manifest('demo')}[dependencies]
dep = { path = "../dep"${options} }
${extra}
//- ../dep/Cargo.toml
${manifest('dep')}${lib}
//- ../dep/src/lib.rs
${dependency}
//- src/lib.rs
${library}`;
}

export function withFeatures(features: string, library: string): string {
  return `//- Cargo.toml\n${manifest('demo')}[features]\n${features}\n//- src/lib.rs\n${library}`;
}

/** A crate that uses `name`, whose source is absent. */
export function withAbsent(name: string, library: string): string {
  return `//- Cargo.toml\n${manifest('demo')}[dependencies]\n${name} = "999"\n//- src/lib.rs\n${library}`;
}
