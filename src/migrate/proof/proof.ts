/**
 * Compares a package with its revision.
 *
 * Invariant: with no trouble, every call, import and doc link means the same definition in every configuration, every expansion takes
 * the same rule, nothing is ambiguous or faulty that was not, and no import is unused where it was not.
 */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import type { Crate } from '../../resolve/crate.js';
import { clashesOf } from '../../resolve/faults/ambiguity.js';
import { declaredIdent, duplicatesIn } from '../../resolve/faults/duplicates.js';
import { importQuery } from '../../resolve/lookup/lookup.js';
import type { Call, Declaration, Expansion, Import, MacroUse, Site, Entity } from '../../resolve/types.js';
import type { Name } from '../../syntax/names.js';
import { TYPE_OR_VALUE, Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent, type Ident } from '../../syntax/paths.js';
import { nameOf, type Position } from '../../syntax/tokens.js';
import type { DocLink } from '../survey/doc-links.js';
import { whereUnresolved, type Reference } from '../survey/references.js';
import { importWarnings } from './import-warnings.js';
import type { Snapshot } from './snapshot.js';

export interface Trouble {
  readonly cause: 'meaning' | 'expansion' | 'fault' | 'warning';
  readonly name: Name;
  /** These three are the earlier snapshot's. */
  readonly crate: Crate;
  readonly module: string;
  readonly position: Position;
  /** For an expansion, the edits in the call's input. */
  readonly edits: readonly Edit[];
  /** For a warning of one: the revision's import, and where it is unused. */
  readonly unusedImport?: { readonly item: Import; readonly condition: Condition };
}

/** Something that rustc would complain of where the condition holds. `key` is the same in both snapshots. */
export interface Complaint {
  readonly key: string;
  readonly site: Call | Declaration | MacroUse | DocLink;
  readonly ident: Ident;
  readonly condition: Condition;
}

export function troublesOf(before: Snapshot, after: Snapshot): Trouble[] {
  const numbers = new Map<string, number>();
  const old = new View(before, position => position, numbers);
  const revised = new View(after, position => after.positionIn(before, position), numbers);
  const troubles: Trouble[] = [];
  const report = (
    cause: Trouble['cause'],
    view: View,
    site: Site,
    ident: Ident,
    details: Partial<Trouble> = {},
  ): void => {
    const { scope } = site.context;
    const crate = before.analysis.crates[view.indexOf(scope.crate)];
    troubles.push({
      cause,
      name: nameOf(ident.code),
      crate,
      module: scope.path,
      position: view.origin(ident.position),
      edits: [],
      ...details,
    });
  };

  const changed = new Set<number>();
  for (const [key, references] of old.references) {
    const [{ site, ident, evidence, crate }] = references;
    const counterparts = revised.references.get(key);
    // A revision may remove an import, and what lay in a lost expansion is reported with that.
    const mayBeGone =
      site.type === 'import' ||
      evidence === 'presumed' ||
      (evidence === 'documented' && after.model !== 'rustc') ||
      !revised.hasExpansion(old, site.context.expansion);
    if (!counterparts && mayBeGone) continue;
    const meanings = revised.meaningsOf(counterparts ?? []);
    const isLost = ([target, condition]: [string, Condition]): boolean =>
      !crate.bdd.implies(crate.bdd.without(condition, crate.compileErrorCondition), meanings.get(target) ?? NEVER);
    if (![...old.meaningsOf(references)].some(isLost)) continue;
    changed.add(key);
    report('meaning', old, site, ident);
  }

  for (const expansion of old.expansions.values()) {
    const { call } = expansion;
    if (!call || revised.hasExpansion(old, expansion) || changed.has(old.keyOf(call))) continue;
    const counterpart = revised.references.get(old.keyOf(call))?.[0].site;
    // The walk skips a call whose macro declares nothing and calls only what resolves anywhere, as a body full of
    // `$crate::` does. That expansion is not lost.
    if (counterpart?.type === 'call' && counterpart.mayEmit !== 'items')
      report('expansion', old, call, lastIdent(call.path), { edits: editsIn(counterpart, after) });
  }

  for (const [cause, find] of [
    ['fault', faultsIn],
    ['warning', importWarnings],
  ] as const) {
    const complaints = [...find(revised)].filter(({ condition }) => condition !== NEVER);
    const known = groupBy(complaints.length > 0 ? find(old) : [], complaint => complaint.key);
    for (const { key, site, ident, condition } of complaints) {
      const { bdd, compileErrorCondition } = site.context.scope.crate;
      const broken =
        site.type === 'import'
          ? old.whereCallsFail(revised.indexOf(site.context.scope.crate), site.context.scope.path, ident)
          : NEVER;
      const excused = bdd.any([
        compileErrorCondition,
        broken,
        ...(known.get(key) ?? []).map(complaint => complaint.condition),
      ]);
      const unusedImport = cause === 'warning' && site.type === 'import' ? { item: site, condition } : undefined;
      if (!bdd.implies(condition, excused)) report(cause, revised, site, ident, { unusedImport });
    }
  }
  return troubles;
}

