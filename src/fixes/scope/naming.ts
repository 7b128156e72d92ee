/**
 * Makes a call or an import name a macro by a given path.
 *
 * Invariant: all calls of one name in one module get the same import, under the `cfg` that covers just those calls. So
 * it is added once, and no configuration warns that it is unused.
 */
import type { Edit, Fix } from '../../base/edit.js';
import { ALWAYS, NEVER, type Condition } from '../../cfg/bdd.js';
import { shortestPath } from '../../resolve/find-path/from-site.js';
import { isSameMacro, routesTo, wantedMacro } from '../../resolve/find-path/routes.js';
import type { Scope } from '../../resolve/scope.js';
import type { Call, Import, Macro } from '../../resolve/types.js';
import { bodyOf } from '../../resolve/written.js';
import { spellName } from '../../syntax/codes.js';
import { lex } from '../../syntax/lex/lexer.js';
import { Namespace } from '../../syntax/namespaces.js';
import { isBare, lastIdent, readPath } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { spelledAs } from '../../wording/phrases.js';
import type { FaultyReference } from '../../wording/reference.js';
import { cfgAttributes } from '../edits/conditions.js';
import { changeImport } from '../edits/import-leaves.js';
import { addImports } from '../edits/imports.js';
import { asGuesses, fixOf } from './fixes.js';

/** For a macro that has a path already: an import where the name is bare, and the path itself. */
export function nameByPath(reference: FaultyReference, macros: readonly Macro[], needed?: Condition): Fix[] {
  const { crate, site, path } = reference;
  if (!crate.model.hasPathScope) return [];
  const isBareCall = site.type === 'call' && isBare(path);
  const imported = isBareCall ? shortestPath(site, macros, 'import', needed) : undefined;
  const imports = imported ? importFix(reference, imported.text) : [];
  const paths = respellFix(reference, pathAt(reference, macros, needed));
  if (lastIdent(path).mark === 0) return [...imports, ...paths];
  // A path in a macro's body mends all its callers at once, and takes the name from those that supply their own.
  return meansOtherElsewhere(reference, macros) ? [...imports, ...asGuesses(paths)] : [...paths, ...imports];
}

/** Whether the same written name, in another expansion, means another macro. */
function meansOtherElsewhere({ crate, path }: FaultyReference, macros: readonly Macro[]): boolean {
  const { position } = lastIdent(path);
  return crate.calls.some(
    call =>
      lastIdent(call.path).position === position &&
      call.bindings.some(({ entity }) => !macros.some(macro => isSameMacro(macro, entity))),
  );
}

function importFix(reference: FaultyReference, path: string): Fix[] {
  return fixOf(`Import \`${path}\``, 'safe', importEdits(reference, path));
}

export function respellFix(reference: FaultyReference, path: string | undefined): Fix[] {
  if (path === undefined) return [];
  const { site } = reference;
  return fixOf(`Write \`${site.type === 'call' ? spelledAs(site.kind, path) : path}\``, 'safe', respell(site, path));
}

/** Imports `path` into the call's module, under the name that the call uses. */
export function importEdits({ crate, site, path: written }: FaultyReference, path: string): Edit[] | undefined {
  const { module } = site.context.scope;
  const name = spellName(nameOf(lastIdent(written).code));
  const calls = failingCalls(site).filter(call => call.context.scope.module === module);
  const needed = crate.bdd.any(calls.map(call => call.remaining));
  const given = module.start?.context.condition ?? ALWAYS;
  const attributes = cfgAttributes(crate, needed, given, [calls[0]?.context ?? site.context]);
  const body = bodyOf(module);
  if (!body || !attributes || needed === NEVER || isTaken(site, module, path, needed)) return undefined;
  const tree = path.endsWith(`::${name}`) ? path : `${path} as ${name}`;
  return addImports(body, [{ path: tree, attributes }], crate.target.edition);
}

/** The crate's calls that end in the site's name and mean nothing somewhere. */
export function failingCalls(site: Call | Import): Call[] {
  const { code } = lastIdent(site.type === 'call' ? site.path : site.leaf.path);
  return site.context.scope.crate.calls.filter(call => call.remaining !== NEVER && lastIdent(call.path).code === code);
}

/** Replaces the path where it is written, be that in a macro's body. An import goes on binding the same name. */
export function respell(site: Call | Import, text: string): Edit[] | undefined {
  const { crate } = site.context.scope;
  if (site.type === 'import') {
    const { binding, path } = site.leaf;
    const name = spellName(nameOf(lastIdent(path).code));
    const keepsName = binding?.position !== lastIdent(path).position || text.split('::').at(-1) === name;
    return changeImport(site, { path: keepsName ? text : `${text} as ${name}` });
  }
  const [first, last] = [site.path.root ?? site.path.segments[0], lastIdent(site.path)];
  const [from, to] = [crate.spanOf(first), crate.spanOf(last)];
  const isOnePiece = first.mark === last.mark && from.file === to.file && from.start <= to.start;
  const isOwn = (crate.transcriberOf(last)?.crate ?? crate).owner === crate.owner;
  // A name that a wrapper was given may have been matched as an identifier, which a path is not.
  const isCallback = site.node.type === 'call' && site.node.tokens.mark(site.node.group - 1) !== last.mark;
  return isOnePiece && isOwn && !isCallback ? [{ span: { ...from, end: to.end }, text }] : undefined;
}

/** Whether the bare name means one of the macros wherever the site is compiled. */
export function isReachedBare({ crate, site, path }: FaultyReference, macros: readonly Macro[]): boolean {
  const { condition } = site.context;
  const query = { site, path: { root: undefined, segments: [lastIdent(path)] }, namespace: Namespace.Macro, condition };
  const { bindings, gaps } = crate.lookup.resolve(
    site.type === 'call' ? { ...query, kind: site.kind } : { ...query, import: site },
  );
  return gaps.length === 0 && bindings.every(({ entity }) => macros.some(macro => isSameMacro(macro, entity)));
}

/** In a macro's body a path must work for every caller, so it starts at `$crate`. */
export function pathAt(
  { crate, site, path }: FaultyReference,
  macros: readonly Macro[],
  needed?: Condition,
): string | undefined {
  const transcriber = crate.transcriberOf(lastIdent(path));
  const text = shortestPath(site, macros, site.type, needed)?.text;
  if (!transcriber || text === undefined) return text;
  if (macros[0].type === 'builtin') return crate.target.edition === 2015 ? text : `::${text.replace(/^::/, '')}`;
  if (transcriber.exported === NEVER && transcriber.crate === crate) return text.replace(/^crate::/, '$crate::');
  const route = routesTo(crate, transcriber.crate.root, wantedMacro(macros)).find(
    ({ visibility }) => visibility === undefined,
  );
  return route && ['$crate', ...route.segments].join('::');
}

/** An import takes its name in every namespace that the path has, where it may hide or clash with something else. */
function isTaken(site: Call | Import, module: Scope, text: string, needed: Condition): boolean {
  const { bdd, lookup } = module.crate;
  const name = nameOf(lastIdent(site.type === 'call' ? site.path : site.leaf.path).code);
  const { tokens } = lex(text);
  const path = readPath(tokens, 0, tokens.length);
  const has = (namespace: Namespace): boolean =>
    lookup.members.lookup(module, name, namespace).some(({ condition }) => bdd.and(condition, needed) !== NEVER);
  const brings = (namespace: Namespace): boolean =>
    lookup.resolve({ site, path, namespace, condition: needed }).bindings.length > 0;
  return has(Namespace.Macro) || [Namespace.Type, Namespace.Value].some(each => has(each) && brings(each));
}
