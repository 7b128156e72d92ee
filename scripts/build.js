// Writes dist/. Libraries are bundled, so an install has no dependencies; what only some runs need gets its own chunk.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { build } from 'esbuild';
import typescript from 'typescript';

const root = join(import.meta.dirname, '..');
const dist = join(root, 'dist');
const LIBRARIES = { index: 'src/index.ts', eslint: 'src/eslint/plugin.ts' };

rmSync(dist, { recursive: true, force: true });
const bundles = await Promise.all([
  bundle({ cli: 'src/cli/bin.ts', 'cargo-cli': 'src/cli/cargo-bin.ts' }),
  bundle(LIBRARIES),
]);
writeLicences(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
writeDeclarations(Object.values(LIBRARIES).map(path => join(root, path)));

function bundle(entryPoints) {
  return build({
    absWorkingDir: root,
    entryPoints,
    outdir: dist,
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    metafile: true,
    logLevel: 'warning',
    // Bundled CommonJS libraries call `require` for Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  });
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
