/** `macroscope expand`. Standard output gets Rust and nothing else. */
import { InputError } from '../../base/input-error.js';
import type { ExpansionObstacle } from '../../inspect/assembly.js';
import { expansionsOf } from '../../inspect/expansion.js';
import type { Subject } from '../../inspect/place.js';
import { placeOf, printable } from '../../report/text.js';
import { expansionText, OBSTACLES } from '../../report/views/expansion.js';
import type { Line } from '../command.js';
import { locate } from '../position.js';
import type { Terminal } from '../terminal.js';
import type { ExpandFlags } from './command.js';

export async function expand(line: Line<ExpandFlags>, terminal: Terminal): Promise<number> {
  const { cwd } = terminal;
  const note = (text: string): void => void terminal.stderr.write(`note: ${printable(text)}\n`);
  const { subjects } = await locate(line, terminal, {
    noun: 'macro call',
    accepts: ({ type }) => type === 'call' || type === 'dormant-call',
  });
  const subject = subjects.find(isByExample) ?? subjects[0];
  const name = `\`${subject.text}\``;
  const place = placeOf(subject.span, cwd);
  if (subject.type !== 'call')
    throw new InputError(`${place}: ${name} has no input yet: no call in this package expands the rule that it is in`);

  const { variants, hasMore } = expansionsOf(subject.instances, line.flags.all);
  const failure = variants.find(({ obstacle }) => isFailure(obstacle))?.obstacle;
  if (failure && variants.every(({ obstacle }) => isFailure(obstacle)))
    throw new InputError(
      `${place}: cannot expand ${name}: ${OBSTACLES[failure]}. Try \`macroscope explain ${place}\`.`,
    );
  terminal.stdout.write(expansionText(variants, cwd));

  const kept = variants.flatMap(({ obstacle, leftovers }) => [
    ...(obstacle ? [`${name} stays as written: ${OBSTACLES[obstacle]}`] : []),
    ...[...leftovers].flatMap(([path, why]) =>
      isFailure(why) ? `\`${path}!\` stays as written: ${OBSTACLES[why]}` : [],
    ),
  ]);
  for (const text of new Set(kept)) note(text);
  if (hasMore) note('it expands differently again in other configurations or from other calls');
  if (subjects.length > 1) note(`this is ${name}, at ${place}; a column picks another call on the line`);
  return 0;
}

function isByExample(subject: Subject): boolean {
  return (
    subject.type === 'call' &&
    subject.instances.some(({ bindings }) =>
      bindings.some(({ entity }) => entity.type === 'macro' && (entity.form === 'rules' || entity.form === 'item')),
    )
  );
}

function isFailure(obstacle: ExpansionObstacle | undefined): boolean {
  return obstacle !== undefined && obstacle !== 'built-in' && obstacle !== 'procedural';
}
