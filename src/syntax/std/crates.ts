/** The crates that come with the compiler, and need no entry in a manifest. */
export const SYSROOT_CRATES: readonly string[] = ['std', 'core', 'alloc', 'proc_macro', 'test'];
