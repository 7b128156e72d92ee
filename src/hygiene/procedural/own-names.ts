/**
 * The names that the output brings into scope for itself.
 *
 * Invariant: how the pieces fit together is unknown, so what one declares or imports counts for all.
 */
import { addToGroup } from '../../base/groups.js';
import type { Crate } from '../../resolve/crate.js';
import { isPlaceholder } from '../../syntax/body/placeholders.js';
import type { Declared } from '../../syntax/body/rib.js';
import { namespacesAt } from '../../syntax/body/types.js';
import { codeSet, isPathKeyword, T } from '../../syntax/codes.js';
import { stringValue } from '../../syntax/literals.js';
import { intern, type Name } from '../../syntax/names.js';
import { NAMESPACES } from '../../syntax/namespaces.js';
import { identText, readUseTree, type Path } from '../../syntax/paths.js';
import { SYSROOT_CRATES } from '../../syntax/std/crates.js';
import { Kind, kindOf, nameOf, spell, type TokenRange } from '../../syntax/tokens.js';
import { companionsOf, followInCompanion } from './companions.js';
import type { Output } from './output.js';
import type { OutputPath, Piece } from './pieces.js';
import type { Quote } from './quotes.js';

const DECLARING = codeSet(Kind.Identifier, 'struct enum union trait mod');
const FORMAT_IDENT = spell(Kind.Identifier, 'format_ident');
const IDENT = spell(Kind.Identifier, 'Ident');

export class OwnNames {
  private readonly declared = new Map<Name, Declared<Quote>[]>();
  private readonly globs: Path[] = [];
  private readonly made = new Set<Name>();
  private readonly crate: Crate;

  constructor({ crate, pieces, functions }: Output) {
    this.crate = crate;
    for (const piece of pieces) this.addPiece(piece);
    for (const { tokens } of crate.files.keys()) this.addMadeIdentifiers(tokens.all());
    const macroNames = new Set(functions.macros.map(({ name }) => name));
    for (const companion of companionsOf(crate)) this.addWrappers(companion.crate, macroNames);
  }

  /** Whether a piece declares or imports the path's first name. `use serde;` needs `serde` itself. */
  declares(use: OutputPath): boolean {
    const [{ code }] = use.path.segments;
    const namespaces = namespacesAt(use, 0);
    return (this.declared.get(nameOf(code)) ?? []).some(
      each =>
        each.namespaces.some(namespace => namespaces.includes(namespace)) &&
        !(use.isImport && each.source?.path.segments[0].code === code),
    );
  }

  /** Whether a glob may import the path's first name, or a placeholder stand for a declaration of it. */
  mayDeclare(use: OutputPath): boolean {
    const name = nameOf(use.path.segments[0].code);
    return this.made.has(name) || this.globs.some(glob => glob !== use.path && this.mayImport(glob, use));
  }

  private addPiece({ ribs, tokens }: Piece): void {
    for (const rib of ribs) {
      this.globs.push(...rib.globs.map(({ path }) => path));
      for (const [name, all] of rib.names) for (const each of all) addToGroup(this.declared, name, each);
    }
    // The reader may have lost the grammar around a declaration. An associated `type Error` is in no scope.
    for (let index = 1; index < tokens.length; index++)
      if (DECLARING.has(tokens.code(index - 1)) && tokens.isIdentifier(index)) this.made.add(tokens.name(index));
    // `parse_quote!(Item)` may be a new generic parameter.
    if (tokens.length === 1) this.made.add(tokens.name(0));
  }

  /** `format_ident!("Builder")` and `Ident::new("Builder", span)`. */
  private addMadeIdentifiers({ tokens }: TokenRange): void {
    const groups = [
      ...tokens.indicesOf(FORMAT_IDENT).map(index => index + 2),
      ...tokens.indicesOf(IDENT).map(index => index + 3),
    ];
    for (const group of groups.filter(index => tokens.kind(index) === Kind.Open)) {
      const text = stringValue({ tokens, start: group + 1, end: group + 2 });
      if (text !== undefined) this.made.add(intern(text));
    }
  }

  /** A companion's `macro_rules!` may import names before it calls the macro: `{ use $crate as __kit; $crate::inner!() }`. */
  private addWrappers(companion: Crate, macroNames: ReadonlySet<Name>): void {
    for (const name of macroNames) companion.unread.wantAllIfMentioned(name);
    companion.catchUp();
    const aliases = companion.withAliases(macroNames);
    for (const { node } of companion.definitions) {
      const { tokens, shape } = node;
      const indices = Array.from({ length: shape.end - shape.head }, (_, offset) => shape.head + offset);
      if (!indices.some(index => tokens.isIdentifier(index) && aliases.has(tokens.name(index)))) continue;
      for (const index of indices.filter(each => tokens.code(each) === T.use)) {
        const start = tokens.code(index + 1) === T.dollar ? index + 2 : index + 1;
        for (const { path, binding } of readUseTree(tokens, start, tokens.find(T.semicolon, start, shape.end))) {
          if (binding) addToGroup(this.declared, nameOf(binding.code), { namespaces: NAMESPACES });
          else
            this.globs.push({
              root: undefined,
              segments: [
                { ...path.segments[0], code: spell(Kind.Identifier, companion.target.crateName) },
                ...path.segments.slice(1),
              ],
            });
        }
      }
    }
  }

  private mayImport({ segments }: Path, use: OutputPath): boolean {
    // `use super::*` brings the caller's names, and `use Kind::*` or `use #kind::*` an enum's variants.
    if (segments.every(({ code }) => isPathKeyword(code) && kindOf(code) !== Kind.DollarCrate)) return false;
    const last = segments[segments.length - 1];
    if (isPlaceholder(last.code) ? segments.length === 1 : /^\p{Lu}/u.test(identText(last)))
      return use.path.segments.length === 1 && use.role !== 'type';
    const head = identText(segments[0]);
    const companion = companionsOf(this.crate).find(({ crate }) => crate.target.crateName === head);
    if (!companion || segments.some(({ code }) => isPlaceholder(code)))
      return !SYSROOT_CRATES.includes(head) || /^\p{Lu}/u.test(identText(use.path.segments[0]));
    const names = [...segments.slice(1), use.path.segments[0]].map(({ code }) => nameOf(code));
    // Only a module that is in sight, and lacks the name, rules it out.
    return followInCompanion(companion, names, namespacesAt(use, 0)).length !== names.length - 1;
  }
}
