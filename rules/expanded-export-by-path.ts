import type { Fix } from '../src/base/edit.js';
import { NEVER } from '../src/cfg/bdd.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onLookupFault } from '../src/engine/rules/fault-visitors.js';
import { fixOf, safeIf } from '../src/fixes/scope/fixes.js';
import { givePath, reexportInRoot } from '../src/fixes/scope/give-path.js';
import { isReachedBare, nameByPath, respell, respellFix } from '../src/fixes/scope/naming.js';
import type { MacroDefinition } from '../src/resolve/types.js';
import { compareSites } from '../src/resolve/walk-order.js';
import { spellName } from '../src/syntax/codes.js';
import { nameText } from '../src/syntax/names.js';
import { lastIdent } from '../src/syntax/paths.js';
import { configurationNote, definitionNote } from '../src/wording/phrases.js';
import type { FaultyReference } from '../src/wording/reference.js';

export default createRule({
  name: 'expanded-export-by-path',
  meta: {
    type: 'problem',
    docs: {
      description: 'Disallow a path to the crate root for an exported macro that came through an expansion',
      level: 'error',
    },
    messages: {
      byPath:
        '`{{name}}!` is exported by an expansion, so its own crate cannot reach it by a path to the root.{{note}}',
    },
  },
  create: context =>
    onLookupFault(['expanded-export'], ({ binding, occurrence }, reference) => {
      const { span, name, related } = reference;
      report(context, {
        span,
        messageId: 'byPath',
        data: { name, note: configurationNote(occurrence) },
        help: `Call it by its bare name, or follow the definition with \`pub use ${name};\` in a module and use that path.`,
        cause: ['export', name],
        occurrence,
        related: [
          ...definitionNote(binding.entity, 'defined here, inside a macro call, an `include!` or a tool attribute'),
          ...related,
        ],
        fixes: () => (binding.entity.type === 'macro' ? detourFixes(binding.entity, reference) : []),
      });
    }),
});

function detourFixes(definition: MacroDefinition, reference: FaultyReference): Fix[] {
  const { crate, site, path } = reference;
  const variants = (crate.definitionsByName.get(definition.name) ?? [])
    .filter(({ exported }) => exported !== NEVER)
    .sort(compareSites);
  const name = spellName(definition.name);
  const isInRoot = definition.context.scope === crate.root;
  const transcriber = crate.transcriberOf(lastIdent(path));
  const existing = nameByPath(reference, variants);
  if (existing.length > 0) return existing;
  // Other crates expand this body too, and need a public path.
  const isPublic = transcriber !== undefined && transcriber.exported !== NEVER;
  const bare = !transcriber && isReachedBare(reference, variants) ? respellFix(reference, name) : [];
  if (!isInRoot && !isPublic) return [...bare, ...givePath(reference, variants, false)];
  const alias = `__${nameText(definition.name)}`;
  const item = isPublic ? { visibility: 'pub', attributes: ['#[doc(hidden)]'] } : { visibility: 'pub(crate)' };
  const reexport = reexportInRoot(variants, alias, item);
  const text = `${transcriber ? '$crate' : 'crate'}::${alias}`;
  return [...bare, ...fixOf(`Re-export it as \`${alias}\``, safeIf(!isPublic), reexport, respell(site, text))];
}
