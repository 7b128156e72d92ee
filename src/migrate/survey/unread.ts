/** Code that no file shows in full, and that a rewrite could break without the proof noticing. */
import type { Crate } from '../../resolve/crate.js';
import { callsPastedName } from '../../resolve/faults/usage.js';
import type { Call, Site } from '../../resolve/types.js';
import { generatorsOf, mayLoadFiles } from '../../resolve/unseen/mentions.js';

/** Code that may call any macro at all. A module whose file is missing cannot be compiled, and so calls none. */
export function unreadSites(crate: Crate): Site[] {
  const faults = crate.faults
    .filter(({ kind }) => kind === 'file')
    .map(({ context }) => context.scope.start ?? { context, sequence: 0 });
  return [
    ...faults,
    ...crate.calls.filter(
      call => call.mayEmit === 'anything' && (callsPastedName(call) || includesForeignCode(call) || mayLoadFiles(call)),
    ),
  ];
}

/** What a build script spells out itself is known; what it takes from files or other programs is not. */
function includesForeignCode(call: Call): boolean {
  if (!call.bindings.some(({ entity }) => entity.type === 'builtin')) return false;
  const script = generatorsOf(call)
    .map(({ text }) => text)
    .join('');
  const hasHelpers = call.context.scope.crate.owner.dependencies.some(({ kind }) => kind === 'build');
  return script === '' || hasHelpers || /\b(read_to_string|read|open|copy|include_str)\s*!?\(/.test(script);
}
