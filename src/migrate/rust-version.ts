/** What a migration may write for a package that names its oldest Rust in `rust-version`. */
import type { Package } from '../cargo/types.js';

/** The minor version of the first Rust 1.x that accepts each. */
const SINCE = {
  /** `use log::info;`, `log::info!()` and `$crate::helper!()`. */
  'macro-path': 30,
  /** `pub(crate) use kib;` after a `macro_rules!`. */
  'use-of-definition': 32,
  /** `extern crate log as _;` */
  'unnamed-crate': 33,
  /** The macro-v crate, which is on edition 2021. */
  'macro-v': 56,
} as const;

export function mayWrite({ rustVersion }: Package, syntax: keyof typeof SINCE): boolean {
  const minor = /^1\.(\d+)/.exec(rustVersion ?? '')?.[1];
  return minor === undefined || Number(minor) >= SINCE[syntax];
}
