/** `macroscope tree`, as text and as JSON. */
import { relativePath } from '../../base/relative-path.js';
import { lineOf, type Span } from '../../base/source-file.js';
import type { MacroView } from '../../inspect/macros.js';
import type { CallView, CrateTree, ModuleView } from '../../inspect/tree.js';
import { printable, printableJson } from '../text.js';

const WIDTH = 100;
const LABEL_WIDTH = 'lets escape  '.length;

export function treeText(crates: readonly CrateTree[], cwd: string): string {
  const lines = crates.flatMap(({ name, kind, modules }) => [
    ...modules.flatMap((module, index) => {
      const segments = module.path.split('::');
      const indent = '  '.repeat(segments.length - 1);
      const title = index === 0 ? `${kind} ${name}` : `mod ${segments.at(-1)}`;
      const head = [indent + title, relativePath(cwd, module.file), module.cfg ?? []].flat().join('  ');
      return [head, ...macroLines(module, `${indent}  | `)];
    }),
    '',
  ]);
  return lines.map(printable).join('\n');
}

export function treeJson(crates: readonly CrateTree[], calls: readonly CallView[]): string {
  const document = {
    crates: crates.map(crate => ({
      ...crate,
      modules: crate.modules.map(module => ({
        ...module,
        cfg: module.cfg ?? null,
        defines: module.defines.map(macro => ({ ...macroJson(macro), cfg: macro.cfg ?? null })),
      })),
    })),
    calls: calls.map(({ span, definitions, ...call }) => ({
      ...placeJson(span),
      ...call,
      definitions: definitions.map(macroJson),
    })),
  };
  return `${printableJson(document, 2)}\n`;
}

function macroJson({ name, crate, span }: MacroView): object {
  return { name, crate, ...(span ? placeJson(span) : { file: null, line: null, column: null }) };
}

function placeJson({ file, start }: Span): object {
  return { file: file.path, ...file.locate(start) };
}

function macroLines({ loads, defines, escapes, exports }: ModuleView, margin: string): string[] {
  const defined = defines.map(({ name, span, cfg }) => {
    const notes = [span ? `line ${lineOf(span)}` : [], cfg ?? []].flat();
    return `${name}! (${notes.join(', ')})`;
  });
  const rows: [string, readonly string[]][] = [
    ['loads', loads],
    ['defines', defined],
    ['lets escape', escapes.map(name => `${name}!`)],
    ['exports', exports.map(path => `${path}!`)],
  ];
  return rows.flatMap(([label, entries]) =>
    wrapList(entries, WIDTH - margin.length - LABEL_WIDTH).map(
      (line, index) => margin + (index === 0 ? label : '').padEnd(LABEL_WIDTH) + line,
    ),
  );
}

/** The entries with commas between them, broken into lines between entries. */
function wrapList(entries: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const [index, entry] of entries.entries()) {
    const text = index < entries.length - 1 ? `${entry},` : entry;
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + text.length <= width) lines[lines.length - 1] = `${last} ${text}`;
    else lines.push(text);
  }
  return lines;
}
