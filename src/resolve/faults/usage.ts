/**
 * Which definitions and which `#[macro_use]`s some configuration of some target relies on.
 *
 * Invariant: things are known by where they are written, so a file that two targets share counts once. Whatever code
 * that we cannot see might rely on counts as used.
 */
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import { NEVER, TOO_COMPLEX } from '../../cfg/bdd.js';
import { T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent } from '../../syntax/paths.js';
import { Kind, nameOf, type Position } from '../../syntax/tokens.js';
import type { Crate } from '../crate.js';
import type { Scope } from '../scope.js';
import type { Binding, Call, UnreadCode, MacroDefinition, MacroUse } from '../types.js';
import { addNamesIn, inputOf, mayLoadFiles, namesEmittedBy } from '../unseen/mentions.js';
import { precedes } from '../walk-order.js';
import { isTooComplex } from './limit-notes.js';

export class Usage {
  private readonly used = new Set<Position>();
  private readonly macroUses = new Map<Position, MacroUse[]>();
  private readonly definitions = new Map<Position, MacroDefinition[]>();
  private readonly unseen = new Map<Crate, Unseen>();

  constructor(crates: readonly Crate[]) {
    for (const crate of crates) {
      for (const use of crate.macroUses) addToGroup(this.macroUses, positionOf(use), use);
      for (const definition of crate.definitions) addToGroup(this.definitions, definition.ident.position, definition);
      for (const { bindings } of crate.calls) {
        for (const binding of bindings) {
          if (binding.entity.type === 'macro') this.used.add(binding.entity.ident.position);
          this.markRoute(binding);
        }
      }
      for (const item of crate.imports) {
        if (item.leaf.binding && isBare(item.leaf.path))
          for (const binding of crate.lookup.members.imported(item, Namespace.Macro)) this.markRoute(binding);
      }
    }
  }

  isDefinitionUsed(definition: MacroDefinition): boolean {
    const { name, ident } = definition;
    if (this.used.has(ident.position)) return true;
    return (this.definitions.get(ident.position) ?? []).some(instance => {
      const { names, wildcards } = this.unseenIn(instance.crate);
      const hasPath = instance.scopedBy !== undefined || instance.context.scope.declared(name).length > 0;
      return (
        instance.exported !== NEVER ||
        names.has(name) ||
        wildcards.some(wildcard => hasPath || precedes(instance, wildcard))
      );
    });
  }

  isMacroUseUsed(use: MacroUse): boolean {
    const position = positionOf(use);
    if (this.used.has(position)) return true;
    return this.macroUses.get(position)?.some(instance => this.mayServeUnseenCode(instance)) ?? false;
  }

  private mayServeUnseenCode(use: MacroUse): boolean {
    const { subject, context } = use;
    const { crate } = context.scope;
    const { names, wildcards, hasUnknownCall } = this.unseenIn(crate);
    if (subject.type === 'scope') {
      const escaping = [...(subject.textual?.keys() ?? [])];
      return (
        mayHideMacros(subject) ||
        escaping.some(name => names.has(name)) ||
        (escaping.length > 0 && wildcards.some(wildcard => precedes(use, wildcard)))
      );
    }
    const isUnreadable = crate.lookup.members
      .declaredBy(subject, Namespace.Type)
      .some(({ entity }) => entity.type === 'missing-crate');
    return (
      isUnreadable ||
      hasUnknownCall ||
      wildcards.length > 0 ||
      [...names].some(name => crate.lookup.lexical.importedBy(use, name).length > 0)
    );
  }

  private markRoute({ step }: Binding): void {
    if (step.type === 'macro-use') this.used.add(positionOf(step));
    else if (step.type === 'textual') for (const escape of step.escapes) this.used.add(positionOf(escape));
  }

  private unseenIn(crate: Crate): Unseen {
    return memoize(this.unseen, crate, () => findUnseen(crate));
  }
}

interface Unseen {
  /** What unseen output, or a lookup that failed, may call. */
  readonly names: ReadonlySet<Name>;
  /** What may call anything: generated code, a file that is not there, a name that is pasted together. */
  readonly wildcards: readonly (Call | UnreadCode)[];
  readonly hasUnknownCall: boolean;
}

function findUnseen(crate: Crate): Unseen {
  const names = new Set<Name>();
  const wildcards: (Call | UnreadCode)[] = crate.modules.flatMap(
    module => module.opaqueSources?.filter(opaque => opaque.type === 'unread-code') ?? [],
  );
  const emitted = new Set<ReadonlySet<Name>>();
  let hasUnknownCall = false;
  for (const call of crate.calls) {
    const isPlainAttribute = call.kind === 'attribute' && isBare(call.path) && call.context.tentative === NEVER;
    if ((call.bindings.length === 0 && !isPlainAttribute) || isTooComplex(call))
      names.add(nameOf(lastIdent(call.path).code));
    if (call.mayEmit !== 'anything') continue;
    for (const input of inputOf(call)) addNamesIn(input, names);
    for (const list of namesEmittedBy(call)) emitted.add(list);
    hasUnknownCall ||= call.bindings.length === 0 && call.kind !== 'attribute';
    if (call.bindings.some(({ entity }) => entity.type === 'builtin') || callsPastedName(call) || mayLoadFiles(call))
      wildcards.push(call);
  }
  for (const item of crate.imports) {
    if (!item.leaf.binding || !isBare(item.leaf.path)) continue;
    // Past the limit on conditions, an import may seem to find what it does not.
    const bindings = crate.lookup.members.imported(item, Namespace.Macro);
    if (bindings.every(({ condition }) => condition === TOO_COMPLEX)) names.add(nameOf(lastIdent(item.leaf.path).code));
  }
  for (const list of emitted) for (const name of list) names.add(name);
  addReachable(crate, names);
  return { names, wildcards, hasUnknownCall };
}

/** A macro that may be called unseen may call those that its body names, and may be another's alias. */
function addReachable(crate: Crate, names: Set<Name>): void {
  const renames = crate.imports.filter(({ leaf }) => leaf.binding && leaf.binding !== lastIdent(leaf.path));
  const originals = new Map<Name, Name[]>();
  for (const { leaf } of renames)
    addToGroup(originals, nameOf(leaf.binding?.code ?? 0), nameOf(lastIdent(leaf.path).code));
  for (const name of names) {
    for (const original of originals.get(name) ?? []) names.add(original);
    for (const { node } of crate.definitionsByName.get(name) ?? []) addNamesIn(node, names);
  }
}

/** `[<get_ $name>]!(..)` */
export function callsPastedName({ node }: Call): boolean {
  const { tokens, start, end } = node;
  for (let index = start; index < end; index++) {
    if (
      tokens.code(index) === T.closeBracket &&
      tokens.code(index - 1) === T.greater &&
      tokens.code(index + 1) === T.bang &&
      tokens.kind(index + 2) === Kind.Open
    )
      return true;
  }
  return false;
}

function mayHideMacros(module: Scope): boolean {
  const hidesMacros = (opaque: Call | UnreadCode): boolean =>
    opaque.type === 'unread-code' || opaque.mayEmit === 'anything';
  return (module.opaqueSources?.some(hidesMacros) ?? false) || module.escapingChildren.some(mayHideMacros);
}

function positionOf({ attribute }: MacroUse): Position {
  return attribute.tokens.position(attribute.start);
}
