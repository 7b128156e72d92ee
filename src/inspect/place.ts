/**
 * What stands at a place in a file: macro calls, imports and definitions.
 *
 * Invariant: a subject is one piece of text. Several targets, or several expansions, may each compile an instance of it.
 */
import { memoize } from '../base/memoize.js';
import { lineOf, type Span } from '../base/source-file.js';
import type { Package, Target } from '../cargo/types.js';
import type { Member, Project } from '../engine/project.js';
import type { Crate } from '../resolve/crate.js';
import { rulesOf } from '../resolve/macro-rules.js';
import type { PackageAnalysis } from '../resolve/package-analysis.js';
import { Session } from '../resolve/index.js';
import type { Call, Import, MacroDefinition } from '../resolve/types.js';
import type { ModelName } from '../resolve/visibility-models.js';
import { T } from '../syntax/codes.js';
import { Namespace } from '../syntax/namespaces.js';
import {
  isBare,
  lastIdent,
  pathText,
  readPath,
  simplePathEnd,
  identText,
  type Path,
  type Ident,
} from '../syntax/paths.js';
import { Kind, type Position } from '../syntax/tokens.js';
import { spelledAs } from '../wording/phrases.js';

export interface SourcePosition {
  readonly path: string;
  readonly line: number;
  readonly column: number | undefined;
}

/** A call in a transcriber that no expansion in the package writes out. `path` may start with `crate`, for `$crate`. */
export interface DormantCall {
  readonly definition: MacroDefinition;
  readonly path: Path;
  readonly startsWithDollar: boolean;
}

export type Subject = {
  /** As a message names it: `square!`, `use tools::square`. */
  readonly text: string;
  /** Its name. */
  readonly span: Span;
  /** The offsets between which a column points at it. */
  readonly extent: readonly [start: number, end: number];
} & (
  | { readonly type: 'call'; readonly instances: readonly Call[] }
  | { readonly type: 'import'; readonly instances: readonly Import[] }
  | { readonly type: 'definition'; readonly instances: readonly MacroDefinition[] }
  | { readonly type: 'dormant-call'; readonly instances: readonly DormantCall[] }
);

/** Analyses the package with nothing in the file left unexpanded. */
export function analyseFile(
  { fileSystem, graph }: Project,
  { package: owner, config }: Member,
  focus: string,
  model: ModelName | undefined = config.model,
  targets: readonly Target[] = targetsFor(owner, focus),
): PackageAnalysis {
  const { platforms, constraintsOf } = config;
  return new Session(fileSystem, graph, { model, platforms, constraintsOf, focus }).analyse(owner, targets);
}

/** No other target can call the macros of a test or a binary, so its root file needs only it and the library. */
function targetsFor({ targets }: Package, path: string): readonly Target[] {
  const isOwnRoot = ({ kind, rootFile }: Target): boolean => kind !== 'lib' && rootFile === path;
  return targets.some(isOwnRoot) ? targets.filter(target => target.kind === 'lib' || isOwnRoot(target)) : targets;
}

/** In the order of the text. */
export function subjectsIn(analysis: PackageAnalysis, path: string): Subject[] {
  const { sources } = analysis.session;
  const { base, file } = sources.load(path);
  const subjects = new Map<string, Subject & { instances: unknown[] }>();
  const limit = base + file.text.length;
  const isHere = ({ position }: Ident): boolean => base <= position && position <= limit;
  const add = <Type extends Subject['type']>(
    type: Type,
    instance: (Subject & { type: Type })['instances'][number],
    ident: Ident,
    text: string,
    [first, last]: readonly Position[],
  ): void => {
    const span = sources.spanAt(ident.position, ident.code);
    // An expansion may have put the name together with tokens from elsewhere.
    const isOnePiece = base <= first && first <= ident.position && ident.position <= last && last <= limit;
    const extent = isOnePiece ? [first - base, Math.max(last - base + 1, span.end)] : [span.start, span.end];
    const create = (): never => ({ type, text, span, extent, instances: [] }) as never;
    memoize(subjects, `${type} ${ident.position}`, create).instances.push(instance);
  };

  for (const crate of analysis.crates) {
    for (const call of crate.calls) {
      const ident = lastIdent(call.path);
      if (!isHere(ident) || isNoMacro(call)) continue;
      add('call', call, ident, spelledAs(call.kind, pathText(call.path)), boundsOf(call));
    }
    for (const item of crate.imports) {
      const { leaf, node } = item;
      const ident = leaf.path.segments.at(-1);
      if (!ident || !leaf.binding || !isHere(ident) || !importsMacro(analysis, crate, item)) continue;
      const bounds = [
        node.tokens.position(leaf.list === undefined ? node.visibility.start : leaf.start),
        leaf.binding.position + identText(leaf.binding).length,
      ];
      add('import', item, ident, `use ${pathText(leaf.path)}`, bounds);
    }
    for (const definition of crate.definitions) {
      const { ident, node } = definition;
      if (!isHere(ident)) continue;
      const isWritten = node.tokens.mark(node.end - 1) === ident.mark;
      const bounds = isWritten ? [node.tokens.position(node.visibility.end), node.tokens.position(node.end - 1)] : [];
      add('definition', definition, ident, `${identText(ident)}!`, bounds);
    }
  }
  for (const call of analysis.crates.flatMap(crate => crate.definitions).flatMap(callsInBody)) {
    const ident = lastIdent(call.path);
    if (!isHere(ident) || subjects.has(`call ${ident.position}`)) continue;
    const text = `${call.startsWithDollar ? '$' : ''}${pathText(call.path)}!`;
    add('dormant-call', call, ident, text, [
      call.path.segments[0].position - 1,
      ident.position + identText(ident).length,
    ]);
  }
  return [...subjects.values()].sort((first, second) => first.span.start - second.span.start);
}

