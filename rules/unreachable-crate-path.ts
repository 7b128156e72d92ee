import { createRule, report } from '../src/engine/rules/create-rule.js';
import { publishField } from '../src/fixes/hygiene/attributes.js';
import { unreachableFixes } from '../src/fixes/hygiene/path-fixes.js';
import { nadePart } from '../src/hygiene/expansion/nade.js';
import { identText } from '../src/syntax/paths.js';
import { declarationNote } from '../src/wording/declarations.js';
import { macroName, usedPath } from '../src/wording/hygiene.js';

const HELP = {
  private: 'Use a public path to it, or re-export it through a `#[doc(hidden)]` module.',
  member: 'Make it `pub`, under `#[doc(hidden)]`.',
  tuple: 'Call a public function that builds it, under `#[doc(hidden)]` if need be.',
  field: 'Call a public function instead, or make the field `pub`, under `#[doc(hidden)]`.',
  missing: 'Correct the path.',
  notExported: 'Correct the path, or give the macro `#[macro_export]`, which puts it at the crate root.',
  gated: 'Give the macro the same `cfg` as the item.',
  inner: "Export the helper, or call another crate's macro by a path, such as `::std::vec!`.",
  nadeHelper: 'Add `pub use nade::base::*;` to the crate root.',
};

export default createRule({
  name: 'unreachable-crate-path',
  meta: {
    type: 'problem',
    docs: {
      description: 'Disallow a `$crate::` path that the callers of an exported macro cannot reach',
      level: 'error',
    },
    messages: {
      private: '`{{macro}}` names `{{path}}`, but `{{segment}}` is private.',
      member: '`{{macro}}` names `{{path}}`, but the associated item `{{segment}}` is private.',
      tuple: '`{{macro}}` names the constructor `{{path}}`, but a field of `{{segment}}` is private.',
      field: '`{{macro}}` writes `{{path}} { .. }`, but its field `{{field}}` is private.',
      nonExhaustive: '`{{macro}}` writes `{{path}} { .. }` in full, but the struct is `#[non_exhaustive]`.',
      missing: '`{{macro}}` names `{{path}}`, but {{module}} has no `{{segment}}`.',
      notExported: '`{{macro}}` calls `{{path}}`, but {{module}} exports no macro `{{segment}}`.',
      gated:
        '`{{macro}}` names `{{path}}`, but `{{segment}}` is compiled out of some builds that export the macro, such as `{{command}}`.',
      inner:
        '`{{macro}}` has `local_inner_macros`, so `{{path}}` means `$crate::{{path}}`, which this crate does not export.',
      nadeHelper: '`{{macro}}` expands to `{{path}}`, but {{module}} does not re-export that macro.',
    },
  },
  create: context => ({
    UnreachablePath({ fault, span, crate }): void {
      const { use, pathStart, ident, obstacle } = fault;
      const { cause, index } = obstacle;
      const inModule = 'container' in obstacle ? obstacle : undefined;
      const isMacroName = use.role === 'bang' && index === use.path.segments.length - 1;
      const missing =
        pathStart.anchor === 'inner' ? 'inner' : nadePart(use) === 'helper' ? 'nadeHelper' : 'notExported';
      const messageId = cause === 'missing' && isMacroName ? missing : cause;
      const before = use.path.segments.slice(0, index).map(identText).join('::');
      report(context, {
        span,
        exportedMacros: [fault.expanded.definition],
        messageId,
        data: {
          macro: macroName(fault.expanded),
          path: usedPath(use),
          segment: identText(ident),
          module: inModule?.container === crate.root ? 'the crate root' : `\`${before}\``,
          command: inModule?.occurrence.command ?? '',
        },
        occurrence: cause === 'gated' ? inModule?.occurrence : undefined,
        help: HELP[messageId],
        related: inModule?.found.slice(0, 1).flatMap(declarationNote),
        fixes: () => unreachableFixes(fault),
      });
    },
    PrivateField({ expanded, use, field, span, crate }): void {
      report(context, {
        span,
        exportedMacros: [expanded.definition],
        messageId: field ? 'field' : 'nonExhaustive',
        data: { macro: macroName(expanded), path: usedPath(use), field: field ? identText(field.ident) : '' },
        help: field ? HELP.field : HELP.tuple,
        related: field && [{ span: crate.spanOf(field.ident), label: 'declared here' }],
        fixes: () => (field ? publishField(crate, field) : []),
      });
    },
  }),
});
