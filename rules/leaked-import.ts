import { createRule, report } from '../src/engine/rules/create-rule.js';
import type { ExpandedRule } from '../src/hygiene/types.js';
import { isPlaceholder } from '../src/syntax/body/placeholders.js';
import { T } from '../src/syntax/codes.js';
import { isBare, identText, type UseLeaf } from '../src/syntax/paths.js';
import { nameOf } from '../src/syntax/tokens.js';
import { macroName } from '../src/wording/hygiene.js';

export default createRule({
  name: 'leaked-import',
  meta: {
    type: 'problem',
    docs: { description: "Disallow a `use` that an exported macro leaves in its caller's scope", level: 'warn' },
    messages: {
      named:
        "`{{macro}}` imports `{{name}}` into its caller's scope, where a second call or the caller's own `{{name}}` collides with it.",
      glob: "`{{macro}}` leaves a glob import in its caller's scope, where it changes what the caller's names mean.",
    },
  },
  create: context => ({
    EmittedImport({ expanded, item, span }): void {
      // A `pub use` is what its macro is for.
      const leaf = item.isPrivate ? item.leaves.find(each => leaks(expanded, each)) : undefined;
      if (!leaf) return;
      report(context, {
        span,
        exportedMacros: [expanded.definition],
        messageId: leaf.binding ? 'named' : 'glob',
        data: { macro: macroName(expanded), name: leaf.binding ? identText(leaf.binding) : '' },
        help: 'Write whole paths, or put the expansion in a block or in `const _: () = { … };`.',
      });
    },
  }),
});

/** `as _` binds nothing, the caller's own choice is no surprise, and `use helper;` gives a local macro a path. */
function leaks({ top }: ExpandedRule, { path, binding }: UseLeaf): boolean {
  if (!binding) return !path.segments.some(({ code }) => isPlaceholder(code));
  const isLocalMacro =
    isBare(path) && top.names.get(nameOf(path.segments[0].code))?.some(({ macroScope }) => macroScope);
  return binding.code !== T.underscore && !isPlaceholder(binding.code) && !isLocalMacro;
}
