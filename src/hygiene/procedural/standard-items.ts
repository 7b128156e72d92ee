/**
 * The standard library's items outside the prelude that generated code often names.
 *
 * Names that a caller is as likely to have for its own type, such as `Error`, `Path`, `Range` and `Entry`, are left out:
 * a macro may mean the caller's.
 */
import type { Name } from '../../syntax/names.js';
import { identText, type Path } from '../../syntax/paths.js';
import { pathsByName } from '../paths/prelude.js';

/** Types, traits and modules, each with its path in the smallest of `core`, `alloc` and `std` that has it. */
export const STANDARD_ITEMS: ReadonlyMap<Name, readonly string[]> = pathsByName({
  'alloc::borrow': 'Cow',
  'alloc::collections': 'BTreeMap BTreeSet BinaryHeap LinkedList VecDeque',
  'alloc::rc': 'Rc',
  'alloc::sync': 'Arc',
  core: 'any cmp convert fmt hash hint iter marker mem ops pin ptr slice',
  'core::any': 'TypeId',
  'core::borrow': 'Borrow BorrowMut',
  'core::cell': 'RefCell UnsafeCell',
  'core::convert': 'Infallible',
  'core::fmt': 'Debug Display Formatter LowerHex UpperHex',
  'core::hash': 'BuildHasher Hash Hasher',
  'core::iter': 'FusedIterator',
  'core::marker': 'PhantomData PhantomPinned',
  'core::mem': 'ManuallyDrop MaybeUninit',
  'core::ops':
    'Add AddAssign BitAnd BitAndAssign BitOr BitOrAssign BitXor BitXorAssign ControlFlow Deref DerefMut Div DivAssign ' +
    'IndexMut Mul MulAssign Neg Rem RemAssign Shl ShlAssign Shr ShrAssign Sub SubAssign',
  'core::pin': 'Pin',
  'core::ptr': 'NonNull',
  'core::str': 'FromStr',
  'core::sync::atomic': 'AtomicBool AtomicU32 AtomicU64 AtomicUsize',
  'core::task': 'Poll Waker',
  std: 'collections',
  'std::collections': 'HashMap HashSet',
  'std::ffi': 'CStr CString OsStr OsString',
  'std::path': 'PathBuf',
  'std::sync': 'LazyLock OnceLock',
});

const OPERATING_SYSTEM_MODULES = new Set('backtrace env ffi fs io net os path process thread'.split(' '));

/** For a path that starts with `std`. */
export function needsOperatingSystem({ segments }: Path): boolean {
  return segments.length > 1 && OPERATING_SYSTEM_MODULES.has(identText(segments[1]));
}