/** One snapshot, with what it holds numbered by where the earlier snapshot has it. */
export class View {
  readonly references: ReadonlyMap<number, Reference[]>;
  readonly expansions = new Map<number, Expansion>();
  private readonly expansionKeys = new Map<Expansion, number>();

  constructor(
    readonly snapshot: Snapshot,
    readonly origin: (position: Position) => Position,
    private readonly numbers: Map<string, number>,
  ) {
    for (const { expansions } of snapshot.analysis.crates)
      for (const expansion of expansions)
        if (expansion?.call) this.expansions.set(this.expansionKey(expansion), expansion);
    this.references = groupBy(snapshot.references, reference => this.referenceKey(reference));
  }

  indexOf(crate: Crate): number {
    return this.snapshot.analysis.crates.indexOf(crate);
  }

  keyOf(site: Reference['site'], detail = ''): number {
    const { scope, expansion } = site.context;
    const { position } = lastIdent(site.type === 'import' ? site.leaf.path : site.path);
    // The new `b` of `use m::{a, b}` maps back to the position of its neighbour, so the key has the name too.
    const bound = site.type === 'import' ? site.leaf.binding?.code : '';
    return this.numberOf(
      [
        this.indexOf(scope.crate),
        scope.path,
        this.expansionKey(expansion),
        this.origin(position),
        bound,
        detail,
      ].join(),
    );
  }

  /** Where a call of the name fails in that module of the crate with that index, so that an import of it may too. */
  whereCallsFail(index: number, module: string, { code }: Ident): Condition {
    const { analysis, references } = this.snapshot;
    const calls = references.filter(
      ({ crate, ident, site }) =>
        ident.code === code && crate === analysis.crates[index] && site.context.scope.module.path === module,
    );
    return whereUnresolved(analysis, calls);
  }

  hasExpansion(other: View, expansion: Expansion | undefined): boolean {
    const key = other.expansionKey(expansion);
    return key === 0 || this.expansions.has(key);
  }

  meaningsOf(references: readonly Reference[]): Map<string, Condition> {
    const meanings = new Map<string, Condition>();
    for (const { bindings, crate } of references) {
      for (const { entity, condition } of bindings) {
        const key = this.targetKey(entity);
        meanings.set(key, crate.bdd.or(meanings.get(key) ?? NEVER, condition));
      }
    }
    return meanings;
  }

  private referenceKey({ site, evidence, ident, kind }: Reference): number {
    if (evidence === 'seen') return this.keyOf(site);
    // The links of an included file all have the position of its attribute.
    if (site.type === 'doc-link') return this.keyOf(site, site.file ? 'link' : `link ${site.link.start}`);
    return this.keyOf(site, evidence === 'presumed' ? `at ${this.origin(ident.position)}` : `${kind} ${ident.code}`);
  }

  private targetKey(entity: Entity): string {
    if (entity.type !== 'macro') return entity.type === 'builtin' ? `${entity.kind} ${entity.name}` : entity.type;
    const { crate, node, context, ident } = entity;
    // One `macro_rules!` in a transcriber makes a definition for each expansion.
    const expansion = crate.isLinted && context.expansion ? this.expansionKey(context.expansion) : 0;
    return `${this.origin(ident.position)} ${this.origin(node.tokens.position(node.end - 1))} ${expansion}`;
  }

