import type { Fix } from '../../base/edit.js';
import { textOf } from '../../base/source-file.js';
import type { Condition } from '../../cfg/bdd.js';
import type { Call } from '../../resolve/types.js';
import { replaceAttribute } from '../edits/attributes.js';
import { spellCondition } from '../edits/conditions.js';
import { fixOf } from './fixes.js';

/** `#[pack(skip)]` becomes `#[cfg_attr(feature = "packing", pack(skip))]`, which changes only the builds that fail. */
export function gateHelperFix({ attribute, context }: Call, failing: Condition): Fix[] {
  const { crate } = context.scope;
  if (!attribute || crate.bdd.implies(context.condition, failing)) return [];
  const predicate = spellCondition(crate, crate.bdd.not(failing), context.condition, [context]);
  if (predicate === undefined) return [];
  const text = `cfg_attr(${predicate}, ${textOf(crate.session.sources.rangeSpan(attribute))})`;
  return fixOf(
    `Put the attribute under \`cfg_attr(${predicate}, ..)\``,
    'safe',
    replaceAttribute(attribute, context, text),
  );
}
