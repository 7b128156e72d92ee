import type { RelatedPlace } from '../base/source-file.js';
import { declaredIdent } from '../resolve/faults/duplicates.js';
import type { Binding } from '../resolve/types.js';
import { definitionNote } from './phrases.js';

/** Points at what put a name where it was found. */
export function declarationNote({ step, entity }: Binding): RelatedPlace[] {
  if (step.type !== 'import' && step.type !== 'item' && step.type !== 'extern-crate')
    return definitionNote(entity, 'defined here');
  return [{ span: step.context.scope.crate.spanOf(declaredIdent(step)), label: 'declared here' }];
}
