/**
 * `macroscope tree --format mermaid`.
 *
 * Invariant: a name from the source stands only inside a quoted label, with every character that Mermaid, HTML or
 * Markdown could act on written as an entity. Nodes have numbers for identifiers.
 */
import type { GraphEdge, MacroGraph } from '../../inspect/graph.js';
import { count } from '../text.js';

const MAX_MACROS = 1;
const MAX_NAMES = 12;

/** The arrows are two ranks long, which gives their labels room. */
const ROUTES: Readonly<Record<GraphEdge['route'], { arrow: string; colour: string; meaning: string }>> = {
  textual: { arrow: '-..->', colour: '#c2570c', meaning: 'Dotted is textual scope' },
  path: { arrow: '--->', colour: '#2563eb', meaning: 'Solid is a path or import' },
};

export function mermaidText({ nodes, edges, depth }: MacroGraph): string {
  const legend = [
    edges.length > 0 ? 'From call to definition' : "No module calls another's macros",
    ...(edges.length > 0 ? Object.values(ROUTES).map(route => route.meaning) : []),
    ...(depth === undefined ? [] : [`Folded to ${count(depth, 'level')}`]),
  ];
  const lines = [
    ...nodes.map(({ names, isDependency }, index) => {
      const text = label(abridged(names, MAX_NAMES));
      return `n${index}${isDependency ? `(${text})` : `[${text}]`}`;
    }),
    ...edges.map(
      ({ user, provider, route, macros }) =>
        `n${user} ${ROUTES[route].arrow}|${label([abridged(macros, MAX_MACROS).join(', ')])}| n${provider}`,
    ),
    ...nodes.flatMap(({ isDependency }, index) => (isDependency ? `style n${index} fill:none` : [])),
    `legend[${label(legend)}]`,
    'style legend fill:none,stroke-dasharray:2',
    ...Object.entries(ROUTES).flatMap(([route, { colour }]) => {
      const indices = edges.flatMap((edge, index) => (edge.route === route ? [index] : []));
      return indices.length > 0 ? [`linkStyle ${indices.join(',')} stroke:${colour},stroke-width:2px`] : [];
    }),
  ];
  return ['flowchart LR', ...lines.map(line => `  ${line}`), ''].join('\n');
}

function abridged(names: readonly string[], most: number): readonly string[] {
  return names.length > most + 1 ? [...names.slice(0, most), `${names.length - most} more`] : names;
}

function label(lines: readonly string[]): string {
  // An underscore between letters and a colon in a path mean nothing to any of the three, and keep the text searchable.
  const special = /(?<![A-Za-z\d])_|_(?![A-Za-z\d])|(?<!:):(?!:)|[^\w :,()-]/gu;
  return `"${lines.map(line => line.replace(special, character => `#${character.codePointAt(0)};`)).join('<br>')}"`;
}
