/**
 * The doc links that name a macro. rustdoc resolves [`kib!`] as rustc would a call in that place, so a link may rely on
 * `#[macro_use]` too.
 */
import { dirname, resolve } from 'node:path';
import type { Edit } from '../../base/edit.js';
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import { NEVER, type Condition } from '../../cfg/bdd.js';
import { isMacro } from '../../resolve/bindings.js';
import { under } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { Binding, Call, MacroKind, Site } from '../../resolve/types.js';
import { T } from '../../syntax/codes.js';
import { intern, type Name } from '../../syntax/names.js';
import { Namespace, TYPE_OR_VALUE } from '../../syntax/namespaces.js';
import type { Path } from '../../syntax/paths.js';
import type { LexedFile } from '../../syntax/sources.js';
import { Kind, spell, type Position } from '../../syntax/tokens.js';
import type { Bodies } from './bodies.js';
import { docBlocksIn, linksIn, type DocBlock, type MarkdownLink } from './markdown.js';
import { sitesAt } from './written-sites.js';

export interface DocLink extends Site {
  readonly type: 'doc-link';
  /** Every word has the position of the link's `[`, which a new target does not move. */
  readonly path: Path;
  readonly kind: MacroKind | undefined;
  readonly link: MarkdownLink;
  /** `undefined` for a link in a file that `include_str!` reads. */
  readonly file: LexedFile | undefined;
  readonly bindings: readonly Binding[];
  /** Where a link such as [`vec`] means another item as well as a macro, which rustdoc warns of. */
  readonly ambiguous: Condition;
}

/** Finds the links of one package, in each of its revisions. */
export class DocLinks {
  private readonly blocks = new Map<string, DocBlock[]>();
  /** The names that a link has had for a macro in any revision. Other links are not worth resolving. */
  private readonly names = new Set<Name>();

  in({ crates }: PackageAnalysis, bodies: Bodies): DocLink[] {
    return crates
      .filter(({ target }) => target.kind === 'lib' || target.kind === 'bin')
      .flatMap(crate => this.inCrate(crate, bodies));
  }

  private inCrate(crate: Crate, bodies: Bodies): DocLink[] {
    const { lexical } = crate.lookup;
    const isMacroName = (name: Name): boolean =>
      this.names.has(name) ||
      crate.definitionsByName.has(name) ||
      lexical.preludeUses.some(use => lexical.importedBy(use, name).length > 0);
    for (const name of crate.withAliases(crate.definitionsByName.keys())) this.names.add(name);
    if (this.names.size === 0 && lexical.preludeUses.length === 0) return [];
    const verdicts = new Map<Name, boolean>();
    const found: DocLink[] = [];
    let calls: Map<Position, Call[]> | undefined;
    for (const file of crate.files.keys()) {
      for (const block of memoize(this.blocks, file.file.text, () => docBlocksIn(file))) {
        const start = file.tokens.position(block.index);
        const body = bodies.around(start);
        for (const link of [...block.links, ...block.includes.flatMap(path => includedLinks(crate, file, path))]) {
          const name = intern(link.segments[link.segments.length - 1].replace(/^r#/, ''));
          if (!memoize(verdicts, name, () => isMacroName(name))) continue;
          this.names.add(name);
          const isWritten = block.links.includes(link);
          const sites = body
            ? ((calls ??= callsByMacro(crate)).get(body.ident.position) ?? [])
            : sitesOf(crate, file, block, name);
          for (const site of sites)
            found.push(
              ...resolved(site, link, isWritten ? file : undefined, isWritten ? file.base + link.start : start),
            );
        }
      }
    }
    return found;
  }
}

/** Leads the link to `path`, and keeps the text that it shows. `isShared`: an item of another kind has that path too. */
export function retarget({ file, link, bindings }: DocLink, path: string, isShared: boolean): Edit | undefined {
  const [{ entity }] = bindings;
  const kind = isMacro(entity) ? entity.kind : 'bang';
  // rustdoc calls a target redundant that ends in the link's own text, as in [`Size`](units::Size).
  const isPlain = !isShared && (link.hasTarget ? link.disambiguator === undefined : link.disambiguator === '!');
  const target = isPlain ? path : kind === 'bang' ? `${path}!` : `${kind === 'derive' ? kind : 'macro'}@${path}`;
  return file && { span: { file: file.file, ...link.target }, text: link.hasTarget ? target : `(${target})` };
}

/** The inner docs of a module that has outer docs too are resolved along with those, outside the module. */
function sitesOf(crate: Crate, file: LexedFile, { index, isInner }: DocBlock, name: Name): Site[] {
  return sitesAt(crate, file, index, name).flatMap(site => {
    const { declaration } = site.context.scope;
    const hasOuterDocs = declaration?.node.tokens.kind(declaration.node.start) === Kind.OuterDoc;
    return isInner && declaration && hasOuterDocs ? [site, declaration] : site;
  });
}

function resolved(at: Site, link: MarkdownLink, file: LexedFile | undefined, position: Position): DocLink[] {
  const { crate } = at.context.scope;
  const { bdd, lookup } = crate;
  const condition = bdd.and(at.context.condition, crate.session.configurations.option(crate.owner, 'doc', undefined));
  if (bdd.without(condition, crate.test) === NEVER) return [];
  const site = { context: under(at.context, condition), sequence: at.sequence };
  const path = {
    root: link.segments[0] === '' ? { code: T.pathSeparator, position, mark: 0 } : undefined,
    segments: link.segments.filter(Boolean).map(text => ({
      code: text.startsWith('r#') ? spell(Kind.RawIdentifier, text.slice(2)) : spell(Kind.Identifier, text),
      position,
      mark: 0,
    })),
  };
  const kind = link.disambiguator === '!' ? 'bang' : link.disambiguator === 'derive' ? 'derive' : undefined;
  const macros = lookup
    .resolve({ site, path, kind, condition, namespace: Namespace.Macro })
    .bindings.filter(({ entity }) => isMacro(entity) && !(entity.type === 'builtin' && entity.isInert));
  if (macros.length === 0) return [];
  const others = (link.disambiguator ? [] : TYPE_OR_VALUE).flatMap(
    namespace => lookup.resolve({ site, path, condition, namespace }).bindings,
  );
  // Any name resolves in the standard library, but `alloc::format` is no function.
  const isStandard = macros.every(({ entity }) => entity.type === 'builtin');
  const taken = bdd.any(
    others.map(other => (isStandard && other.entity.type === 'external' ? NEVER : other.condition)),
  );
  // [`Serialize`] means the trait where there is one, and only else the derive.
  const rivals = macros.filter(({ entity }) => isMacro(entity) && entity.kind !== 'derive');
  const ambiguous = bdd.and(taken, bdd.any(rivals.map(rival => rival.condition)));
  const bindings = macros
    .map(binding => ({ ...binding, condition: bdd.without(binding.condition, taken) }))
    .filter(binding => binding.condition !== NEVER);
  return [{ type: 'doc-link', ...site, path, kind, link, file, bindings, ambiguous }];
}

function includedLinks({ session }: Crate, { file }: LexedFile, path: string): MarkdownLink[] {
  const { fileSystem } = session.sources;
  const included = resolve(dirname(file.path), path);
  return fileSystem.kind(included) === 'file' ? linksIn(fileSystem.read(included).toString()) : [];
}

function callsByMacro({ calls }: Crate): Map<Position, Call[]> {
  const index = new Map<Position, Call[]>();
  for (const call of calls)
    for (const { entity } of call.bindings) if (entity.type === 'macro') addToGroup(index, entity.ident.position, call);
  return index;
}
