/** Guesses at what a path that names nothing was meant to be. */
import type { Fix } from '../../base/edit.js';
import { NEVER } from '../../cfg/bdd.js';
import { failureOf } from '../../names/index.js';
import type { NameFaultOf, NameUse } from '../../names/types.js';
import type { Scope } from '../../resolve/scope.js';
import { writtenToken } from '../../resolve/written.js';
import { spellName, T } from '../../syntax/codes.js';
import { intern, type Name } from '../../syntax/names.js';
import { Namespace } from '../../syntax/namespaces.js';
import { identText, type Ident, type Path } from '../../syntax/paths.js';
import { codeOf, Kind, nameOf } from '../../syntax/tokens.js';
import { byLikeness } from '../../wording/nearest-name.js';
import { changeImport } from '../edits/import-leaves.js';
import { fixOf, type Edits } from '../kit/edits.js';

export interface Guess {
  /** A segment, or a whole path. */
  readonly text: string;
  readonly fixes: () => Fix[];
}

/** The same name in another module, or else the nearest name in this one. Either must make the whole path resolve. */
export function guessName(fault: NameFaultOf<'unresolved'>): Guess | undefined {
  return fault.gap && (elsewhere(fault) ?? nearest(fault));
}

function elsewhere({ use, ident, gap }: NameFaultOf<'unresolved'>): Guess | undefined {
  const { context, item, path } = use;
  const { crate } = context.scope;
  if (gap?.container?.type === 'scope' && gap.container.crate !== crate) return undefined;
  const rest = path.segments.slice(path.segments.indexOf(ident));
  const [home, ...others] = crate.modules.filter(
    module =>
      module.declared(nameOf(ident.code)).some(({ type }) => type === 'item') &&
      module.hasPath &&
      resolves(use, { root: undefined, segments: [...segmentsTo(module, ident), ...rest] }),
  );
  if (!home || others.length > 0) return undefined;
  const text = [home.path, ...rest.map(each => spellName(nameOf(each.code)))].join('::');
  const first = path.root ?? path.segments[0];
  const isWritten = [first, ident].every(each => writtenToken(each, context));
  const span = { ...crate.spanOf(first), end: crate.spanOf(ident).start };
  const edits = (): Edits =>
    item?.type === 'import'
      ? changeImport(item, { path: item.leaf.binding ? text : `${text}::*` })
      : { span, text: `${home.path}::` };
  return { text, fixes: () => (isWritten ? fixOf(`Write \`${text}\``, 'unsafe', edits()) : []) };
}

function nearest({ use, ident, gap }: NameFaultOf<'unresolved'>): Guess | undefined {
  const { context, path } = use;
  const { crate } = context.scope;
  const container = gap?.container;
  const scopes = container ? (container.type === 'scope' ? [container] : []) : context.scope.upToModule();
  const crates = container ? [] : crate.externs.dependencies.map(entry => intern(crate.externs.nameOf(entry)));
  const respelled = (name: Name): Path => ({
    root: path.root,
    segments: path.segments.map(each => (each === ident ? { ...ident, code: codeOf(Kind.Identifier, name) } : each)),
  });
  const name = byLikeness(identText(ident), [...namesIn(scopes), ...crates]).find(each =>
    resolves(use, respelled(each)),
  );
  if (name === undefined) return undefined;
  const text = spellName(name);
  const edit = writtenToken(ident, context) && { span: crate.spanOf(ident), text };
  // The code that uses an import may spell its name either way.
  const isBinding = use.item?.type === 'import' && use.item.leaf.binding === ident;
  return { text, fixes: () => fixOf(`Write \`${text}\``, 'unsafe', edit, isBinding ? usesOf(use, ident, text) : []) };
}

/** Of a misspelt import's name, in its file. */
function usesOf({ context }: NameUse, { code, position }: Ident, text: string): Edits {
  const { tokens } = context.source.file;
  const { sources } = context.scope.crate.session;
  const isUse = (at: number): boolean =>
    tokens.position(at) !== position && tokens.code(at - 1) !== T.dot && tokens.code(at - 1) !== T.pathSeparator;
  return tokens
    .indicesOf(code)
    .filter(isUse)
    .map(at => ({ span: sources.tokenSpan(tokens, at), text }));
}

/** With those that globs bring. */
function namesIn(start: readonly Scope[]): Set<Name> {
  const scopes = new Set(start);
  for (const { globs, crate } of scopes)
    for (const { entity } of globs.flatMap(glob => crate.lookup.members.imported(glob, Namespace.Type)))
      if (entity.type === 'scope') scopes.add(entity);
  return new Set([...scopes].flatMap(scope => [...(scope.declarations?.keys() ?? [])]));
}

function segmentsTo(module: Scope, like: Ident): Ident[] {
  return module
    .upToRoot()
    .reverse()
    .map(({ name, parent }) => ({ ...like, code: parent ? codeOf(Kind.Identifier, name) : T.crate }));
}

function resolves(use: NameUse, path: Path): boolean {
  return failureOf({ ...use, path }, use.context.condition).failing === NEVER;
}
