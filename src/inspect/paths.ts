/** What `explain` says of a path that names no macro: where its line is compiled, and where the name exists. */
import { distinct, groupBy } from '../base/groups.js';
import { lineOf, type Span } from '../base/source-file.js';
import { ALWAYS, NEVER, type Condition } from '../cfg/bdd.js';
import { failureOf, judgePath, kindOfImported, namesOf, queryOf, useOfImport } from '../names/index.js';
import type { NameUse } from '../names/types.js';
import { routeOf } from '../resolve/bindings.js';
import { declaredIdent } from '../resolve/faults/duplicates.js';
import { gatesOn } from '../resolve/faults/gates.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import type { Binding } from '../resolve/types.js';
import { isPathKeyword } from '../syntax/codes.js';
import { Namespace } from '../syntax/namespaces.js';
import { lastIdent, pathText, type Ident } from '../syntax/paths.js';
import type { TokenRange } from '../syntax/tokens.js';
import { describeCondition } from './conditions.js';
import type { SourcePosition } from './place.js';

export interface PathExplanation {
  readonly text: string;
  readonly span: Span;
  /** One for each way in which targets and expansions read it. */
  readonly readings: readonly PathReading[];
}

export interface PathReading {
  /** As in `lib demo`. */
  readonly target: string;
  readonly scope: string;
  /** Each `cfg` is `undefined` when it holds in every configuration. */
  readonly compiled: string | undefined;
  readonly exists: { readonly cfg: string | undefined } | undefined;
  readonly meanings: readonly PathMeaning[];
  /** Where the line is compiled without the name. With no command, no build is known to fail there. */
  readonly missing: { readonly cfg: string | undefined; readonly command: string | undefined } | undefined;
}

export interface PathMeaning {
  /** As much of the path as can be followed without types. */
  readonly text: string;
  readonly kind: string;
  /** `undefined` for the standard library, and for a crate. */
  readonly span: Span | undefined;
  readonly gates: readonly { readonly text: string; readonly span: Span | undefined }[];
}

/** Without a column, all on the line. A variable that is there wherever it is used is left out. */
export function explainPaths(analysis: PackageAnalysis, { path, line, column }: SourcePosition): PathExplanation[] {
  const { base, file } = analysis.session.sources.load(path);
  const first = base + (file.lineStarts[line - 1] ?? Infinity);
  const last = base + (file.lineStarts[line] ?? file.text.length + 1);
  const isHere = ({ position }: Ident): boolean => first <= position && position < last;
  const uses = analysis.crates.flatMap(crate => {
    const imports = crate.imports.filter(item => item.leaf.path.segments.some(isHere)).map(useOfImport);
    // The body of a macro is read where it is called, which may be anywhere.
    const isInMacro = crate.definitions.some(({ node }) => spans(node, first, last));
    const inCode = namesOf(analysis, crate).usesIn(item => isInMacro || spans(item, first, last));
    return [...imports, ...inCode].filter(use => use.path.segments.some(isHere) && !isPlainLocal(use));
  });
  const explained = [...groupBy(uses, use => lastIdent(use.path).position).values()].map(instances => {
    const [{ context, path: written }] = instances;
    const here = written.segments.filter(isHere).map(ident => context.scope.crate.spanOf(ident));
    const readings = distinct(instances.map(readingOf), each => JSON.stringify(each, withoutText));
    return { text: pathText(written), span: here[here.length - 1], readings, here };
  });
  const offset = file.lineStarts[line - 1] + (column ?? 0) - 1;
  return explained
    .filter(({ here }) => column === undefined || here.some(({ start, end }) => start <= offset && offset < end))
    .filter(({ span, readings }) => lineOf(span) === line && readings.some(isOfAName))
    .sort((a, b) => a.span.start - b.span.start)
    .map(({ text, span, readings }) => ({ text, span, readings }));
}

