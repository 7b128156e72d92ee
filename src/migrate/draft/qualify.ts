/**
 * Writing a path in place of a bare name.
 *
 * Invariant: a name is qualified for all the crates and expansions that use it at once, so they must agree on the path.
 */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import { lineOf, textOf, type Span } from '../../base/source-file.js';
import { styleOf, widthOf } from '../../fixes/format/style.js';
import type { Binding } from '../../resolve/types.js';
import type { Name } from '../../syntax/names.js';
import { TYPE_OR_VALUE } from '../../syntax/namespaces.js';
import { isBare, lastIdent, type Ident } from '../../syntax/paths.js';
import { nameOf, type Position } from '../../syntax/tokens.js';
import type { Snapshot } from '../proof/snapshot.js';
import { callsIn, isPublic } from '../survey/bodies.js';
import { retarget } from '../survey/doc-links.js';
import { isCertain, type Reference } from '../survey/references.js';
import type { Choices } from './choices.js';
import type { Homes, Visit } from './homes.js';
import { commonSpelling, routeTo, spellingsOf, type MacroRoute } from './routes.js';

export class Qualifier {
  readonly edits: Edit[] = [];
  readonly visits: Visit[] = [];
  private readonly byPosition: ReadonlyMap<Position, Reference[]>;
  private readonly paths = new Map<Position, string | undefined>();
  private readonly qualified = new Set<Position>();
  /** What each name has become in the transcribers. */
  private readonly bodyPaths = new Map<Name, Set<string>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly homes: Homes,
    private readonly choices: Choices,
    /** With every reference of the names that may be qualified. */
    references: readonly Reference[],
  ) {
    this.byPosition = groupBy(
      references.filter(({ evidence }) => evidence !== 'emitted'),
      ({ ident }) => ident.position,
    );
  }

  has({ ident }: Reference): boolean {
    return this.qualified.has(ident.position);
  }

  canQualify({ ident, evidence }: Reference): boolean {
    return evidence !== 'emitted' && this.pathAt(ident.position) !== undefined;
  }

  /** Whether its line stays within rustfmt's width with the path in it. */
  fits({ crate, ident }: Reference): boolean {
    const span = crate.spanOf(ident);
    const style = styleOf(this.snapshot.subject.fileSystem, span.file.path, crate.target.edition);
    const line = span.file.lineText(lineOf(span));
    const growth = (this.pathAt(ident.position)?.length ?? Infinity) - textOf(span).length;
    return widthOf(line, style) + growth <= style.maxWidth;
  }

  /** In a transcriber, the other calls of that name follow, even in rules that nothing here selects. */
  qualify(reference: Reference): void {
    const { ident, crate, name } = reference;
    const path = this.pathAt(ident.position);
    if (path === undefined || this.has(reference)) return;
    this.write(ident, crate.spanOf(ident), path);
    const { bodies } = this.snapshot;
    const body = reference.evidence === 'documented' ? undefined : bodies.around(ident.position);
    for (const call of body ? callsIn(body) : []) {
      const other = lastIdent(call.path);
      if (!isBare(call.path) || nameOf(other.code) !== name || this.qualified.has(other.position)) continue;
      const agrees = this.byPosition.has(other.position)
        ? this.pathAt(other.position) === path
        : bodies.acceptsPath(call) && this.choices.allows('qualify', other.position);
      if (agrees) this.write(other, crate.spanOf(other), path);
    }
  }

  /** A `helper!` in a rule that no call selects gets the `$crate::a::helper!` of the other bodies, for when one does. */
  qualifyDormantCalls(): void {
    const { analysis, bodies, subject } = this.snapshot;
    for (const definition of this.snapshot.textualDefinitions) {
      const { crate, ident, node } = definition;
      const isOwnText = node.tokens.mark(node.shape.body) === 0 && subject.mayEdit(crate.spanOf(ident).file.path);
      for (const call of isOwnText && !isPublic(definition) ? callsIn(definition) : []) {
        const other = lastIdent(call.path);
        const [path, ...rivals] = this.bodyPaths.get(nameOf(other.code)) ?? [];
        const namesakes = analysis.crates.flatMap(each => each.definitionsByName.get(nameOf(other.code)) ?? []);
        const isOneMacro = rivals.length === 0 && new Set(namesakes.map(each => each.ident.position)).size === 1;
        const isDormant = !this.byPosition.has(other.position) && !this.qualified.has(other.position);
        const canTakePath = isBare(call.path) && !call.isNested && bodies.acceptsPath(call);
        if (path && isOneMacro && isDormant && canTakePath && this.choices.allows('qualify', other.position))
          this.write(other, crate.spanOf(other), path);
      }
    }
  }

  /** Whether the macro's path names a module, a type or a value too, as `alloc::vec` does. */
  sharesPath(reference: Reference): boolean {
    const { members } = reference.crate.lookup;
    return reference.bindings.some(binding => {
      const route = this.routeFor(reference, binding);
      return (
        route && TYPE_OR_VALUE.some(namespace => members.lookup(route.container, route.name, namespace).length > 0)
      );
    });
  }

  private write(ident: Ident, span: Span, path: string): void {
    if (path.startsWith('$crate::')) memoize(this.bodyPaths, nameOf(ident.code), () => new Set<string>()).add(path);
    const references = this.byPosition.get(ident.position) ?? [];
    const site = references.at(0)?.site;
    const keepsName = site?.type === 'import' && site.leaf.binding === lastIdent(site.leaf.path);
    const alias = keepsName && !path.endsWith(`::${textOf(span)}`) ? ` as ${textOf(span)}` : '';
    const edit = (site?.type === 'doc-link' && retarget(site, path, this.sharesPath(references[0]))) || {
      span,
      text: path + alias,
    };
    const names = [nameOf(ident.code)];
    this.qualified.add(ident.position);
    this.edits.push(edit);
    for (const reference of references) {
      const {
        site: { context },
        evidence,
      } = reference;
      for (const binding of reference.bindings) {
        const route = this.routeFor(reference, binding);
        if (!route?.definition) continue;
        const { definition } = route;
        names.push(route.name);
        this.visits.push({
          definition,
          from: context.scope,
          condition: binding.condition,
          isCertain: isCertain(evidence),
          near: [context],
        });
      }
    }
    this.choices.record({ kind: 'qualify', key: ident.position, names, edits: [edit] });
  }

  private pathAt(position: Position): string | undefined {
    if (!this.paths.has(position)) this.paths.set(position, this.findPath(position));
    return this.paths.get(position);
  }

  private findPath(position: Position): string | undefined {
    const references = this.byPosition.get(position) ?? [];
    const { bodies } = this.snapshot;
    const body = bodies.around(position);
    if (!this.choices.allows('qualify', position) || !references.every(each => isRespellable(this.snapshot, each)))
      return undefined;
    const call =
      body && isPublic(body) ? callsIn(body).find(({ path }) => lastIdent(path).position === position) : undefined;
    // The proof sees this package's calls only, and other crates may select other rules.
    if (call && !bodies.acceptsPath(call)) return undefined;
    return commonSpelling(
      references.flatMap(reference =>
        reference.bindings.map(binding => {
          const route = this.routeFor(reference, binding);
          const { type } = reference.site;
          const setting = type === 'doc-link' ? type : (body ?? type);
          return route ? spellingsOf(route, reference.site, binding.condition, setting) : [];
        }),
      ),
    );
  }

  /** If `info!` comes now through `#[macro_use] extern crate log;` and now through a `use`, `log::info!` serves both. */
  private routeFor(reference: Reference, binding: Binding): MacroRoute | undefined {
    const own = routeTo(reference, binding, this.homes);
    if (own) return own;
    if (binding.step.type !== 'import') return undefined;
    const isSameImport = ({ entity, step }: Binding): boolean => entity === binding.entity && step.type === 'macro-use';
    const sameImport = this.byPosition
      .get(reference.ident.position)
      ?.find(other => other.crate === reference.crate && other.bindings.some(isSameImport))
      ?.bindings.find(isSameImport);
    return sameImport && routeTo(reference, sameImport, this.homes);
  }
}

/** Whether the name stands in this package's text as the whole path of its call or import, and not as an argument. */
export function isRespellable(
  { analysis, bodies, subject }: Snapshot,
  { crate, kind, path, site, ident, evidence }: Reference,
): boolean {
  const file = analysis.session.sources.fileAt(ident.position);
  const isOwn = subject.mayEdit(file.file.path) && analysis.crates.some(({ files }) => files.has(file));
  if (!isOwn || !isBare(path) || evidence === 'emitted') return false;
  if (site.type === 'doc-link') {
    // The docs that an exported macro writes are resolved in its callers.
    const body = bodies.around(ident.position);
    return site.file !== undefined && !(body && isPublic(body));
  }
  if (site.type === 'import') {
    const { members } = crate.lookup;
    const takesMore = TYPE_OR_VALUE.some(namespace => members.imported(site, namespace).length > 0);
    return !takesMore && ident.mark === site.node.tokens.mark(site.node.visibility.end);
  }
  if (kind !== 'bang') return ident.mark === site.attribute?.tokens.mark(site.attribute.written.start);
  return /^\s*!/.test(file.file.text.slice(crate.spanOf(ident).end, crate.spanOf(ident).end + 80));
}
