/** What exported macros put into their callers' scopes, and the features that they ask their callers about. */
import type { Crate } from '../../resolve/crate.js';
import { attributeList } from '../../syntax/attributes.js';
import type { Emitted } from '../../syntax/body/types.js';
import { codeSet, T } from '../../syntax/codes.js';
import { pathText, identText } from '../../syntax/paths.js';
import { Kind, type TokenRange } from '../../syntax/tokens.js';
import { callerView } from '../expansion/caller-view.js';
import { testedFeature } from '../feature-tests.js';
import type { ExpandedRule } from '../types.js';

export interface Emission {
  readonly expanded: ExpandedRule;
  readonly item: Emitted;
}

export interface FeatureTest {
  readonly expanded: ExpandedRule;
  readonly feature: string;
  readonly range: TokenRange;
}

const DEAD_CODE_LINTS = codeSet(Kind.Identifier, 'unused dead_code warnings');
/** Attributes under which an item counts as used. */
const ROOTING = new Set(['test', 'bench', 'used', 'no_mangle', 'export_name', 'global_allocator', 'panic_handler']);

/** The imports, and the items with a fixed name, that land beside a user's call. */
export function emissions(crate: Crate, wantsImports: boolean): Emission[] {
  const view = callerView(crate, wantsImports ? 'quick' : 'thorough');
  return view.expandedRules.flatMap(expanded => {
    const items = expanded.emitted.filter(
      ({ kind, ident }) => (kind === 'use') === wantsImports && view.crate.hasWritten(ident.position),
    );
    const named = items.filter(({ ident }) => ident.code !== T.underscore && identText(ident) !== 'main');
    return named.length > 0 && view.expandsInPlace(expanded) && !expanded.top.holdsMethods
      ? named.map(item => ({ expanded, item }))
      : [];
  });
}

/** The tests of the crate's own features. */
export function featureTests(crate: Crate): FeatureTest[] {
  const view = callerView(crate);
  return view.expandedRules.flatMap(expanded =>
    expanded.featureTests.flatMap(range => {
      const feature = testedFeature(range);
      const isOwn = feature !== undefined && crate.owner.features.has(feature);
      return isOwn && view.crate.hasWritten(range.tokens.position(range.start)) ? [{ expanded, feature, range }] : [];
    }),
  );
}

/** Whether rustc may find the item dead: no rule of its macro, nor any that they call, spells its name again. */
export function isUnused(crate: Crate, { expanded, item }: Emission): boolean {
  const { attributes, ident, isPrivate } = item;
  const isExcused = attributes.some(
    attribute =>
      ROOTING.has(pathText(attribute.path)) ||
      ((attribute.code === T.allow || attribute.code === T.expect) &&
        attributeList(attribute)?.some(({ tokens, start }) => DEAD_CODE_LINTS.has(tokens.code(start)))),
  );
  if (!isPrivate || isExcused || item.kind === 'module') return false;
  const view = callerView(crate, 'thorough');
  const related = [
    expanded,
    ...view.callersOf(expanded).map(({ from }) => from),
    ...expanded.calls.flatMap(call => view.rulesCalledBy(call)),
  ];
  return !related.some(
    ({
      rule: {
        transcriber: { tokens, start, end },
      },
    }) => {
      for (let index = start; index < end; index++)
        if (
          tokens.code(index) === ident.code &&
          tokens.position(index) !== ident.position &&
          tokens.code(index - 1) !== T.dollar
        )
          return true;
      return false;
    },
  );
}
