/** The definitions whose path comes from a `use` beside them, which other syntaxes write on the definition itself. */
import type { Edit } from '../../base/edit.js';
import { groupBy } from '../../base/groups.js';
import { textOf } from '../../base/source-file.js';
import { NEVER } from '../../cfg/bdd.js';
import { removeImport } from '../../fixes/edits/import-removal.js';
import { importsBeside, rename } from '../../fixes/kit/give-path.js';
import type { MacroDefinition } from '../../resolve/types.js';
import { spanIn, writtenItem, type WrittenItem } from '../../resolve/written.js';
import { nameText, type Name } from '../../syntax/names.js';
import { lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';
import { allowsUnusedImports } from '../proof/import-warnings.js';
import type { Snapshot } from '../proof/snapshot.js';

export interface Pair {
  /** One definition, or several that take turns, in every crate that loads them. */
  readonly definitions: readonly MacroDefinition[];
  readonly items: readonly WrittenItem[];
  readonly visibility: string;
  /** The `use` is compiled, and used, wherever the definitions are. */
  readonly isAlwaysUsed: boolean;
  /** They remove the `use`, and give the definitions the name that it gave. */
  readonly edits: readonly Edit[];
}

export function pairsIn({ textualDefinitions }: Snapshot, only: ReadonlySet<Name> | undefined): Pair[] {
  const links = textualDefinitions
    .filter(({ exported }) => exported === NEVER)
    .flatMap(definition => {
      const imports = importsBeside(definition);
      return imports.length === 1 ? [{ definition, use: imports[0] }] : [];
    });
  return [...groupBy(links, ({ use }) => lastIdent(use.leaf.path).position).values()].flatMap(group => {
    const [{ use, definition }] = group;
    const name = nameOf((use.leaf.binding ?? definition.ident).code);
    const written = writtenItem(use);
    const removal = removeImport(use);
    const definitions = group.map(link => link.definition);
    const found = [...groupBy(definitions, ({ ident }) => ident.position).values()].map(([each]) => writtenItem(each));
    const items = found.filter(item => item !== undefined);
    const isOwnName = name === definition.name || nameText(definition.name).startsWith(`${nameText(name)}_macro`);
    if (!written || !removal || items.length < found.length || !isOwnName || only?.has(name) === false) return [];
    const { visibility } = written.node;
    if (visibility.start === visibility.end) return [];
    const edits = [removal, ...items.flatMap(item => rename(item, name))];
    const isAlwaysUsed = group.every(
      link =>
        !allowsUnusedImports(link.use.context) &&
        link.definition.crate.bdd.implies(link.definition.context.condition, link.use.context.condition),
    );
    return [{ definitions, items, isAlwaysUsed, visibility: textOf(spanIn(written.body, visibility)), edits }];
  });
}
