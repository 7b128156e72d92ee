import { stdItemKind } from '../../resolve/externs/std-items.js';
import type { Binding } from '../../resolve/types.js';
import { lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';

export type ImportedKind = 'module' | 'trait' | 'type' | 'value' | 'macro';

const STD_KINDS = { traits: 'trait', types: 'type', values: 'value' } as const;

/** What an import's binding stands for. `undefined` for an item that the standard library's table lacks. */
export function kindOfImported(binding: Binding): ImportedKind | undefined {
  const { entity } = binding;
  switch (entity.type) {
    case 'macro':
    case 'builtin':
      return 'macro';
    case 'scope':
      return entity.kind === 'enum' ? 'type' : 'module';
    case 'std-module':
    case 'missing-crate':
      return 'module';
    case 'plain-item': {
      const { kind } = entity.node.shape;
      if (kind === 'function' || kind === 'const' || kind === 'static') return 'value';
      return kind === 'trait' ? 'trait' : 'type';
    }
    case 'external':
      return kindInStd(binding);
  }
}

/** The last import on the route spells the name, and its qualifier is the module. */
function kindInStd(binding: Binding): ImportedKind | undefined {
  let link = binding;
  while (link.source?.source) link = link.source;
  const module = link.source?.qualifier?.entity;
  if (link.step.type !== 'import' || module?.type !== 'std-module') return undefined;
  const kind = stdItemKind(module, nameOf(lastIdent(link.step.leaf.path).code));
  return kind && STD_KINDS[kind];
}
