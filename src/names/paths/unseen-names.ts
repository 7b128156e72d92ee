/**
 * Whether code that the walk has not seen may declare a name other than a macro's.
 *
 * Invariant: a name with no definition in sight may come from any procedural macro. One whose definition is in sight,
 * under a `cfg`, comes only from something that gives a sign of it.
 */
import { memoize } from '../../base/memoize.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import type { Scope } from '../../resolve/scope.js';
import type { Call, MacroDefinition, UnreadCode } from '../../resolve/types.js';
import { bringsUnnamed, generatorsOf } from '../../resolve/unseen/mentions.js';
import { codeSet, T } from '../../syntax/codes.js';
import { NO_MATCH } from '../../syntax/grammar/type-grammar.js';
import { intern, lettersOf, nameText, type Name } from '../../syntax/names.js';
import type { ItemNode } from '../../syntax/outline.js';
import { Kind, type TokenRange } from '../../syntax/tokens.js';

const BEFORE_A_USE = new Set([...codeSet(Kind.Punctuation, '. :: -> & <'), T.impl, T.dyn]);
const DECLARED_NAME = /\b(?:const|enum|fn|mod|static|struct|trait|type|union|as)\s+(?=(\w+))/g;

/** `isFallback`: the unseen code is compiled only where the definition in sight is not, so it may stand in for it. */
export function mayDeclareName(
  opaque: Call | UnreadCode,
  name: Name,
  isInSight: boolean,
  isFallback: boolean,
): boolean {
  if (opaque.type === 'unread-code') return true;
  const { node, bindings, mayEmit } = opaque;
  if (mayEmit === 'anything' && !isInSight) return true;
  const isDeclaredByGenerator = (): boolean =>
    bindings.length > 0 && generatorsOf(opaque).some(source => source.find(DECLARED_NAME).has(nameText(name)));
  if (node.type === 'item') {
    // `#[cfg(not(unix))] #[derive(Builder)] struct Plan;` beside a `PlanBuilder` that is written out for Unix.
    const isDerived = (): boolean =>
      bindings.length === 0 || lettersOf(name).includes(lettersOf(node.tokens.name(node.shape.head)));
    return (
      (isFallback && isDerived()) || (wordsIn(node).has(name) && namesInItem(node, name)) || isDeclaredByGenerator()
    );
  }
  const input = node.tokens.inside(node.group);
  if (
    (wordsIn(node).has(name) && mentions(input, name)) ||
    wordsOfMacros(opaque).some(({ declarable }) => declarable.has(name))
  )
    return true;
  if (mayEmit === 'items') return false;
  const isGeneratedFile = bindings.some(({ entity }) => entity.type === 'builtin');
  return isFallback || isGeneratedFile || bringsUnnamed(opaque) || pastesNames(input) || isDeclaredByGenerator();
}

const failingCalls = new WeakMap<Crate, Map<Scope, Condition>>();

/** Where a call that could declare items in the scope names no macro. */
export function whereCallsFail(scope: Scope): Condition {
  const { crate } = scope;
  const byScope = memoize(failingCalls, crate, () => {
    const found = new Map<Scope, Condition>();
    for (const { node, context, remaining } of crate.isLinted ? crate.calls : []) {
      if (remaining !== NEVER && (node.type !== 'call' || node.syntax === 'items'))
        found.set(context.scope, crate.bdd.or(found.get(context.scope) ?? NEVER, remaining));
    }
    return found;
  });
  return byScope.get(scope) ?? NEVER;
}

const wordsInNodes = new WeakMap<Call['node'], Set<Name>>();

/** Its identifiers, and its strings taken whole. */
export function wordsIn(node: Call['node']): ReadonlySet<Name> {
  const collect = (): Set<Name> => {
    const { tokens, start, end } = node;
    const found = new Set<Name>();
    for (let index = start; index < end; index++) {
      if (tokens.isIdentifier(index)) found.add(tokens.name(index));
      else if (tokens.kind(index) === Kind.Literal) found.add(intern(tokens.text(index).slice(1, -1)));
    }
    return found;
  };
  return memoize(wordsInNodes, node, collect);
}

