/** The published crates of the corpus, as `name@version`. Within a group, the quickest to build come first. */

/** Small crates of edition 2018 or later that still use `#[macro_use]`, or export many macros. */
const MACRO_HEAVY = `
  static_assertions@1.1.0 log@0.4.35 anyhow@1.0.105 bytemuck@1.25.2 tinyvec@1.13.3 ppv-lite86@0.2.21
  num-traits@0.2.19 slog@2.8.2 euclid@0.22.14 indexmap@2.15.0 uuid@1.29.3 itertools@0.16.0 num-bigint@0.5.1
  serde_json@1.0.157 combine@4.6.10 typenum@1.16.0`;

/** Releases from the time when `#[macro_use]` was the only way. */
const OLD = `rand@0.4.6 nom@3.2.1 serde_json@0.9.10 regex@0.2.11 hyper@0.10.16 diesel@1.4.8`;

const CURRENT = `
  bitflags@2.13.2 libc@0.2.191 heapless@0.9.4 crossbeam-channel@0.5.17 winnow@1.0.5 rand@0.10.5 tracing@0.1.45
  serde@1.0.230 syn@3.0.10 chrono@0.4.46 time@0.3.55 regex@1.13.2 tokio@1.54.2 hyper@1.13.1 html5ever@0.40.1
  proptest@1.12.0 wasm-bindgen@0.2.130 ndarray@0.17.2 async-std@1.13.2 axum@0.8.9 nalgebra@0.35.0 diesel@2.4.1
  bevy_reflect@0.20.1 pyo3@0.30.1 git2@0.21.0 image@0.25.10 rustls@0.23.49 reqwest@0.13.5`;

export const PINNED: readonly string[] = [MACRO_HEAVY, OLD, CURRENT].flatMap(group => group.trim().split(/\s+/));

/** Small releases with many features, outside the corpus. They were picked before the linter first ran on them. */
export const FEATURE_HEAVY: readonly string[] = `
  arrayvec@0.5.2 base64@0.13.0 bitvec@0.19.5 bstr@0.2.15 bytes@1.0.1 ciborium@0.2.0 crossbeam-utils@0.8.8
  csv-core@0.1.10 fixedbitset@0.4.0 float-cmp@0.8.0 futures-lite@1.12.0 half@1.7.1 hashbrown@0.11.2 hex@0.4.2
  lexical-core@0.7.6 lz4_flex@0.9.0 managed@0.7.2 memchr@2.4.0 miniz_oxide@0.5.1 nom@6.1.2 num-rational@0.4.0
  object@0.26.2 ordered-float@2.8.0 postcard@0.7.2 rgb@0.8.53 ruzstd@0.4.0 scroll@0.10.2 slotmap@1.0.7
  smallvec@1.6.1 twox-hash@1.6.1`
  .trim()
  .split(/\s+/);
