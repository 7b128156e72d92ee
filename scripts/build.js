// Writes dist/, here or in the folder given. Libraries are bundled, so an install has no dependencies.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import typescript from 'typescript';
import { exercise } from './exercise.js';

const root = join(import.meta.dirname, '..');
const dist = resolve(process.argv[2] ?? root, 'dist');
const LIBRARIES = { index: 'src/index.ts', eslint: 'src/eslint/plugin.ts' };
const COMMON_JS = {
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  supported: { 'dynamic-import': false },
  // It puts constants in place of their names, and leaves names and lines as they are.
  minifySyntax: true,
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: `'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
};

rmSync(dist, { recursive: true, force: true });
const bundles = await Promise.all([
  bundle(
    {
      cli: 'src/cli/bin.ts',
      'cargo-cli': 'src/cli/cargo-bin.ts',
      worker: 'src/cli/worker-bin.ts',
      launcher: 'src/cli/launcher.ts',
    },
    {},
  ),
  // One script, which the launcher can load from bytecode. What it imports with `import()` still runs only on demand.
  bundle({ command: 'src/cli/start.ts' }, COMMON_JS),
  // Apart, so that the command's start-up does not pay for the protocol's libraries.
  bundle({ lsp: 'src/lsp/server.ts', 'lsp-worker': 'src/lsp/worker/main.ts' }, COMMON_JS),
  bundle(LIBRARIES, {
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    // Bundled CommonJS libraries call `require` for Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  }),
]);
await precompile();
writeLicences(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
writeDeclarations(Object.values(LIBRARIES).map(path => join(root, path)));

function bundle(entryPoints, options) {
  const common = { bundle: true, format: 'esm', platform: 'node', target: 'node20.19', metafile: true };
  return build({ absWorkingDir: root, entryPoints, outdir: dist, logLevel: 'warning', ...common, ...options });
}

async function precompile() {
  const launcher = join(dist, 'launcher.js');
  const { writeBytecode } = await import(pathToFileURL(launcher).href);
  const files = { bundle: join(dist, 'command.cjs'), worker: join(dist, 'worker.js') };
  await writeBytecode(({ main }) => exercise(main, files));
  rmSync(launcher);
}

function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap(path => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map(folder => {
    const read = name => readFileSync(join(root, folder, name), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const texts = readdirSync(join(root, folder)).filter(file => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
  });
  writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.txt'), notices.join(`\n${'-'.repeat(80)}\n\n`));
}

/** Only for the files that the public types reach. */
function writeDeclarations(entries) {
  const paths = new Set(entries);
  for (const path of paths) {
    const { outputText, diagnostics } = typescript.transpileDeclaration(readFileSync(path, 'utf8'), { fileName: path });
    if (diagnostics.length > 0)
      throw new Error(`${path}: ${typescript.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
    const output = join(dist, 'types', relative(join(root, 'src'), path)).replace(/\.ts$/, '.d.ts');
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, outputText);
    for (const { fileName } of typescript.preProcessFile(outputText).importedFiles) {
      if (fileName.startsWith('.')) paths.add(join(dirname(path), fileName.replace(/\.js$/, '.ts')));
    }
  }
}