function readingOf(use: NameUse): PathReading {
  const { context, locals } = use;
  const { crate, module } = context.scope;
  const { bdd } = crate;
  const absent = bdd.without(failureOf(use, ALWAYS).failing, bdd.any(locals.map(({ condition }) => condition)));
  const missing = bdd.without(bdd.and(absent, context.condition), crate.compileErrorCondition);
  const { text, bindings } = longestPrefix(use);
  const near = [context, ...bindings.flatMap(routeOf).flatMap(step => ('context' in step ? step.context : []))];
  const describe = (condition: Condition, given = ALWAYS): string | undefined =>
    describeCondition(crate, condition, given, near);
  return {
    target: `${crate.target.kind} ${crate.target.crateName}`,
    scope: module.path,
    compiled: describe(context.condition),
    exists: absent === ALWAYS ? undefined : { cfg: describe(bdd.not(absent)) },
    meanings: bindings.map(binding => meaningOf(use, text, binding)),
    missing:
      missing === NEVER
        ? undefined
        : { cfg: describe(missing, context.condition), command: judgePath(use, ALWAYS)?.occurrence.command },
  };
}

/** `Config::new` is followed as far as `Config`. */
function longestPrefix(use: NameUse): { text: string; bindings: readonly Binding[] } {
  const { root, segments } = use.path;
  const { lookup } = use.context.scope.crate;
  for (let length = segments.length; length > 0; length--) {
    const path = { root, segments: segments.slice(0, length) };
    const namespaces = length === segments.length ? use.namespaces : [Namespace.Type];
    const found = namespaces.flatMap(
      namespace => lookup.resolve(queryOf({ ...use, path }, namespace, ALWAYS)).bindings,
    );
    // Any name is guessed to be in the standard library, beside what is known to be.
    const known = found.filter(({ entity }) => entity.type !== 'external');
    if (found.length > 0)
      return { text: pathText(path), bindings: distinct(known.length > 0 ? known : found, each => each.entity) };
  }
  return { text: '', bindings: [] };
}

function meaningOf({ context }: NameUse, text: string, binding: Binding): PathMeaning {
  const { crate } = context.scope;
  const { entity } = binding;
  const declaration = routeOf(binding).findLast(step => step.type === 'item');
  const isStandard = entity.type === 'external' || entity.type === 'std-module';
  const isCrate = entity.type === 'missing-crate' || (entity.type === 'scope' && !entity.parent);
  const gates = gatesOn(crate, binding).flatMap(({ written, predicate, dependency, holds }) => {
    const gate = predicate === undefined ? dependency && `the dependency \`${dependency.key}\`` : `cfg(${predicate})`;
    return gate && holds !== ALWAYS ? { text: gate, span: written && crate.session.sources.rangeSpan(written) } : [];
  });
  return {
    text,
    kind: isStandard ? 'standard' : isCrate ? 'crate' : (kindOfImported(binding) ?? 'item'),
    span: declaration?.type === 'item' && !isStandard ? crate.spanOf(declaredIdent(declaration)) : undefined,
    gates: distinct(gates, gate => gate.text),
  };
}

/** The import of a macro has an explanation of its own. */
function isOfAName({ meanings }: PathReading): boolean {
  return meanings.length === 0 || meanings.some(({ kind }) => kind !== 'macro');
}

function isPlainLocal({ context, locals, path }: NameUse): boolean {
  const { bdd } = context.scope.crate;
  const isSelf = path.segments.length === 1 && isPathKeyword(path.segments[0].code);
  return isSelf || bdd.implies(context.condition, bdd.any(locals.map(({ condition }) => condition)));
}

/** An expansion may take its tokens from anywhere, so each is tried. */
function spans({ tokens, start, end }: TokenRange, first: number, last: number): boolean {
  for (let index = start; index < end; index++)
    if (first <= tokens.position(index) && tokens.position(index) < last) return true;
  return false;
}

function withoutText(key: string, value: unknown): unknown {
  return key === 'file' ? (value as Span['file']).path : value;
}
