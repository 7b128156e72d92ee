/**
 * The functions of a `proc-macro` crate, and which of its macros may run each.
 *
 * There are no types here, so a function is taken to call every function whose name it spells. In doubt, all macros run it.
 */
import { parse } from 'node:path';
import { addToGroup, groupBy } from '../../base/groups.js';
import type { Span } from '../../base/source-file.js';
import type { Crate } from '../../resolve/crate.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { T } from '../../syntax/codes.js';
import { intern, type Name } from '../../syntax/names.js';
import { identAt, type Ident } from '../../syntax/paths.js';
import type { LexedFile } from '../../syntax/sources.js';
import { nameOf, type Position, type TokenRange } from '../../syntax/tokens.js';

/** A function, a method or a `macro_rules!` that lies inside no other. */
export interface WrittenFunction {
  readonly ident: Ident;
  /** Of its name. */
  readonly span: Span;
  readonly isMacro: boolean;
  readonly takesSelf: boolean;
  readonly file: LexedFile;
  readonly body: TokenRange;
}

/** `#name` calls it without naming it. */
const TO_TOKENS = intern('to_tokens');

export class Functions {
  readonly macros: readonly MacroDefinition[];
  private readonly byFile: ReadonlyMap<LexedFile, readonly WrittenFunction[]>;
  private readonly byName: ReadonlyMap<Name, readonly WrittenFunction[]>;
  private readonly runners = new Map<WrittenFunction, MacroDefinition[]>();

  constructor(private readonly crate: Crate) {
    const all = [...crate.files.keys()].flatMap(file => functionsIn(crate, file));
    this.byFile = groupBy(all, ({ file }) => file);
    this.macros = proceduralMacrosOf(crate);
    const entries = new Map(
      this.macros.map(macro => [macro, this.around(macro.node.tokens.position(macro.node.shape.head))]),
    );
    const isEntry = new Set([...entries.values()].filter(entry => !entry?.isMacro));
    // The function behind `#[derive(ToString)]` is no callee of every `.to_string()`.
    this.byName = groupBy(
      all.filter(each => !isEntry.has(each)),
      ({ ident }) => nameOf(ident.code),
    );
    const callees = new Map(all.map(each => [each, this.namedIn(each.body, each.file)]));
    for (const [macro, entry] of entries) {
      const { tokens, shape } = macro.node;
      const named = this.namedIn({ tokens, start: shape.head, end: shape.end }, macro.context.source.file);
      const reached = new Set([
        ...(entry && !entry.isMacro ? [entry] : []),
        ...named,
        ...(this.byName.get(TO_TOKENS) ?? []),
      ]);
      for (const each of reached) {
        addToGroup(this.runners, each, macro);
        for (const callee of callees.get(each) ?? []) reached.add(callee);
      }
    }
  }

  around(position: Position): WrittenFunction | undefined {
    return this.byFile
      .get(this.crate.session.sources.fileAt(position))
      ?.find(({ ident, body }) => ident.position <= position && position <= body.tokens.position(body.end));
  }

  /** The macros whose output may hold the token. */
  macrosEmitting(position: Position): readonly MacroDefinition[] {
    const written = this.around(position);
    return (written && this.runners.get(written)) ?? this.macros;
  }

  private namedIn({ tokens, start, end }: TokenRange, file: LexedFile): Set<WrittenFunction> {
    const named = new Set<WrittenFunction>();
    for (let index = start; index < end; index++) {
      const before = tokens.code(index - 1);
      const all = tokens.isIdentifier(index) ? this.byName.get(tokens.name(index)) : undefined;
      const namesakes = before === T.dot ? all?.filter(({ takesSelf }) => takesSelf) : all;
      if (!namesakes) continue;
      // Many modules have an `expand`: `debug::expand` is that of debug.rs, and a bare one that of the same file.
      const likely = namesakes.filter(each =>
        before === T.pathSeparator
          ? tokens.isIdentifier(index - 2) && moduleNameOf(each.file) === tokens.text(index - 2)
          : before !== T.dot && each.file === file,
      );
      for (const each of likely.length > 0 ? likely : namesakes) named.add(each);
    }
    return named;
  }
}

/** As dependents see them: the crate itself cannot call its macros. */
export function proceduralMacrosOf({ owner, session }: Crate): MacroDefinition[] {
  return session.library(owner)?.definitions.filter(({ form }) => form === 'procedural') ?? [];
}

function functionsIn(crate: Crate, file: LexedFile): WrittenFunction[] {
  const { tokens } = file;
  const functions: WrittenFunction[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const isMacro = tokens.code(index) === T.macro_rules;
    const name = index + (isMacro ? 2 : 1);
    if ((!isMacro && tokens.code(index) !== T.fn) || !tokens.isIdentifier(name)) continue;
    let open = name + 1;
    while (!isMacro && ![T.openBrace, T.semicolon, T.closeBrace, 0].includes(tokens.code(open)))
      open = tokens.next(open);
    if (open >= tokens.length || tokens.next(open) === open + 1) continue;
    const ident = identAt(tokens, name);
    functions.push({
      ident,
      span: crate.spanOf(ident),
      isMacro,
      takesSelf: tokens.contains(T.self, name, open),
      file,
      body: tokens.inside(open),
    });
    index = tokens.next(open) - 1;
  }
  return functions;
}

function moduleNameOf({ file }: LexedFile): string {
  const { dir, name } = parse(file.path);
  return name === 'mod' ? parse(dir).base : name;
}
