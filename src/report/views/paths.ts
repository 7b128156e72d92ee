/** What `macroscope explain FILE:LINE` prints for a path that names no macro. */
import type { Span } from '../../base/source-file.js';
import type { PathExplanation, PathMeaning, PathReading } from '../../inspect/paths.js';
import { placeOf, printable } from '../text.js';
import { limited } from './explanation.js';

export function pathsText(explanations: readonly PathExplanation[], cwd: string): string {
  const place = (span: Span): string => placeOf(span, cwd);
  const blocks = explanations.map(({ text, span, readings }) => [
    `\`${text}\` at ${place(span)}`,
    ...limited(
      readings.map(reading => readingLines(reading, place)),
      'reading',
    ).flat(),
  ]);
  return blocks.map(lines => `${lines.map(printable).join('\n')}\n`).join('\n');
}

function readingLines(reading: PathReading, place: (span: Span) => string): string[] {
  const { target, scope, compiled, exists, meanings, missing } = reading;
  const outcome = missing?.command ? `\`${missing.command}\` fails here` : 'no build is known to fail for it';
  return [
    '',
    `In \`${scope}\` of ${target}, it is compiled ${under(compiled)}.`,
    `  The name exists ${exists ? under(exists.cfg) : 'in no configuration, as far as can be seen'}.`,
    ...meanings.flatMap(meaning => meaningLines(meaning, place)),
    ...(missing
      ? [`  It is missing ${missing.cfg ? under(missing.cfg) : 'wherever it is compiled'}: ${outcome}.`]
      : []),
  ];
}

function meaningLines({ text, kind, span, gates }: PathMeaning, place: (span: Span) => string): string[] {
  const what = kind === 'standard' ? 'in the standard library' : `${kind === 'item' ? 'an' : 'a'} ${kind}`;
  return [
    `  \`${text}\` is ${what}${span ? `, defined at ${place(span)}` : ''}`,
    ...gates.map(gate => `    It needs ${gate.text}${gate.span ? ` (${place(gate.span)})` : ''}`),
  ];
}

function under(cfg: string | undefined): string {
  return cfg === undefined ? 'in every configuration' : `under ${cfg}`;
}
