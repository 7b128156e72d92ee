// The order of the folders, and the ESLint rule that holds imports to it.
import { dirname, join, relative, sep } from 'node:path';

/** For each folder that has folders: those, top to bottom. One imports only from the rows below its own. */
export const LAYERS = {
  src: [
    ['cli'],
    ['eslint', 'library', 'lsp'],
    ['report'],
    ['migrate', 'inspect'],
    ['rules'],
    ['engine'],
    ['fixes'],
    ['wording'],
    ['hygiene', 'names'],
    ['resolve'],
    ['expand'],
    ['cfg'],
    ['cargo'],
    ['syntax'],
    ['base'],
  ],
  'src/cli': [['migrate', 'explain', 'expand', 'tree', 'init'], ['check']],
  'src/lsp': [['worker']],
  'src/report': [['formats', 'views']],
  'src/migrate': [['goals'], ['draft'], ['proof'], ['survey']],
  'src/engine': [['cache', 'threads'], ['silencing', 'causes'], ['fixing'], ['config'], ['rules']],
  'src/fixes': [['scope', 'hygiene', 'names'], ['kit'], ['edits'], ['format']],
  'src/hygiene': [['checks'], ['expansion', 'procedural'], ['paths']],
  'src/names': [['checks'], ['bodies'], ['paths']],
  'src/resolve': [['faults', 'find-path'], ['collect'], ['unseen'], ['lookup'], ['externs']],
  'src/cargo': [['sources']],
  'src/syntax': [['body'], ['std'], ['grammar'], ['lex']],
};

const ROOT = join(import.meta.dirname, '../..');

/** `rules/` stands at the top of the repository, but is one of the layers of `src`. */
function foldersOf(file) {
  const folders = relative(ROOT, dirname(file)).split(sep);
  return folders[0] === 'rules' ? ['src', ...folders] : folders;
}

function rowOf(folders, depth) {
  return LAYERS[folders.slice(0, depth).join('/')]?.findIndex(row => row.includes(folders[depth])) ?? -1;
}

export const layersRule = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      upward: '`{{from}}` does not stand above `{{to}}` in scripts/lint/layers.js, so it cannot import from it.',
      unlisted: 'Give `{{folder}}` its place in scripts/lint/layers.js.',
    },
  },
  create(context) {
    const own = foldersOf(context.filename);
    const check = node => {
      const specifier = node.source?.value;
      if (typeof specifier !== 'string' || !specifier.startsWith('.')) return;
      const other = foldersOf(join(dirname(context.filename), specifier));
      const depth = own.findIndex((folder, index) => folder !== other[index]);
      // A folder's own files serve the folders in it, and tie them together.
      if (depth < 1 || depth >= other.length) return;
      // Inside a layer a type may be named from anywhere, since it is gone at run time.
      if (depth > 1 && (node.importKind === 'type' || node.exportKind === 'type')) return;
      if (rowOf(own, depth) >= rowOf(other, depth))
        context.report({ node, messageId: 'upward', data: { from: own[depth], to: other[depth] } });
    };
    return {
      Program(node) {
        const depth = own.findIndex((_folder, index) => index > 0 && rowOf(own, index) < 0);
        if (depth > 0)
          context.report({ node, messageId: 'unlisted', data: { folder: own.slice(0, depth + 1).join('/') } });
      },
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
