import { NEVER } from '../src/cfg/bdd.js';
import { createRule, report } from '../src/engine/rules/create-rule.js';
import { onLookupFault } from '../src/engine/rules/fault-visitors.js';
import { shortestPath } from '../src/resolve/find-path/from-site.js';
import { candidatesOf, reachFixes } from '../src/fixes/scope/bring-into-scope.js';
import { INERT_ATTRIBUTES } from '../src/resolve/externs/std.js';
import type { LookupFaultOf } from '../src/resolve/faults/verdicts.js';
import type { Whereabouts } from '../src/resolve/unseen/inventory.js';
import { Namespace } from '../src/syntax/namespaces.js';
import { isBare, pathText } from '../src/syntax/paths.js';
import { configurationNote, definitionNote, missingPrefix, prefixHelp } from '../src/wording/phrases.js';
import type { FaultyReference } from '../src/wording/reference.js';

export default createRule({
  name: 'macro-not-in-scope',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a name or path that does not reach the macro it means', level: 'error' },
    messages: {
      notInScope: '`{{text}}` is not in scope here, though {{home}} has a macro of that name.{{note}}',
      wrongPath: '`{{text}}` does not reach the macro `{{name}}` of {{home}}.{{note}}',
      wrongPrefix: '`{{text}}` does not reach the macro `{{name}}` of {{home}}: {{missing}}.{{note}}',
    },
  },
  create: context =>
    onLookupFault(['not-in-scope'], (fault, reference) => {
      const { gap, found } = fault;
      const { span, text, name, path, related } = reference;
      const note = configurationNote(fault.occurrence);
      const first = found.at(0);
      const home = first ? homeOf(first, reference) : 'the standard library';
      report(context, {
        span,
        messageId:
          gap.namespace === Namespace.Type
            ? 'wrongPrefix'
            : path.segments.length > 1 || path.root || gap.container
              ? 'wrongPath'
              : 'notInScope',
        data: { text, name, home, missing: missingPrefix(gap), note },
        help: helpFor(fault, reference),
        cause: isBare(path) && !gap.container ? ['macros', home] : ['path', pathText(path)],
        occurrence: fault.occurrence,
        related: [...definitionNote(first?.macro, 'defined here'), ...related],
        fixes: () => reachFixes(fault, reference),
      });
    }),
});

function homeOf({ macro, extern }: Whereabouts, { crate }: FaultyReference): string {
  if (extern !== undefined) return `\`${extern}\``;
  const module = macro.type === 'macro' && macro.crate === crate ? macro.context.scope.module : crate.root;
  return module === crate.root ? 'this crate' : `\`${module.path}\``;
}

function helpFor(fault: LookupFaultOf<'not-in-scope'>, { crate, name, path, site }: FaultyReference): string {
  const { found, gap, stdPaths } = fault;
  const first = found.at(0);
  if (!crate.model.hasPathScope)
    return 'Under the textual model, only a definition above this place or `#[macro_use]` brings a macro in.';
  const use = isBare(path) ? 'import' : site.type;
  const [macros] = candidatesOf(fault);
  const right = macros && shortestPath(site, macros, use)?.text;
  if (right !== undefined)
    return site.type === 'call' && isBare(path)
      ? `Import it with \`use ${right};\`, or name it by that path.`
      : `Its path is \`${right}\`.`;
  if (gap.namespace === Namespace.Type && !gap.container) return prefixHelp(gap);
  if (!first) {
    const [library] = (stdPaths.find(each => each.startsWith('alloc::')) ?? stdPaths[0]).split('::');
    return `Add \`extern crate ${library};\` to the crate root, and import the macro from there.`;
  }
  const { macro, extern, home } = first;
  const isTextualOnly = macro.type === 'macro' && macro.form === 'rules' && macro.exported === NEVER && !macro.scopedBy;
  if (isTextualOnly && macro.crate.owner !== crate.owner)
    return `\`${macro.crate.target.crateName}\` does not export it. Use one of its public macros, or define your own.`;
  if (macro.type !== 'macro' || macro.form === 'procedural' || macro.crate.owner !== crate.owner)
    return `Import it${extern === undefined ? ' into this module' : ` from \`${extern}\``} with \`use\`, or call it by its path.`;
  if (macro.exported !== NEVER && home === crate && macro.context.expansion)
    return `An export that comes through an expansion has no path in its own crate. Follow it with \`pub(crate) use ${name};\` in a module, and import that.`;
  if (macro.exported !== NEVER)
    return `An exported macro lives in the crate root: name it \`${extern ?? 'crate'}::${name}\`.`;
  if (home !== crate && !isTextualOnly) return 'Make it `pub`, with a public path: another target sees only those.';
  if (home !== crate)
    return 'Give the definition `#[macro_export]`: another target sees only what the library exports.';
  if (macro.context.scope.kind === 'block')
    return 'Its scope ends with the block that defines it. Move the definition out of the block.';
  if (macro.context.scope.module.declared(macro.name).length > 0)
    return `Make \`${macro.context.scope.path}::${name}\` visible from here, and import that.`;
  if (isBare(path) && site.type === 'call' && (crate.target.edition === 2015 || INERT_ATTRIBUTES.has(macro.name)))
    return 'Put `#[macro_use]` on each module between, and declare them before this call.';
  if (crate.target.edition === 2015)
    return 'In edition 2015 a `use` cannot name a private macro. Export it, or rely on `#[macro_use]`.';
  if (!isBare(path))
    return `A \`macro_rules!\` has no path of its own. Follow the definition with \`pub(crate) use ${name};\`, which gives it the path \`${macro.context.scope.path}::${name}\`.`;
  return `Follow the definition with \`pub(crate) use ${name};\` and import it from there, or put \`#[macro_use]\` on each module between.`;
}
