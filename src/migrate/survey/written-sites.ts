/** Where the walk would stand at a token that it does not record, such as a doc comment or a type's name. */
import { addToGroup } from '../../base/groups.js';
import { memoize } from '../../base/memoize.js';
import { wordsLeadingTo } from '../../fixes/scope/enclosing-items.js';
import { derive } from '../../resolve/contexts.js';
import type { Crate } from '../../resolve/crate.js';
import type { Scope } from '../../resolve/scope.js';
import type { Site } from '../../resolve/types.js';
import { bodyOf, itemsAround } from '../../resolve/written.js';
import { T } from '../../syntax/codes.js';
import type { Name } from '../../syntax/names.js';
import { identAt } from '../../syntax/paths.js';
import type { LexedFile } from '../../syntax/sources.js';
import type { Range } from '../../syntax/tokens.js';

/** The tokens of a file that are a module's own text, its inline children included. */
interface ModuleText extends Range {
  readonly module: Scope;
}

const known = new WeakMap<Crate, Map<LexedFile, ModuleText[]>>();

/**
 * One for each module that has the token as its own text, under the `cfg`s of the items around it. In textual scope it
 * finds what the token would of the macros called `name`.
 */
export function sitesAt(crate: Crate, file: LexedFile, index: number, name?: Name): Site[] {
  const texts = memoize(known, crate, () => moduleTexts(crate)).get(file) ?? [];
  const around = texts.filter(({ start, end }) => start <= index && index < end);
  const innermost = Math.max(...around.map(({ start }) => start));
  const token = identAt(file.tokens, index);
  return around.flatMap(({ module, start }) => {
    if (start !== innermost || !module.start) return [];
    const condition = itemsAround(token, module.start.context)
      .flatMap(({ node }) => node.attributes)
      .filter(({ code, predicates }) => code === T.cfg && predicates.length === 0)
      .reduce(
        (all, { tokens, input }) => crate.bdd.and(all, crate.evaluate(tokens.inside(input))),
        module.start.context.condition,
      );
    const last = (name === undefined ? [] : (module.textual?.get(name) ?? [])).findLast(({ definition }) =>
      wordsLeadingTo(definition.ident, definition.context).some(
        ({ position }) => file.tokens.position(start) <= position && position < token.position,
      ),
    );
    const { context, sequence } = last ?? module.start;
    return { context: derive(module.start.context, { condition, lane: context.lane }), sequence: sequence + 0.5 };
  });
}

function moduleTexts(crate: Crate): Map<LexedFile, ModuleText[]> {
  const texts = new Map<LexedFile, ModuleText[]>();
  for (const module of crate.modules) {
    const body = bodyOf(module);
    if (!body) continue;
    addToGroup(texts, body.file, { module, start: body.open === undefined ? 0 : body.open + 1, end: body.end });
    const files = new Set([...(module.declarations?.values() ?? [])].flat().map(({ context }) => context.source.file));
    // What an `include!` brings in. A child module's file, or one that exports to the root, has a module of its own.
    for (const file of files)
      if (file !== body.file && !crate.modules.some(({ start }) => start?.context.source.file === file))
        addToGroup(texts, file, { module, start: 0, end: file.tokens.length });
  }
  return texts;
}
