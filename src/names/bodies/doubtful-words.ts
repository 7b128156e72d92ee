/**
 * The lone words that may fail in a scope: those that name something there in some of its configurations only. A local
 * variable is seldom among them, so the screen passes over it at once.
 */
import { memoize } from '../../base/memoize.js';
import { NEVER } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { STANDARD_NAMES } from '../../resolve/externs/std-items.js';
import type { Scope } from '../../resolve/scope.js';
import type { Import } from '../../resolve/types.js';
import { T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { codeOf, Kind, type TokenCode } from '../../syntax/tokens.js';

type Words = ReadonlySet<Name> | undefined;

const NO_NAMES: ReadonlySet<Name> = new Set();
const WITHOUT_STD = new Set([
  T.self,
  T.crate,
  T.super,
  ...STANDARD_NAMES.always.map(name => codeOf(Kind.Identifier, name)),
]);
const WITH_STD = new Set([...WITHOUT_STD, ...STANDARD_NAMES.withStd.map(name => codeOf(Kind.Identifier, name))]);
/** Past these, asking about each word is sooner done than gathering them. */
const MOST = { globs: 16, words: 256 };

export class DoubtfulWords {
  private readonly known = new Map<Scope, Words>();
  /** For the scope that is being asked about, which also keeps a chain of globs within the stack. */
  private globsLeft = 0;
  /** The words that cannot fail, whatever a glob brings. */
  readonly neverFail: ReadonlySet<TokenCode>;
  private readonly ofPrelude: ReadonlySet<Name>;

  constructor(private readonly crate: Crate) {
    const hasStd = crate.noStd === NEVER;
    this.neverFail = hasStd ? WITH_STD : WITHOUT_STD;
    this.ofPrelude = hasStd ? NO_NAMES : new Set(STANDARD_NAMES.withStd);
  }

  /** `undefined` where a glob may bring any. */
  in(scope: Scope): Words {
    const known = this.known.get(scope);
    if (known || this.known.has(scope)) return known;
    this.globsLeft = MOST.globs;
    return this.gathered(scope);
  }

  private gathered(scope: Scope): Words {
    return memoize(this.known, scope, () => {
      // A cycle of globs ends here.
      this.known.set(scope, undefined);
      const { declarations, globs, kind, module, parent } = scope;
      const compiled = (scope.kind === 'enum' ? scope.declaration : module.start)?.context.condition;
      let words = kind === 'block' && parent ? this.gathered(parent) : this.ofPrelude;
      for (const glob of globs) words &&= this.globsLeft-- > 0 ? union(words, this.behind(glob)) : undefined;
      if (!words) return undefined;
      const own = new Set<Name>();
      declarations?.forEach((all, name) => {
        if (all.some(({ context }) => context.condition !== compiled)) own.add(name);
      });
      return own.size === 0 ? words : words.size === 0 ? own : new Set([...words, ...own]);
    });
  }

  /** Where the glob is there throughout its module, it brings no doubt but that of the scope which it reads. */
  private behind(glob: Import): Words {
    const { crate } = this;
    const containers = crate.lookup.members.imported(glob, Namespace.Type);
    if (containers.every(({ entity }) => entity.type !== 'scope')) return NO_NAMES;
    const [{ entity, condition }] = containers;
    const isPlain = entity.type === 'scope' && entity.crate === crate && containers.length === 1;
    return isPlain && condition === glob.context.scope.module.start?.context.condition
      ? this.gathered(entity)
      : undefined;
  }
}

function union(first: ReadonlySet<Name>, second: Words): Words {
  if (!second || first.size === 0) return second;
  if (second.size === 0 || second === first) return first;
  return first.size + second.size > MOST.words ? undefined : new Set([...first, ...second]);
}
