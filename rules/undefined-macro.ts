import type { Fix } from '../src/base/edit.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onLookupFault } from '../src/engine/rules/fault-visitors.js';
import { fixOf } from '../src/fixes/scope/fixes.js';
import type { Crate } from '../src/resolve/crate.js';
import { INERT_ATTRIBUTES, stdPathsOf } from '../src/resolve/externs/std.js';
import type { LookupFaultOf } from '../src/resolve/faults/verdicts.js';
import type { MacroKind } from '../src/resolve/types.js';
import { macrosNamed } from '../src/resolve/unseen/inventory.js';
import { spellName } from '../src/syntax/codes.js';
import { intern, nameText, type Name } from '../src/syntax/names.js';
import { Namespace } from '../src/syntax/namespaces.js';
import { identText, isBare, lastIdent, pathText } from '../src/syntax/paths.js';
import { byLikeness, nearestMacroName } from '../src/wording/nearest-name.js';
import { configurationNote, missingPrefix, prefixHelp, spelledAs } from '../src/wording/phrases.js';
import type { FaultyReference } from '../src/wording/reference.js';

const NOUNS: Readonly<Record<MacroKind, string>> = {
  bang: 'function-like macro',
  derive: 'derive macro',
  attribute: 'attribute macro',
};
const KINDS = Object.keys(NOUNS) as MacroKind[];

export default createRule({
  name: 'undefined-macro',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow using a macro that is defined nowhere', level: 'error' },
    messages: {
      undefined: 'There is no macro named `{{name}}` in this crate, its dependencies or the standard library.{{note}}',
      noAttribute:
        'There is no attribute `{{name}}` here: it is not built in, no attribute macro has that name, and no derive on the item declares it.{{note}}',
      noPrefix: '`{{text}}` names no macro: {{missing}}.{{note}}',
      wrongKind: 'There is no {{wanted}} named `{{name}}`, only {{found}}.{{note}}',
    },
  },
  create: context =>
    onLookupFault(['undefined'], (fault, reference) => {
      const { crate, site, span, name, text, path, related } = reference;
      const note = configurationNote(fault.occurrence);
      const shared = { span, related, cause: ['undefined', identText(fault.ident)], occurrence: fault.occurrence };
      if (fault.gap.namespace === Namespace.Type) {
        report(context, {
          ...shared,
          messageId: 'noPrefix',
          data: { text, missing: missingPrefix(fault.gap), note },
          help: prefixHelp(fault.gap),
        });
        return;
      }
      const kind = site.type === 'call' ? site.kind : undefined;
      const other = fault.derive ? undefined : kind && KINDS.find(each => existsAs(crate, intern(name), each));
      if (kind && other) {
        const data = {
          name,
          wanted: NOUNS[kind],
          found: `${other === 'attribute' ? 'an' : 'a'} ${NOUNS[other]}`,
          note,
        };
        report(context, {
          ...shared,
          messageId: 'wrongKind',
          data,
          help: `That one is written \`${spelledAs(other, name)}\`.`,
        });
        return;
      }
      const isAttribute = kind === 'attribute' && isBare(path);
      const nearest = fault.derive ? undefined : nearestName(fault, reference, isAttribute);
      const help = nearest === undefined ? helpFor(fault, isAttribute) : `Did you mean \`${nearest}\`?`;
      const fixes = (): Fix[] =>
        nearest === undefined
          ? []
          : fixOf(`Write \`${nearest}\``, 'unsafe', {
              span: crate.spanOf(lastIdent(path)),
              text: spellName(intern(nearest)),
            });
      report(context, {
        ...shared,
        messageId: isAttribute ? 'noAttribute' : 'undefined',
        data: { name, note },
        help,
        fixes,
      });
    }),
});

function nearestName(
  { gap, helpers = [] }: LookupFaultOf<'undefined'>,
  reference: FaultyReference,
  isAttribute: boolean,
): string | undefined {
  const plain = isAttribute ? byLikeness(reference.name, [...helpers, ...INERT_ATTRIBUTES.keys()]).at(0) : undefined;
  return nearestMacroName(reference, gap) ?? (plain === undefined ? undefined : nameText(plain));
}

function helpFor({ derive }: LookupFaultOf<'undefined'>, isAttribute: boolean): string {
  if (derive)
    return `It is a helper of \`#[derive(${pathText(derive.path)})]\`. Add that derive, or remove the attribute.`;
  return isAttribute
    ? 'Add the derive or the dependency that provides it, or remove it.'
    : 'Define it, or add the dependency that provides it to Cargo.toml.';
}

function existsAs(crate: Crate, name: Name, kind: MacroKind): boolean {
  return stdPathsOf(name, kind).length > 0 || macrosNamed(crate, name, kind).length > 0;
}
