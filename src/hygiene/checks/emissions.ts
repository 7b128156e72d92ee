/** What exported macros put into their callers' scopes, and the features that they ask their callers about. */
import type { Crate } from '../../resolve/crate.js';
import { attributeList } from '../../syntax/attributes.js';
import type { Emitted } from '../../syntax/body/types.js';
import { codeSet, T } from '../../syntax/codes.js';
import { stringValue } from '../../syntax/literals.js';
import { pathText, wordText } from '../../syntax/paths.js';
import { Kind, type TokenRange } from '../../syntax/tokens.js';
import { callerView } from '../expansion/caller-view.js';
import type { Arm } from '../types.js';

export interface Emission {
  readonly arm: Arm;
  readonly item: Emitted;
}

export interface FeatureTest {
  readonly arm: Arm;
  readonly feature: string;
  readonly range: TokenRange;
}

const DEAD_CODE_LINTS = codeSet(Kind.Identifier, 'unused dead_code warnings');
/** Attributes under which an item counts as used. */
const ROOTING = new Set(['test', 'bench', 'used', 'no_mangle', 'export_name', 'global_allocator', 'panic_handler']);

/** The imports, and the items with a fixed name, that land beside a user's call. */
export function emissions(crate: Crate, wantsImports: boolean): Emission[] {
  const view = callerView(crate, wantsImports ? 'quick' : 'thorough');
  return view.arms.flatMap(arm => {
    const items = arm.emitted.filter(
      ({ kind, word }) => (kind === 'use') === wantsImports && view.isWritten(word.position),
    );
    const named = items.filter(({ word }) => word.code !== T.underscore && wordText(word) !== 'main');
    return named.length > 0 && view.expandsInPlace(arm) && !arm.top.holdsMethods
      ? named.map(item => ({ arm, item }))
      : [];
  });
}

/** The tests of the crate's own features. */
export function featureTests(crate: Crate): FeatureTest[] {
  const view = callerView(crate);
  return view.arms.flatMap(arm =>
    arm.featureTests.flatMap(range => {
      const feature = stringValue({ ...range, start: range.start + 2 });
      const isOwn = feature !== undefined && crate.owner.features.has(feature);
      return isOwn && view.isWritten(range.tokens.position(range.start)) ? [{ arm, feature, range }] : [];
    }),
  );
}

/** Whether rustc may find the item dead: no rule of its macro, nor any that they call, spells its name again. */
export function isUnused(crate: Crate, { arm, item }: Emission): boolean {
  const { attributes, word, isPrivate } = item;
  const isExcused = attributes.some(
    attribute =>
      ROOTING.has(pathText(attribute.path)) ||
      ((attribute.code === T.allow || attribute.code === T.expect) &&
        attributeList(attribute)?.some(({ tokens, start }) => DEAD_CODE_LINTS.has(tokens.code(start)))),
  );
  if (!isPrivate || isExcused || item.kind === 'module') return false;
  const view = callerView(crate, 'thorough');
  const related = [
    arm,
    ...view.callersOf(arm).map(({ from }) => from),
    ...arm.calls.flatMap(call => view.armsCalledBy(call)),
  ];
  return !related.some(
    ({
      rule: {
        transcriber: { tokens, start, end },
      },
    }) => {
      for (let index = start; index < end; index++)
        if (
          tokens.code(index) === word.code &&
          tokens.position(index) !== word.position &&
          tokens.code(index - 1) !== T.dollar
        )
          return true;
      return false;
    },
  );
}