/** The identifiers in the definition of a macro by example, and of those of its crate that it names. */
interface Words {
  readonly all: Set<Name>;
  /** Less those that are plainly used, as in `Float::powi` or `-> Float`. */
  readonly declarable: Set<Name>;
}

const words = new WeakMap<MacroDefinition, Words>();

export function wordsOfMacros({ bindings }: Call): Words[] {
  return bindings.flatMap(({ entity }) =>
    entity.type === 'macro' && entity.form !== 'procedural' ? memoize(words, entity, () => wordsFrom(entity)) : [],
  );
}

/** Of the crate's own macros that the call's input names. */
export function wordsOfMacrosNamedIn({ node, context }: Call): Words[] {
  const { definitionsByName } = context.scope.crate;
  return [...wordsIn(node)]
    .flatMap(name => definitionsByName.get(name) ?? [])
    .filter(({ form }) => form !== 'procedural')
    .map(definition => memoize(words, definition, () => wordsFrom(definition)));
}

function wordsFrom(start: MacroDefinition): Words {
  const found: Words = { all: new Set(), declarable: new Set() };
  const definitions = new Set([start]);
  for (const { node, crate } of definitions) {
    const { tokens, shape, end } = node;
    for (let index = shape.head + 1; index < end; index++) {
      if (!tokens.isIdentifier(index) || tokens.code(index - 1) === T.dollar) continue;
      const name = tokens.name(index);
      const next = tokens.code(index + 1);
      found.all.add(name);
      if (next !== T.pathSeparator && !BEFORE_A_USE.has(tokens.code(index - 1))) found.declarable.add(name);
      if (next === T.bang) for (const called of crate.definitionsByName.get(name) ?? []) definitions.add(called);
    }
  }
  return found;
}

/** In its attributes, as `#[builder(name = "Maker")]` does, or as a field or a variant. A field's type declares nothing. */
function namesInItem({ tokens, start, end, shape }: ItemNode, name: Name): boolean {
  if (shape.kind === 'module') return mentions({ tokens, start, end }, name);
  const hasFields = shape.body !== NO_MATCH && (shape.kind === 'struct' || shape.kind === 'enum');
  for (let index = start; index < end; index++) {
    const code = tokens.code(index);
    if (code === T.pound && tokens.code(index + 1) === T.openBracket) {
      if (tokens.code(index + 2) !== T.cfg && mentions(tokens.inside(index + 1), name)) return true;
    } else if (hasFields && index > shape.body && tokens.isIdentifier(index) && tokens.name(index) === name) {
      const isVariant = shape.kind === 'enum' && tokens.find(code, shape.body + 1, end - 1) === index;
      if (isVariant || tokens.code(index + 1) === T.colon) return true;
    }
  }
  return false;
}

/** As an identifier or a whole string. `name::rest` and `.name` are plainly uses. */
function mentions({ tokens, start, end }: TokenRange, name: Name): boolean {
  for (let index = start; index < end; index++) {
    if (tokens.kind(index) === Kind.Literal && tokens.text(index) === `"${nameText(name)}"`) return true;
    if (!tokens.isIdentifier(index) || tokens.name(index) !== name) continue;
    const isPrefix = tokens.code(index + 1) === T.pathSeparator && tokens.code(index + 2) !== T.openBrace;
    if (!isPrefix && tokens.code(index - 1) !== T.dot) return true;
  }
  return false;
}

/** `[<get_ $name>]` */
export function pastesNames({ tokens, start, end }: TokenRange): boolean {
  for (let index = start; index < end; index++)
    if (tokens.code(index) === T.openBracket && tokens.code(index + 1) === T.less) return true;
  return false;
}
