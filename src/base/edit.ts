import type { Span } from './source-file.js';

/** Replaces the span's text. An empty span inserts. */
export interface Edit {
  readonly span: Span;
  readonly text: string;
}

export interface Fix {
  /** An imperative, such as "Import `kib!` from `crate::units`". */
  readonly title: string;
  /** Safe edits cannot change working code. Unsafe ones widen the public API, reorder items or guess. */
  readonly safety: 'safe' | 'unsafe';
  /** Applied all or none; they may lie in several files. */
  readonly edits: readonly Edit[];
}