  /** The first token that a transcriber contributed tells which rule it belongs to. */
  private expansionKey(expansion: Expansion | undefined): number {
    if (!expansion) return 0;
    const { call, definition, output, mark, parent } = expansion;
    if (!call) return this.expansionKey(parent);
    let key = this.expansionKeys.get(expansion);
    if (key !== undefined) return key;
    let index = 0;
    while (output && index < output.length && output.mark(index) !== mark) index++;
    const rule = output && (index < output.length ? this.origin(output.position(index)) : 0);
    key = this.numberOf([this.keyOf(call), definition && this.origin(definition.ident.position), rule].join('/'));
    this.expansionKeys.set(expansion, key);
    return key;
  }

  private numberOf(text: string): number {
    const number = this.numbers.get(text) ?? this.numbers.size + 1;
    this.numbers.set(text, number);
    return number;
  }
}

function* faultsIn(view: View): Generator<Complaint> {
  const { analysis } = view.snapshot;
  for (const [key, references] of view.references) {
    for (const { site, crate, ident, path, bindings, evidence } of references) {
      if (evidence !== 'seen' || site.type === 'doc-link') continue;
      const fault =
        site.type === 'call' ? analysis.verdictOf(site).fault : analysis.verdictsOf(crate).imports.get(site);
      // A call that resolves only under some `cfg`s had that gap before; a wider gap is reported as a lost meaning.
      const isOld = fault && 'gap' in fault && site.type === 'call' && bindings.length > 0;
      if (fault && !isOld) yield { key: `fault ${key}`, site, ident, condition: fault.failing };
      if (!isBare(path)) continue;
      // Verdicts pass over what a procedural macro might rewrite, and over rare platforms.
      const query =
        site.type === 'call'
          ? crate.lookup.callQuery(site, site.context.condition)
          : importQuery(site, Namespace.Macro);
      for (const { condition } of clashesOf(crate, query, bindings))
        yield { key: `fault ${key}`, site, ident, condition };
    }
  }
  for (const site of view.snapshot.docLinks)
    yield { key: `link ${view.keyOf(site)}`, site, ident: lastIdent(site.path), condition: site.ambiguous };
  for (const [index, crate] of analysis.crates.entries()) {
    for (const { later, scope } of duplicatesIn(crate)) {
      const ident = declaredIdent(later);
      yield {
        key: `twice ${index} ${scope.path} ${ident.code}`,
        site: later,
        ident,
        condition: later.context.condition,
      };
    }
    for (const site of crate.imports) {
      const ident = site.leaf.binding;
      if (ident && site.context.scope.declared(nameOf(ident.code)).length > 1 && view.snapshot.editAt(ident.position))
        yield {
          key: `clash ${view.keyOf(site)}`,
          site,
          ident,
          condition: clashOutsideMacros(site, nameOf(ident.code)),
        };
    }
  }
}

/** A `use` of a macro also takes the type or the value of that name, which its scope may have already. */
function clashOutsideMacros(item: Import, name: Name): Condition {
  const { scope } = item.context;
  const { bdd, lookup } = scope.crate;
  const whereIn = (namespace: Namespace, declarations: readonly Declaration[]): Condition =>
    bdd.any(
      declarations
        .flatMap(declaration => lookup.members.declaredBy(declaration, namespace))
        .map(({ entity, condition }) => (entity.type === 'external' ? NEVER : condition)),
    );
  const others = scope.declared(name).filter(other => other !== item);
  return bdd.any(TYPE_OR_VALUE.map(namespace => bdd.and(whereIn(namespace, [item]), whereIn(namespace, others))));
}

function editsIn({ node }: Call, snapshot: Snapshot): Edit[] {
  const edits = new Set<Edit>();
  for (let index = node.type === 'call' ? node.group : node.end; index < node.end; index++) {
    const edit = snapshot.editAt(node.tokens.position(index));
    if (edit) edits.add(edit);
  }
  return [...edits];
}
