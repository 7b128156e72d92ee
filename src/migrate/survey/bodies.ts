/** The calls that are written in transcribers, whether or not anything expands them. */
import { NEVER } from '../../cfg/bdd.js';
import { STD_PRELUDE } from '../../resolve/externs/std.js';
import { rulesOf } from '../../resolve/macro-rules.js';
import type { PackageAnalysis } from '../../resolve/package-analysis.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { isPathSegment, T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { identAt, type Path } from '../../syntax/paths.js';
import { builtinInput } from '../../syntax/std/builtin-macros.js';
import { codeOf, Kind, type Position, type TokenRange, type Tokens } from '../../syntax/tokens.js';

export interface BodyCall {
  /** Its words have no marks. */
  readonly path: Path;
  /** It lies in the input of a macro that is not the standard library's, and that may take it apart. */
  readonly isArgument: boolean;
  /** It lies in a `macro_rules!` that the transcriber defines. */
  readonly isNested: boolean;
}

/** The definitions that are written in a package's files. */
export class Bodies {
  private readonly outermost: MacroDefinition[] = [];
  /** Some matcher has `$name:ident ! (..)`, which `kib!(4)` matches and `$crate::kib!(4)` does not. */
  readonly takesCallsApart: boolean;

  constructor({ crates }: PackageAnalysis) {
    const written = crates
      .flatMap(crate => crate.definitions)
      .filter(({ form, node }) => form === 'rules' && node.tokens.mark(node.shape.body) === 0)
      .sort((first, second) => startOf(first) - startOf(second) || Number(isPublic(second)) - Number(isPublic(first)));
    for (const definition of written) {
      const last = this.outermost.at(-1);
      if (!last || startOf(definition) > endOf(last)) this.outermost.push(definition);
    }
    const expanded = crates.flatMap(crate => crate.expansions.flatMap(expansion => expansion?.definition ?? []));
    this.takesCallsApart = [...new Set([...written, ...expanded])].some(definition =>
      rulesOf(definition).rules.some(rule => matchesCall(rule.matcher)),
    );
  }

  around(position: Position): MacroDefinition | undefined {
    let low = 0;
    for (let high = this.outermost.length; low < high;) {
      const middle = (low + high) >> 1;
      if (startOf(this.outermost[middle]) <= position) low = middle + 1;
      else high = middle;
    }
    return low > 0 && position <= endOf(this.outermost[low - 1]) ? this.outermost[low - 1] : undefined;
  }

  /** Whether a path can stand for the call's name whatever the macro is given. */
  acceptsPath(call: BodyCall): boolean {
    return !call.isArgument || !this.takesCallsApart;
  }
}

/** Whether other crates may expand it. */
export function isPublic({ exported, crate }: MacroDefinition): boolean {
  return exported !== NEVER && crate.canBeDependedOn;
}

const knownCalls = new WeakMap<MacroDefinition, BodyCall[]>();

/** Not those through a metavariable, nor what `stringify!` turns into text. */
export function callsIn(definition: MacroDefinition): readonly BodyCall[] {
  const known = knownCalls.get(definition);
  if (known) return known;
  const calls: BodyCall[] = [];
  knownCalls.set(definition, calls);
  const visit = ({ tokens, start, end }: TokenRange, isArgument: boolean, isNested: boolean): void => {
    for (let index = start; index < end; index = tokens.next(index)) {
      if (tokens.next(index) === index + 1) continue;
      const isInput = tokens.code(index - 1) === T.bang && isPathSegment(tokens.code(index - 2));
      const path = isInput ? pathEndingAt(tokens, index - 2, definition) : undefined;
      if (path) calls.push({ path, isArgument, isNested });
      const isStandard = path !== undefined && isStandardMacro(tokens.name(index - 2), definition);
      if (isStandard && builtinInput(tokens.text(index - 2)) === 'text') continue;
      const defines = [3, 4].some(back => tokens.code(index - back) === T.macro_rules);
      visit(tokens.inside(index), isArgument || (isInput && !isStandard), isNested || defines);
    }
  };
  for (const { transcriber } of rulesOf(definition).rules) visit(transcriber, false, false);
  return calls;
}

function isStandardMacro(name: Name, { crate }: MacroDefinition): boolean {
  return STD_PRELUDE.has(name) && !crate.definitionsByName.has(name);
}

function pathEndingAt(tokens: Tokens, last: number, { crate }: MacroDefinition): Path | undefined {
  let first = last;
  while (tokens.code(first - 1) === T.pathSeparator && isPathSegment(tokens.code(first - 2))) first -= 2;
  const segments = [];
  for (let index = first; index <= last; index += 2) segments.push({ ...identAt(tokens, index), mark: 0 });
  if (tokens.code(first - 1) === T.dollar) {
    if (tokens.code(first) !== T.crate) return undefined;
    segments[0].code = codeOf(Kind.DollarCrate, crate.number);
  }
  const root = tokens.code(first - 1) === T.pathSeparator ? { ...identAt(tokens, first - 1), mark: 0 } : undefined;
  return { root, segments };
}

function matchesCall({ tokens, start, end }: TokenRange): boolean {
  for (let index = start + 1; index < end; index++) {
    if (tokens.code(index) !== T.bang || !tokens.isIdentifier(index - 1)) continue;
    const isFragment = tokens.code(index - 2) === T.colon && tokens.code(index - 4) === T.dollar;
    const isFollowed = tokens.kind(index + 1) === Kind.Open || tokens.code(index + 1) === T.dollar;
    if (isFollowed && !(isFragment && tokens.text(index - 1) === 'path')) return true;
  }
  return false;
}

function startOf({ node }: MacroDefinition): Position {
  return node.tokens.position(node.shape.body);
}

function endOf({ node }: MacroDefinition): Position {
  return node.tokens.position(node.tokens.next(node.shape.body) - 1);
}