/** Without a column, all on the line. With one, the innermost of those that it points at. */
export function subjectsAt(subjects: readonly Subject[], { line, column }: SourcePosition): Subject[] {
  const onLine = subjects.filter(({ span }) => lineOf(span) === line);
  if (column === undefined || onLine.length === 0) return onLine;
  const offset = onLine[0].span.file.lineStarts[line - 1] + column - 1;
  const pointedAt = onLine.filter(({ extent: [start, end] }) => start <= offset && offset < end);
  return pointedAt.filter(({ span }) => span.start === pointedAt.at(-1)?.span.start);
}

export function nearestSubject(
  subjects: readonly Subject[],
  { line, column = 1 }: SourcePosition,
): Subject | undefined {
  const distance = ({ span }: Subject): number[] => {
    const place = span.file.locate(span.start);
    return [Math.abs(place.line - line), Math.abs(place.column - column)];
  };
  return subjects
    .map(subject => ({ subject, away: distance(subject) }))
    .sort(({ away: first }, { away: second }) => first[0] - second[0] || first[1] - second[1])
    .at(0)?.subject;
}

/** A bare attribute that resolves to nothing, on a type, is some derive's helper. */
function isNoMacro({ kind, path, bindings, node }: Call): boolean {
  const isDerived = node.attributes.some(attribute => attribute.code === T.derive);
  return kind === 'attribute' && isBare(path) && bindings.length === 0 && isDerived;
}

function importsMacro(analysis: PackageAnalysis, crate: Crate, item: Import): boolean {
  return (
    crate.lookup.members.imported(item, Namespace.Macro).length > 0 || analysis.verdictsOf(crate).imports.has(item)
  );
}

/** The positions of its first and last character; none when its name and its input come from different places. */
function boundsOf({ node, path, attribute, kind }: Call): Position[] {
  const ident = lastIdent(path);
  const first = (path.root ?? path.segments[0]).position;
  if (node.type === 'call') {
    const close = node.tokens.next(node.group) - 1;
    return node.tokens.mark(close) === ident.mark ? [first, node.tokens.position(close)] : [];
  }
  if (kind === 'derive' || !attribute) return [first, ident.position];
  const { tokens, start, end } = attribute.written;
  return [tokens.position(start), tokens.position(end - 1)];
}

function callsInBody(definition: MacroDefinition): DormantCall[] {
  const calls: DormantCall[] = [];
  for (const { tokens, start, end } of rulesOf(definition).rules.map(rule => rule.transcriber)) {
    for (let index = start; index < end; index++) {
      const bang = simplePathEnd(tokens, index);
      if (bang === index) continue;
      const startsWithDollar = tokens.code(index - 1) === T.dollar;
      // What a metavariable names is up to the caller.
      const isFixed = !startsWithDollar || tokens.code(index) === T.crate;
      if (isFixed && tokens.code(bang) === T.bang && tokens.kind(bang + 1) === Kind.Open)
        calls.push({ definition, path: readPath(tokens, index, bang), startsWithDollar });
      index = bang - 1;
    }
  }
  return calls;
}
