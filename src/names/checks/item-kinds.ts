import { stdItemKind } from '../../resolve/externs/std-items.js';
import { askerOf, type PlainContainers } from '../../resolve/lookup/plain-containers.js';
import type { Binding, Entity, ExternalItem, Import } from '../../resolve/types.js';
import { lastIdent } from '../../syntax/paths.js';
import { nameOf } from '../../syntax/tokens.js';

export type ImportedKind = 'module' | 'trait' | 'type' | 'value' | 'macro';

const STD_KINDS = { traits: 'trait', types: 'type', values: 'value' } as const;

/** What an import's binding stands for. `undefined` for an item that the standard library's table lacks. */
export function kindOfImported(binding: Binding): ImportedKind | undefined {
  return binding.entity.type === 'external' ? kindInStd(binding) : kindOfEntity(binding.entity);
}

/** Of a standard item, or of a type or a module that the import plainly brings wherever it is compiled. */
export function kindAtAGlance(item: Import, containers: PlainContainers): ImportedKind | undefined {
  const { context, leaf } = item;
  const meaning = containers.importedBy(item);
  if (meaning?.condition !== context.condition) return undefined;
  if (meaning.entity.type !== 'external')
    return meaning.entity.type === 'missing-crate' ? undefined : kindOfEntity(meaning.entity);
  const count = leaf.path.segments.length - 1;
  const module = count > 0 ? containers.meaningOf(leaf.path, count, askerOf(item))?.entity : undefined;
  const kind = module?.type === 'std-module' ? stdItemKind(module, nameOf(lastIdent(leaf.path).code)) : undefined;
  return kind && STD_KINDS[kind];
}

function kindOfEntity(entity: Exclude<Entity, ExternalItem>): ImportedKind {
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
