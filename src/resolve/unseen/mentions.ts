/** What a call that the walk cannot see through may do with a name, going by its input and by its macro's own source. */
import { resolve } from 'node:path';
import { T } from '../../syntax/codes.js';
import { stringValue } from '../../syntax/literals.js';
import type { Name } from '../../syntax/names.js';
import { Kind, type TokenRange } from '../../syntax/tokens.js';
import { isStdMacro } from '../externs/std.js';
import { buildScriptsOf } from '../externs/build-scripts.js';
import type { TargetText } from '../externs/target-text.js';
import type { Call } from '../types.js';

const EMITTED_MODULE = /\bmod\s+#\w+\s*;|"(?:pub )?mod \{\w*\};/g;

export function mayDeclare(call: Call, name: Name): boolean {
  // A function-like macro has a syntax of its own, and may declare what looks like a call: `stub! { info!(..) }`.
  const countsUses = call.kind === 'bang' && !isStdMacro(name);
  const mentions = ({ tokens, start, end }: TokenRange): boolean => {
    for (let index = start; index < end; index++) {
      if (tokens.name(index) !== name || !tokens.isIdentifier(index)) continue;
      // `name!(..)` and `#[name]` only use it.
      const isCall = tokens.code(index + 1) === T.bang && tokens.kind(index + 2) === Kind.Open;
      const isAttribute = tokens.code(index - 1) === T.openBracket && tokens.code(index - 2) === T.pound;
      if (countsUses || !(isCall || isAttribute)) return true;
    }
    return false;
  };

  return inputOf(call).some(mentions) || generatorsOf(call).some(generator => generator.definitions.has(name));
}

/** A module's file, a glob or a `#[macro_use]` brings in names that the input does not spell. */
export function bringsUnnamed({ node }: Call): boolean {
  if (node.type !== 'call') return false;
  const { tokens, start, end } = node.tokens.inside(node.group);
  for (let index = start; index < end; index++) {
    const code = tokens.code(index);
    if (code === T.macro_use || (code === T.mod && tokens.code(tokens.next(index + 1)) === T.semicolon)) return true;
    if (code === T.star && tokens.code(index - 1) === T.pathSeparator) return true;
  }
  return false;
}

/** Whether it may declare modules whose files the walk has not read, as a macro does that loads a whole folder. */
export function mayLoadFiles(call: Call): boolean {
  const { node, bindings, context } = call;
  if (node.type !== 'call' || node.syntax !== 'items') return false;
  if (bindings.length > 0) return generatorsOf(call).some(source => source.find(EMITTED_MODULE).size > 0);
  const { owner, session } = context.scope.crate;
  const { tokens, start, end } = node.tokens.inside(node.group);
  return tokens.split(T.comma, start, end).some(argument => {
    const path = stringValue({ tokens, start: argument.end - 1, end: argument.end });
    return !!path && session.sources.fileSystem.kind(resolve(owner.directory, path)) === 'directory';
  });
}

/** The macros and derives that its macro's source spells, of which it may emit calls that no source file shows. */
export function namesEmittedBy(call: Call): ReadonlySet<Name>[] {
  return generatorsOf(call).map(generator => generator.calls);
}

/** For a derive or an attribute, the input is the item, less its lists of derives. */
export function inputOf({ node }: Call): TokenRange[] {
  const { tokens } = node;
  if (node.type === 'call') return [tokens.inside(node.group)];
  const attributes = node.attributes.filter(attribute => attribute.code !== T.derive);
  return [
    ...attributes.map(({ input, end }) => ({ tokens, start: input, end })),
    { tokens, start: node.visibility.end, end: node.end },
  ];
}

export function addNamesIn({ tokens, start, end }: TokenRange, names: Set<Name>): void {
  for (let index = start; index < end; index++) if (tokens.isIdentifier(index)) names.add(tokens.name(index));
}

/** The source of what writes the call's output: a procedural macro's crate, or the build script behind an `include!`. */
export function generatorsOf({ bindings, context }: Call): TargetText[] {
  const { owner, session } = context.scope.crate;
  return bindings.flatMap(({ entity }) => {
    if (entity.type === 'builtin') return buildScriptsOf(session, owner);
    return entity.type === 'macro' && entity.form === 'procedural'
      ? session.files.textOf(entity.crate.owner, entity.crate.target)
      : [];
  });
}
