/**
 * Whether generated code can define a macro whose name no input spells, going by the source of its generator.
 *
 * Invariant: this errs towards "can". It says no only when all of the generator's source is in sight.
 */
import { cachesByOwner, memoize } from '../../base/memoize.js';
import type { Package, TargetKind } from '../../cargo/types.js';
import { T } from '../../syntax/codes.js';
import { lettersOf, type Name } from '../../syntax/names.js';
import { isBare } from '../../syntax/paths.js';
import type { Crate } from '../crate.js';
import type { TargetText } from '../externs/target-text.js';
import type { Session } from '../session.js';
import type { Binding, Call, MacroDefinition } from '../types.js';
import { macrosAtRoots } from './inventory.js';
import { generatorsOf, inputOf } from './mentions.js';

/** A build script that copies a template, or has files of its own that the search does not reach. */
const USES_OTHER_FILES = /\bfs::(copy|read)|\binclude(_str|_bytes)?!|\bFile::open|\bmod\s+\w+\s*;/g;
/** Asking the compiler for its version is the one use of a program that is known to write no code. */
const RUNS_PROGRAM = /\bCommand::new\((?![^;]*?\b(rustc|RUSTC)\b)/g;
/** The word as a string, from which a procedural macro builds the tokens. */
const SPELLS_KEYWORD = /"\s*macro_rules/g;

/** The shortest word of an input that counts as a piece of a name. */
const MIN_PIECE_LENGTH = 3;

export function mayDefineMacro(call: Call, name: Name): boolean {
  const { node, context } = call;
  const { crate } = context.scope;
  if (node.type === 'call') {
    const isInclude = call.bindings.length > 0 && call.bindings.every(({ entity }) => entity.type === 'builtin');
    return !isInclude || buildScriptMayDefine(call, name);
  }
  // An attribute may hand its item on under another name.
  const isCarried =
    call.kind === 'attribute' &&
    (node.shape.kind === 'use' || node.tokens.contains(T.macro_rules, node.start, node.end));
  if (isCarried) return true;
  const bindings = crate.isLinted ? call.bindings : resolveLate(call);
  // In a dependency, which builds, a bare attribute that means nothing beside a derive is a helper.
  if (bindings.length === 0)
    return !(call.kind === 'attribute' && isBare(call.path) && node.attributes.some(({ code }) => code === T.derive));
  return bindings.some(({ entity }) => entity.type === 'macro' && macroMayDefine(crate, entity, name));
}

/** Whether the name may be put together from a word of the input: `set_width` from `width`, `vec_n` from `VecN`. */
export function mayAssemble(call: Call, name: Name): boolean {
  const whole = lettersOf(name);
  return inputOf(call).some(({ tokens, start, end }) => {
    for (let index = start; index < end; index++) {
      const piece =
        tokens.isIdentifier(index) && tokens.code(index + 1) !== T.bang ? lettersOf(tokens.name(index)) : '';
      if (piece.length >= MIN_PIECE_LENGTH && whole.includes(piece)) return true;
    }
    return false;
  });
}

/** A dependency's derives and attributes are left unresolved until something depends on them. */
function resolveLate(call: Call): readonly Binding[] {
  const { lookup } = call.context.scope.crate;
  return lookup.resolve(lookup.callQuery(call, call.context.condition)).bindings;
}

function buildScriptMayDefine(call: Call, name: Name): boolean {
  const { isLinted, owner, session } = call.context.scope.crate;
  const script = generatorsOf(call).at(0);
  if (!script || [USES_OTHER_FILES, RUNS_PROGRAM].some(pattern => script.find(pattern).size > 0)) return true;
  // A helper may fill in the package's own templates, and a crate is likelier to call what they define than its users are.
  if (isLinted && owner.dependencies.some(({ kind }) => kind === 'build')) return true;
  return writesDefinition(script, name) || helpersMayDefine(session, owner, 'build', name);
}

function macroMayDefine(caller: Crate, { form, crate }: MacroDefinition, name: Name): boolean {
  if (form !== 'procedural') return true;
  const { owner, session, target } = crate;
  const source = session.files.textOf(owner, target);
  if (writesDefinition(source, name) || helpersMayDefine(session, owner, 'normal', name)) return true;
  return emitsDefiningCall(caller, source);
}

const definersByKindOf = cachesByOwner<Session, TargetKind, Map<Name, boolean>>();

/** `quote! { ::kit::define! { #name } }`. Targets of one kind have the same dependencies, so those are searched once. */
function emitsDefiningCall(caller: Crate, source: TargetText): boolean {
  const { definitionsByName, session, target } = caller;
  const byKind = definersByKindOf(session);
  const definers = memoize(byKind, target.kind, () => new Map<Name, boolean>());
  const isInOtherCrate = (called: Name): boolean =>
    [...macrosAtRoots(caller, called)].some(
      ({ macro }) => macro.type === 'macro' && macro.crate !== caller && definesMacros(macro),
    );
  for (const called of source.calls) {
    if (definitionsByName.get(called)?.some(definesMacros)) return true;
    if (memoize(definers, called, () => isInOtherCrate(called))) return true;
  }
  return false;
}

function definesMacros({ form, node: { tokens, shape } }: MacroDefinition): boolean {
  return form !== 'procedural' && tokens.contains(T.macro_rules, shape.head, shape.end);
}

function writesDefinition(source: TargetText, name: Name): boolean {
  return source.computesMacroNames || source.definitions.has(name) || source.find(SPELLS_KEYWORD).size > 0;
}

function helpersMayDefine(session: Session, generator: Package, kind: 'build' | 'normal', name: Name): boolean {
  const byGenerator = memoize(helperSources[kind], session, () => new Map<Package, TargetText[] | undefined>());
  const sources = memoize(byGenerator, generator, () => helpersOf(session, generator, kind));
  return sources?.some(source => source.computesMacroNames || source.definitions.has(name)) ?? true;
}

type HelperSources = WeakMap<Session, Map<Package, TargetText[] | undefined>>;
const helperSources: Record<'build' | 'normal', HelperSources> = { build: new WeakMap(), normal: new WeakMap() };

/** The libraries to which the generator may leave the work; `undefined` when one of them is absent. */
function helpersOf(session: Session, generator: Package, kind: 'build' | 'normal'): TargetText[] | undefined {
  const packages = new Set([generator]);
  const sources: TargetText[] = [];
  for (const dependent of packages) {
    for (const dependency of dependent.dependencies) {
      if (dependency.kind !== (dependent === generator ? kind : 'normal')) continue;
      const isDispensable = dependency.isOptional || dependency.platform !== undefined;
      // What a helper can do without, such as `windows-sys` or `chrono`, is vast all told, and writes no code for it.
      if (isDispensable && dependent !== generator) continue;
      const helper = session.graph.locate(dependent, dependency);
      if (!helper?.library) {
        if (!isDispensable) return undefined;
      } else if (!packages.has(helper)) {
        sources.push(session.files.textOf(helper, helper.library));
        packages.add(helper);
      }
    }
  }
  return sources;
}
