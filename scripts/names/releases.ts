/** The releases, beside the corpus, on which cargo judges the name rules. */

/** Each was publicly reported not to build under some features, or fails under a single one. */
export const KNOWN_FAILURES: readonly (readonly [pin: string, flags: string])[] = [
  ['crokey@1.0.0', '--no-default-features'],
  ['flate2@1.0.26', '--no-default-features'],
  ['no-std-net@0.6.0', '--no-default-features --features serde'],
  ['purl@0.1.1', '--no-default-features'],
  ['rustybuzz@0.14.0', '--no-default-features --features libm'],
  ['semver@1.0.1', '--no-default-features'],
  ['shred@0.9.3', '--no-default-features'],
  ['zip@2.6.1', '--no-default-features --features deflate-zopfli'],
  ['petgraph@0.8.3', '--no-default-features --features matrix_graph'],
  ['tower@0.5.3', '--lib --profile test --features make'],
];

/** Small crates that have several features and few dependencies, chosen before any of them was linted. */
export const RELEASES: readonly string[] = `
  arrayvec@0.5.2 atomic@0.6.1 base64@0.13.0 bstr@0.2.15 bytecount@0.6.9 bytes@1.0.1 ciborium@0.2.0 concolor@0.1.1
  cpp_demangle@0.3.5 critical-section@1.2.0 crossbeam-queue@0.3.14 crossbeam-utils@0.8.8 csv-core@0.1.10 dpi@0.1.2
  either-or-both@0.3.1 fixedbitset@0.4.0 float-cmp@0.8.0 font-types@0.12.7 futures-channel@0.3.34 futures-lite@1.12.0
  getrandom@0.2.12 half@1.7.1 hashbrown@0.11.2 hex@0.4.2 httparse@1.10.1 ipnet@2.12.3 kstring@2.0.5
  lexical-parse-integer@1.0.6 lexical-write-integer@1.0.6 linked-hash-map@0.5.6 lz4_flex@0.9.0 lzma-rust2@0.13.0
  managed@0.7.2 memchr@2.4.0 miniz_oxide@0.5.1 no_std_io2@0.9.4 nonempty@0.12.0 nucleo-matcher@0.3.1 num-modular@0.6.5
  num-rational@0.4.0 odds@0.4.0 ordered-float@2.8.0 postcard@0.7.2 potential_utf@0.1.6 powerfmt@0.2.1
  pretty_assertions@1.4.1 rand_chacha@0.9.0 rand_core@0.9.5 rgb@0.8.53 rustc-hash@2.1.5 ruzstd@0.4.0 scroll@0.10.2
  slotmap@1.0.7 smallvec@1.6.1 twox-hash@1.6.1 valuable@0.1.1 xxhash-rust@0.8.15 zeno@0.3.3 zopfli@0.8.4
  zune-inflate@0.2.55`
  .trim()
  .split(/\s+/);
