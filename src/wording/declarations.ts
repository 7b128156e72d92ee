import type { RelatedPlace } from '../base/source-file.js';
import { declaredWord } from '../resolve/faults/duplicates.js';
import type { Binding } from '../resolve/types.js';
import { definitionNote } from './phrases.js';

/** Points at what put a name where it was found. */
export function declarationNote({ step, target }: Binding): RelatedPlace[] {
  if (step.type !== 'import' && step.type !== 'item' && step.type !== 'extern-crate')
    return definitionNote(target, 'defined here');
  return [{ span: step.place.scope.crate.spanOf(declaredWord(step)), label: 'declared here' }];
}
